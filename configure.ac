AC_PREREQ([2.69])
AC_INIT([netdim], [0.1.0])
AC_CONFIG_SRCDIR([lib/netdim.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([1.15 foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_AWK
AM_PROG_AR
LT_INIT([disable-static])
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

AC_SEARCH_LIBS([log1p], [m])
AC_SEARCH_LIBS([pthread_create], [pthread])
PKG_CHECK_MODULES([DEPS], [libxml-2.0 libcjson libxxhash libzip xlsxwriter zlib])
PKG_CHECK_MODULES([CUNIT], [cunit], [], [AC_MSG_WARN([CUnit is missing: make check needs it])])

# GLPK has no pkg-config file.
AC_CHECK_HEADER([glpk.h], [], [AC_MSG_ERROR([glpk.h is missing: install GLPK (libglpk-dev)])])
AC_SEARCH_LIBS([glp_intopt], [glpk], [], [AC_MSG_ERROR([libglpk is missing])])

AC_ARG_ENABLE([werror],
  [AS_HELP_STRING([--enable-werror], [treat warnings in the source as errors])])
WARNINGS="-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla"
AS_IF([test "x$enable_werror" = xyes], [WARNINGS="$WARNINGS -Werror"])
AC_SUBST([WARNINGS])

AC_CONFIG_FILES([Makefile lib/netdim.pc])
AC_OUTPUT
