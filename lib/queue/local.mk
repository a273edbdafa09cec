lib_libinternal_la_SOURCES += lib/queue/erlang.h
