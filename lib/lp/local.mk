lib_libinternal_a_SOURCES += lib/lp/lp.c
lib_libinternal_a_SOURCES += lib/lp/lp.h
lib_libinternal_a_SOURCES += lib/lp/lp_model.c
lib_libinternal_a_SOURCES += lib/lp/lp_model.h
lib_libinternal_a_SOURCES += lib/lp/lp_write.c
