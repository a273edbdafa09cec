check_PROGRAMS += tests/fuzz/check
tests_fuzz_check_CFLAGS = $(TEST_CFLAGS)
tests_fuzz_check_LDADD = $(TEST_LDADD)
tests_fuzz_check_SOURCES = tests/fuzz/harness.c tests/fuzz/harness.h tests/fuzz/mutation_test.c

EXTRA_PROGRAMS = fuzzer
fuzzer_CFLAGS = $(TEST_CFLAGS)
fuzzer_LDFLAGS = -fsanitize=fuzzer
fuzzer_LDADD = lib/libinternal.a
fuzzer_SOURCES = tests/fuzz/harness.c tests/fuzz/harness.h

EXTRA_DIST += tests/fuzz/run.sh tests/fuzz/seeds
