if CAN_REFUSE_MEMORY
check_PROGRAMS += tests/memory/check
else
dist_check_SCRIPTS += tests/memory/skipped.sh
endif
tests_memory_check_CFLAGS = $(TEST_CFLAGS)
tests_memory_check_LDADD = $(TEST_LDADD)
tests_memory_check_LDFLAGS = -Wl,--wrap=nd_array_grow,--wrap=nd_pool_text
tests_memory_check_LDFLAGS += -Wl,--wrap=nd_pool_format,--wrap=nd_pool_vformat
tests_memory_check_LDFLAGS += -Wl,--wrap=pthread_create,--wrap=pthread_join
tests_memory_check_LDFLAGS += -Wl,--wrap=clock_gettime,--wrap=fsync,--wrap=nd_design_prove
tests_memory_check_SOURCES = tests/memory/commands_test.c tests/memory/library_test.c
tests_memory_check_SOURCES += tests/memory/solver_test.c tests/memory/sweep_test.c
tests_memory_check_SOURCES += tests/memory/proof_test.c
tests_memory_check_SOURCES += tests/memory/folder.c tests/memory/folder.h
tests_memory_check_SOURCES += tests/memory/heap.c tests/memory/heap.h
tests_memory_check_SOURCES += tests/memory/stack.c tests/memory/stack.h
tests_memory_check_SOURCES += tests/memory/sweep.c tests/memory/sweep.h

EXTRA_DIST += tests/memory/inputs
