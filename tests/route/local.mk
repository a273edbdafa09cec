check_PROGRAMS += tests/route/check
tests_route_check_CFLAGS = $(TEST_CFLAGS)
tests_route_check_LDADD = $(TEST_LDADD)
tests_route_check_SOURCES =
tests_route_check_SOURCES += tests/route/buckets_test.c
tests_route_check_SOURCES += tests/route/repair_test.c
tests_route_check_SOURCES += tests/route/routes_test.c
tests_route_check_SOURCES += tests/route/tunnels_test.c
