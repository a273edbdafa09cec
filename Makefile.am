AM_CPPFLAGS = -D_XOPEN_SOURCE=700 -I$(srcdir)/lib $(DEPS_CFLAGS)
# No fused multiply-add: one input gives the same digits on every machine.
LANGUAGE_FLAGS = -std=c11 -pthread -ffp-contract=off
AM_CFLAGS = $(LANGUAGE_FLAGS) -fPIC -fvisibility=hidden $(WARNINGS)
LIBS = $(DEPS_LIBS) @LIBS@
ARFLAGS = cr

# The program and the tests link all of the library; the installed one exports netdim.h alone.
noinst_LIBRARIES = lib/libinternal.a
lib_libinternal_a_SOURCES = lib/netdim.h

EXTRA_DIST = README.md bootstrap debian
CLEANFILES =
DISTCLEANFILES = GNUmakefile bootstrap.log
BUILT_SOURCES =

include lib/base/local.mk
include lib/numeric/local.mk
include lib/lp/local.mk
include lib/queue/local.mk
include lib/model/local.mk
include lib/io/local.mk
include lib/route/local.mk
include lib/eval/local.mk
include lib/scenario/local.mk
include lib/te/local.mk
include lib/size/local.mk
include lib/study/local.mk
include lib/traffic/local.mk
include lib/sim/local.mk
include lib/report/local.mk
include lib/command/local.mk
include lib/local.mk
include src/local.mk
include python/local.mk
include data/local.mk
include topologies/local.mk
include man/local.mk
include bench/local.mk
include tests/local.mk

EXTRA_DIST += docs
dist_doc_DATA = README

.PHONY: install-docs uninstall-docs
install-docs:
	(cd $(srcdir) && find docs -type f) | while read -r file; do \
	    $(MKDIR_P) "$(DESTDIR)$(docdir)/$${file%/*}" && \
	    $(INSTALL_DATA) "$(srcdir)/$$file" "$(DESTDIR)$(docdir)/$$file" || exit; \
	done
uninstall-docs:
	(cd $(srcdir) && find docs -type f) | while read -r file; do \
	    rm -f "$(DESTDIR)$(docdir)/$$file" || exit; \
	done

install-exec-local: install-library
install-data-local: install-library-data install-docs
uninstall-local: uninstall-library uninstall-docs

# How the source and the tests are compiled, for clang-tidy. Others' headers are not ours to lint.
.PHONY: lint-flags
lint-flags:
	@echo '-DPACKAGE_VERSION="$(PACKAGE_VERSION)"' $(LANGUAGE_FLAGS) $(AM_CPPFLAGS) $(CUNIT_CFLAGS) \
	    -I. -I$(srcdir)/tests | sed 's| -I/usr| -isystem /usr|g'
