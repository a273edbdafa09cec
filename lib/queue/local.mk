lib_libinternal_la_SOURCES += lib/queue/erlang.h
lib_libinternal_la_SOURCES += lib/queue/erlang_b.c
lib_libinternal_la_SOURCES += lib/queue/erlang_b_inverse.c
lib_libinternal_la_SOURCES += lib/queue/erlang_c.c
lib_libinternal_la_SOURCES += lib/queue/group.c
lib_libinternal_la_SOURCES += lib/queue/group.h
lib_libinternal_la_SOURCES += lib/queue/search.c
lib_libinternal_la_SOURCES += lib/queue/search.h
