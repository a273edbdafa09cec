lib_libinternal_la_SOURCES += lib/size/layer.h
lib_libinternal_la_SOURCES += lib/size/lp.h
