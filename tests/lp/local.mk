check_PROGRAMS += tests/lp/check
tests_lp_check_CFLAGS = $(TEST_CFLAGS)
tests_lp_check_LDADD = $(TEST_LDADD)
tests_lp_check_SOURCES =
tests_lp_check_SOURCES += tests/lp/lp_test.c
