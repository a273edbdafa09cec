lib_libinternal_la_SOURCES += lib/sim/engine.h
