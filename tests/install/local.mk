EXTRA_DIST += tests/install/installed.sh

installcheck-local:
	SOURCE_DIR='$(abs_srcdir)' CC='$(CC)' CFLAGS='$(CFLAGS)' ROOT="$(DESTDIR)" \
	    BINDIR="$(bindir)" LIBDIR="$(libdir)" DATADIR="$(datadir)" MANDIR="$(mandir)" \
	    DOCDIR="$(docdir)" PKGCONFIGDIR="$(pkgconfigdir)" bash $(srcdir)/tests/install/installed.sh
