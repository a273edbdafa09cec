check_PROGRAMS += tests/report/check
tests_report_check_CFLAGS = $(TEST_CFLAGS)
tests_report_check_LDADD = $(TEST_LDADD)
tests_report_check_SOURCES =
tests_report_check_SOURCES += tests/report/write_test.c
