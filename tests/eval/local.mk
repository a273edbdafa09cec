check_PROGRAMS += tests/eval/check
tests_eval_check_CFLAGS = $(TEST_CFLAGS)
tests_eval_check_LDADD = $(TEST_LDADD)
tests_eval_check_SOURCES =
tests_eval_check_SOURCES += tests/eval/attempts_test.c
tests_eval_check_SOURCES += tests/eval/blocking_test.c
tests_eval_check_SOURCES += tests/eval/packet_models_test.c
tests_eval_check_SOURCES += tests/eval/packets_test.c
