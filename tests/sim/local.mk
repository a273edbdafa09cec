check_PROGRAMS += tests/sim/check
tests_sim_check_CFLAGS = $(TEST_CFLAGS)
tests_sim_check_LDADD = $(TEST_LDADD)
tests_sim_check_SOURCES =
tests_sim_check_SOURCES += tests/sim/calls_test.c
tests_sim_check_SOURCES += tests/sim/packets_test.c
tests_sim_check_SOURCES += tests/sim/simulate_test.c
tests_sim_check_SOURCES += tests/sim/variates_test.c
