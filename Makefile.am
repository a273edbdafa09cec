ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -D_XOPEN_SOURCE=700 -I$(srcdir)/lib $(DEPS_CFLAGS)
# No fused multiply-add: one input gives the same digits on every machine.
LANGUAGE_FLAGS = -std=c11 -pthread -ffp-contract=off
AM_CFLAGS = $(LANGUAGE_FLAGS) -fvisibility=hidden $(WARNINGS)

# The program and the tests link all of the library; the installed one exports netdim.h alone.
noinst_LTLIBRARIES = lib/libinternal.la
lib_libinternal_la_SOURCES = lib/netdim.h
lib_libinternal_la_LIBADD = $(DEPS_LIBS)

lib_LTLIBRARIES = lib/libnetdim.la
lib_libnetdim_la_SOURCES =
lib_libnetdim_la_LIBADD = lib/libinternal.la
lib_libnetdim_la_LDFLAGS = -version-info 0:0:0 -no-undefined
include_HEADERS = lib/netdim.h
pkgconfig_DATA = lib/netdim.pc

EXTRA_DIST = README.md docs
CLEANFILES =
BUILT_SOURCES =

include lib/base/local.mk
include lib/queue/local.mk
include lib/model/local.mk
include lib/io/local.mk
include lib/route/local.mk
include lib/eval/local.mk
include lib/size/local.mk
include lib/study/local.mk
include lib/traffic/local.mk
include lib/sim/local.mk
include lib/report/local.mk
include src/local.mk
include data/local.mk
include topologies/local.mk
include man/local.mk
include bench/local.mk
include tests/local.mk

EXTRA_DIST += bootstrap
DISTCLEANFILES = GNUmakefile bootstrap.log

# How the source and the tests are compiled, for clang-tidy. Others' headers are not ours to lint.
.PHONY: lint-flags
lint-flags:
	@echo '-DPACKAGE_VERSION="$(PACKAGE_VERSION)"' $(LANGUAGE_FLAGS) $(AM_CPPFLAGS) $(CUNIT_CFLAGS) \
	    -I. -I$(srcdir)/src -I$(srcdir)/tests | sed 's| -I/usr| -isystem /usr|g'
