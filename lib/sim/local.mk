lib_libinternal_la_SOURCES += lib/sim/engine.h
lib_libinternal_la_SOURCES += lib/sim/variates.h
