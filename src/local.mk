bin_PROGRAMS = netdim
netdim_LDADD = lib/libinternal.a
netdim_SOURCES =
netdim_SOURCES += src/main.c
netdim_SOURCES += src/terminal.c
netdim_SOURCES += src/terminal.h
