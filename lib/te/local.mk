lib_libinternal_a_SOURCES += lib/te/deviation.c
lib_libinternal_a_SOURCES += lib/te/deviation.h
lib_libinternal_a_SOURCES += lib/te/deviation_paths.c
lib_libinternal_a_SOURCES += lib/te/deviation_peak.c
lib_libinternal_a_SOURCES += lib/te/path_flows.c
lib_libinternal_a_SOURCES += lib/te/path_flows.h
lib_libinternal_a_SOURCES += lib/te/reroute.c
lib_libinternal_a_SOURCES += lib/te/reroute.h
