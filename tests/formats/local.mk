EXTRA_DIST += tests/formats/1 tests/formats/interface.txt tests/formats/list-interface.sh

# Adds the program's new options and result keys to those that must stay. It removes none.
.PHONY: update-interface
update-interface: netdim$(EXEEXT)
	$(AM_TESTS_ENVIRONMENT) bash $(srcdir)/tests/formats/list-interface.sh >interface.tmp
	LC_ALL=C sort -u -o $(srcdir)/tests/formats/interface.txt \
	    $(srcdir)/tests/formats/interface.txt interface.tmp
	rm interface.tmp
