EXTRA_DIST += tests/install/installed.sh tests/install/localized.c
EXTRA_DIST += tests/install/0.1.0/client.c tests/install/0.1.0/netdim.h

installcheck-local:
	SOURCE_DIR='$(abs_srcdir)' CC='$(CC)' CFLAGS='$(CFLAGS)' ROOT="$(DESTDIR)" \
	    BINDIR="$(bindir)" LIBDIR="$(libdir)" DATADIR="$(datadir)" MANDIR="$(mandir)" \
	    DOCDIR="$(docdir)" PKGCONFIGDIR="$(pkgconfigdir)" bash $(srcdir)/tests/install/installed.sh
