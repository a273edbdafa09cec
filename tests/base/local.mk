check_PROGRAMS += tests/base/check
tests_base_check_CFLAGS = $(TEST_CFLAGS)
tests_base_check_LDADD = $(TEST_LDADD)
tests_base_check_SOURCES =
tests_base_check_SOURCES += tests/base/names_test.c
tests_base_check_SOURCES += tests/base/number_test.c
tests_base_check_SOURCES += tests/base/parallel_test.c
tests_base_check_SOURCES += tests/base/quantity_test.c
