check_PROGRAMS += tests/study/check
tests_study_check_CFLAGS = $(TEST_CFLAGS)
tests_study_check_LDADD = $(TEST_LDADD)
tests_study_check_SOURCES =
tests_study_check_SOURCES += tests/study/availability_test.c
tests_study_check_SOURCES += tests/study/upgrades_test.c
