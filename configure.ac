AC_PREREQ([2.69])
AC_INIT([netdim], [0.2.0])
AC_CONFIG_SRCDIR([lib/netdim.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([1.15 foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_AWK
AM_PROG_AR
AC_PROG_RANLIB
AC_PROG_LN_S
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

# Make and its shell would read these, and install somewhere else.
case $prefix in
*[[\"\'\`\$\#\\]]*)
  AC_MSG_ERROR([choose a prefix without quotes, backslashes, dollar signs or number signs]) ;;
esac

AC_ARG_ENABLE([shared], [AS_HELP_STRING([--disable-shared], [leave libnetdim out])])
AS_IF([test "x$enable_shared" != xno],
  [AC_MSG_CHECKING([whether the linker makes ELF shared libraries])
   kept_LDFLAGS=$LDFLAGS
   LDFLAGS="$LDFLAGS -fPIC -shared -Wl,-soname,libprobe.so.0"
   AC_LINK_IFELSE([AC_LANG_PROGRAM([], [])], [enable_shared=yes], [enable_shared=no])
   LDFLAGS=$kept_LDFLAGS
   AC_MSG_RESULT([$enable_shared])
   AS_IF([test "x$enable_shared" = xno], [AC_MSG_WARN([libnetdim is left out])])])
AM_CONDITIONAL([SHARED], [test "x$enable_shared" = xyes])

AC_SEARCH_LIBS([log1p], [m])
AC_SEARCH_LIBS([pthread_create], [pthread])
PKG_CHECK_MODULES([DEPS], [libxml-2.0 libcjson libutf8proc libxxhash libzip xlsxwriter zlib])
PKG_CHECK_MODULES([CUNIT], [cunit], [], [AC_MSG_WARN([CUnit is missing: make check needs it])])

# GLPK has no pkg-config file.
AC_CHECK_HEADER([glpk.h], [], [AC_MSG_ERROR([glpk.h is missing: install GLPK (libglpk-dev)])])
AC_SEARCH_LIBS([glp_intopt], [glpk], [], [AC_MSG_ERROR([libglpk is missing])])

# tests/memory stands in for glibc's malloc, and has the linker wrap some of the library's functions.
# Link-time optimization can bypass the wrappers, and ThreadSanitizer would find no threads there.
AC_CACHE_CHECK([whether tests can refuse memory], [nd_cv_can_refuse_memory],
  [kept_LDFLAGS=$LDFLAGS
   LDFLAGS="$LDFLAGS -Wl,--wrap=probe"
   AC_LINK_IFELSE(
     [AC_LANG_PROGRAM([[#define _GNU_SOURCE
                        #include <dlfcn.h>
                        #include <execinfo.h>
                        void *__libc_malloc(__SIZE_TYPE__);]],
                      [[Dl_info found;
                        return backtrace(__libc_malloc(8), 1) + dladdr(&found, &found);]])],
     [nd_cv_can_refuse_memory=yes], [nd_cv_can_refuse_memory=no])
   AS_CASE([$CFLAGS], [*-flto* | *-fsanitize=thread*], [nd_cv_can_refuse_memory=no])
   LDFLAGS=$kept_LDFLAGS])
AM_CONDITIONAL([CAN_REFUSE_MEMORY], [test "x$nd_cv_can_refuse_memory" = xyes])

AC_ARG_ENABLE([werror],
  [AS_HELP_STRING([--enable-werror], [treat warnings in the source as errors])])
WARNINGS="-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla"
AS_IF([test "x$enable_werror" = xyes], [WARNINGS="$WARNINGS -Werror"])
AC_SUBST([WARNINGS])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
