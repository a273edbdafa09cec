check_PROGRAMS += tests/numeric/check
tests_numeric_check_CFLAGS = $(TEST_CFLAGS)
tests_numeric_check_LDADD = $(TEST_LDADD)
tests_numeric_check_SOURCES =
tests_numeric_check_SOURCES += tests/numeric/numeric_test.c
