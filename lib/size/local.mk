lib_libinternal_la_SOURCES += lib/size/layer.h
lib_libinternal_la_SOURCES += lib/size/lp.c
lib_libinternal_la_SOURCES += lib/size/lp.h
lib_libinternal_la_SOURCES += lib/size/lp_model.c
lib_libinternal_la_SOURCES += lib/size/lp_model.h
