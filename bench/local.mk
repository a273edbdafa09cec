# Plain `bench` would name the target below, and `make dist` would run it.
EXTRA_DIST += bench/.

.PHONY: bench
bench: netdim$(EXEEXT)
	@NETDIM='$(abs_builddir)/netdim' BENCH_DIR='$(abs_builddir)/bench-files' ONLY='$(ONLY)' \
	    NETDIM_LIBS='$(LIBS)' NETWORK='$(NETWORK)' DEMANDS='$(DEMANDS)' bash $(srcdir)/bench/run.sh
