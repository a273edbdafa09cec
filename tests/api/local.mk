check_PROGRAMS += tests/api/check
tests_api_check_CFLAGS = $(TEST_CFLAGS)
tests_api_check_LDADD = $(TEST_LDADD)
tests_api_check_SOURCES = tests/api/netdim_test.c
tests_api_check_SOURCES += tests/api/run_test.c
