# libnetdim, linked from the objects of the program. Not by Libtool, which would double the time of
# a build, and cannot install under a prefix with a space in it.

lib_libinternal_a_SOURCES += lib/netdim.c

# The number rises only if netdim.h breaks a program that was built with an older one.
soname = libnetdim.so.0
library = $(soname).0.0
library_functions = sed -n 's/^ND_API .*\(nd_[a-z_]*\)(.*/\1/p' $(srcdir)/lib/netdim.h

EXTRA_DIST += lib/netdim.map lib/netdim.pc.in
CLEANFILES += lib/$(library)

lib/$(library): $(lib_libinternal_a_OBJECTS) lib/netdim.map
	$(AM_V_CCLD)$(LINK) -shared -Wl,-soname,$(soname) \
	    -Wl,--version-script,$(srcdir)/lib/netdim.map $(lib_libinternal_a_OBJECTS) $(LIBS)

.PHONY: install-library install-library-data uninstall-library
if SHARED
include_HEADERS = lib/netdim.h
noinst_DATA = lib/$(library)

install-library: lib/$(library)
	$(MKDIR_P) "$(DESTDIR)$(libdir)"
	$(INSTALL_PROGRAM) lib/$(library) "$(DESTDIR)$(libdir)/$(library)"
	cd "$(DESTDIR)$(libdir)" && rm -f $(soname) libnetdim.so && \
	    $(LN_S) $(library) $(soname) && $(LN_S) $(soname) libnetdim.so

# netdim.pc is written only now, so that it holds after `make install prefix=DIR` too.
install-library-data:
	$(MKDIR_P) "$(DESTDIR)$(pkgconfigdir)" "$(DESTDIR)$(mandir)/man3"
	umask 022 && { printf '%s\n' "prefix=$(prefix)" "libdir=$(libdir)" \
	        "includedir=$(includedir)" "topologiesdir=$(topologiesdir)" "" && \
	    sed 's/[@]VERSION@/$(VERSION)/' $(srcdir)/lib/netdim.pc.in; \
	} >"$(DESTDIR)$(pkgconfigdir)/netdim.pc"
	umask 022 && for name in $$($(library_functions)); do \
	    rm -f "$(DESTDIR)$(mandir)/man3/$$name.3" && \
	    echo '.so man3/libnetdim.3' >"$(DESTDIR)$(mandir)/man3/$$name.3" || exit; \
	done

uninstall-library:
	rm -f "$(DESTDIR)$(pkgconfigdir)/netdim.pc"
	for name in $(library) $(soname) libnetdim.so; do rm -f "$(DESTDIR)$(libdir)/$$name"; done
	for name in $$($(library_functions)); do rm -f "$(DESTDIR)$(mandir)/man3/$$name.3"; done
else
install-library install-library-data uninstall-library:
endif
