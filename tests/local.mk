# Every test speaks TAP. Each folder of lib/ has one CUnit program; tests/cli holds shell scripts.
check_PROGRAMS =
dist_check_SCRIPTS = tests/layout.sh
TESTS = $(check_PROGRAMS) $(dist_check_SCRIPTS)
TEST_EXTENSIONS = .sh
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh
SH_LOG_DRIVER = $(LOG_DRIVER)
SH_LOG_COMPILER = bash
AM_TESTS_ENVIRONMENT = export NETDIM='$(abs_builddir)/netdim' SOURCE_DIR='$(abs_srcdir)';

TEST_CFLAGS = $(LANGUAGE_FLAGS) -Wall -I$(srcdir)/tests $(CUNIT_CFLAGS)
TEST_LDADD = tests/libsupport.a lib/libinternal.a $(CUNIT_LIBS)

check_LIBRARIES = tests/libsupport.a
tests_libsupport_a_CFLAGS = $(TEST_CFLAGS)
tests_libsupport_a_SOURCES = tests/support/check.c tests/support/check.h
tests_libsupport_a_SOURCES += tests/support/networks.c tests/support/networks.h
tests_libsupport_a_SOURCES += tests/support/routes.c tests/support/routes.h

include tests/base/local.mk
include tests/numeric/local.mk
include tests/lp/local.mk
include tests/queue/local.mk
include tests/model/local.mk
include tests/io/local.mk
include tests/route/local.mk
include tests/eval/local.mk
include tests/scenario/local.mk
include tests/te/local.mk
include tests/size/local.mk
include tests/study/local.mk
include tests/traffic/local.mk
include tests/sim/local.mk
include tests/report/local.mk
include tests/api/local.mk
include tests/cli/local.mk
include tests/python/local.mk
include tests/page/local.mk
include tests/formats/local.mk
include tests/install/local.mk
include tests/fuzz/local.mk
include tests/memory/local.mk
