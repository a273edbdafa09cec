lib_libinternal_la_SOURCES += lib/eval/blocking.h
lib_libinternal_la_SOURCES += lib/eval/delays.h
lib_libinternal_la_SOURCES += lib/eval/eval.h
lib_libinternal_la_SOURCES += lib/eval/evaluation.h
lib_libinternal_la_SOURCES += lib/eval/loads.h
