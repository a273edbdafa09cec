check_PROGRAMS += tests/model/check
tests_model_check_CFLAGS = $(TEST_CFLAGS)
tests_model_check_LDADD = $(TEST_LDADD)
tests_model_check_SOURCES =
tests_model_check_SOURCES += tests/model/match_test.c
tests_model_check_SOURCES += tests/model/network_test.c
