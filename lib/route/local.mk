lib_libinternal_la_SOURCES += lib/route/call_routes.h
lib_libinternal_la_SOURCES += lib/route/graph.h
lib_libinternal_la_SOURCES += lib/route/packet_routes.h
