lib_libinternal_a_SOURCES += lib/numeric/anderson.c
lib_libinternal_a_SOURCES += lib/numeric/anderson.h
lib_libinternal_a_SOURCES += lib/numeric/gap.c
lib_libinternal_a_SOURCES += lib/numeric/gap.h
lib_libinternal_a_SOURCES += lib/numeric/gcd.h
lib_libinternal_a_SOURCES += lib/numeric/heap.h
lib_libinternal_a_SOURCES += lib/numeric/search.c
lib_libinternal_a_SOURCES += lib/numeric/search.h
