lib_libinternal_la_SOURCES += lib/report/csv.c
lib_libinternal_la_SOURCES += lib/report/formats.h
lib_libinternal_la_SOURCES += lib/report/json.c
lib_libinternal_la_SOURCES += lib/report/result.c
lib_libinternal_la_SOURCES += lib/report/result.h
lib_libinternal_la_SOURCES += lib/report/text.c
lib_libinternal_la_SOURCES += lib/report/write.c
lib_libinternal_la_SOURCES += lib/report/write.h
