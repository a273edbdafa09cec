check_PROGRAMS += tests/scenario/check
tests_scenario_check_CFLAGS = $(TEST_CFLAGS)
tests_scenario_check_LDADD = $(TEST_LDADD)
tests_scenario_check_SOURCES =
tests_scenario_check_SOURCES += tests/scenario/snapshot_test.c
tests_scenario_check_SOURCES += tests/scenario/sweep_test.c
