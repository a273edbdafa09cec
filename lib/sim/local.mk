lib_libinternal_la_SOURCES += lib/sim/call_model.c
lib_libinternal_la_SOURCES += lib/sim/call_model.h
lib_libinternal_la_SOURCES += lib/sim/calls.c
lib_libinternal_la_SOURCES += lib/sim/engine.h
lib_libinternal_la_SOURCES += lib/sim/packet_model.c
lib_libinternal_la_SOURCES += lib/sim/packet_model.h
lib_libinternal_la_SOURCES += lib/sim/packets.c
lib_libinternal_la_SOURCES += lib/sim/variates.h
