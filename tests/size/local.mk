check_PROGRAMS += tests/size/check
tests_size_check_CFLAGS = $(TEST_CFLAGS)
tests_size_check_LDADD = $(TEST_LDADD)
tests_size_check_SOURCES =
tests_size_check_SOURCES += tests/size/capacity_test.c
tests_size_check_SOURCES += tests/size/lp_test.c
tests_size_check_SOURCES += tests/size/trial_test.c
tests_size_check_SOURCES += tests/size/trunks_test.c
