lib_libinternal_la_SOURCES += lib/report/result.c
lib_libinternal_la_SOURCES += lib/report/result.h
