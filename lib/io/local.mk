lib_libinternal_la_SOURCES += lib/io/output.h
lib_libinternal_la_SOURCES += lib/io/read.h
