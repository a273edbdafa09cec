FUZZ_CFLAGS = $(TEST_CFLAGS) -I$(srcdir)/src

check_PROGRAMS += tests/fuzz/check
tests_fuzz_check_CFLAGS = $(FUZZ_CFLAGS)
tests_fuzz_check_LDADD = src/libcommands.a $(TEST_LDADD)
tests_fuzz_check_SOURCES = tests/fuzz/harness.c tests/fuzz/harness.h tests/fuzz/mutation_test.c

EXTRA_PROGRAMS = fuzzer
fuzzer_CFLAGS = $(FUZZ_CFLAGS)
fuzzer_LDFLAGS = -fsanitize=fuzzer
fuzzer_LDADD = src/libcommands.a lib/libinternal.a
fuzzer_SOURCES = tests/fuzz/harness.c tests/fuzz/harness.h

EXTRA_DIST += tests/fuzz/run.sh tests/fuzz/seeds
