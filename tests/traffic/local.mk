check_PROGRAMS += tests/traffic/check
tests_traffic_check_CFLAGS = $(TEST_CFLAGS)
tests_traffic_check_LDADD = $(TEST_LDADD)
tests_traffic_check_SOURCES =
tests_traffic_check_SOURCES += tests/traffic/spool_test.c
