check_PROGRAMS += tests/queue/check
tests_queue_check_CFLAGS = $(TEST_CFLAGS)
tests_queue_check_LDADD = $(TEST_LDADD)
tests_queue_check_SOURCES =
tests_queue_check_SOURCES += tests/queue/erlang_test.c
tests_queue_check_SOURCES += tests/queue/group_test.c
tests_queue_check_SOURCES += tests/queue/kendall_test.c
