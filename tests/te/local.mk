check_PROGRAMS += tests/te/check
tests_te_check_CFLAGS = $(TEST_CFLAGS)
tests_te_check_LDADD = $(TEST_LDADD)
tests_te_check_SOURCES =
tests_te_check_SOURCES += tests/te/reroute_test.c
tests_te_check_SOURCES += tests/te/tune_test.c
tests_te_check_SOURCES += tests/te/weights_test.c
tests_te_check_SOURCES += tests/te/waypoints_test.c
