AC_PREREQ([2.69])
AC_INIT([pncycle], [2.0.0])
AC_CONFIG_SRCDIR([plugin/pncycle.h])
AC_CONFIG_AUX_DIR([autotools/aux])
AC_CONFIG_MACRO_DIRS([autotools/m4])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
dnl clang builds the fuzzers.
AC_MSG_CHECKING([whether $CC is GCC 16 or later, with C23])
pnc_saved_cflags=$CFLAGS
CFLAGS="$CFLAGS -std=c23"
AC_COMPILE_IFELSE([AC_LANG_SOURCE([[
#include <stdckdint.h>
static_assert(__STDC_VERSION__ >= 202311L);
#if __GNUC__ < 16 && __clang_major__ < 22
#error
#endif]])], [AC_MSG_RESULT([yes])],
  [AC_MSG_RESULT([no])
   AC_MSG_ERROR([pncycle is written in C23, and needs GCC 16 or later. Install that, and name it with CC=gcc-16])])
CFLAGS=$pnc_saved_cflags
AM_PROG_AR
LT_INIT
dnl Without Python its package is not installed, and only `make check` fails.
AM_PATH_PYTHON([3.9], [have_python=yes], [have_python=no PYTHON=python3])
AS_IF([test "$have_python" = yes], [PNC_CHOOSE_PYTHON_FOLDER])
AM_CONDITIONAL([PYTHON_PACKAGE], [test "$have_python" = yes && test "$enable_shared" = yes])

AC_CHECK_SIZEOF([long])
AS_IF([test "$ac_cv_sizeof_long" != 8], [AC_MSG_ERROR([pncycle needs a 64-bit system])])

pnc_modules='libxml-2.0 gmp libarchive jansson >= 2.11 zlib'
PKG_CHECK_MODULES([DEPS], [$pnc_modules])
PKG_INSTALLDIR
PNC_CHECK_LP_SOLVE
AC_SEARCH_LIBS([pthread_create], [pthread], [], [AC_MSG_ERROR([pncycle needs POSIX threads])])

dnl A static link also needs what those need. The .pc files leave out ICU's C++ and COLAMD's base.
STATIC_LIBS=`$PKG_CONFIG --static --libs "$pnc_modules"`
AS_CASE([$STATIC_LIBS], [*-licu*], [STATIC_LIBS="$STATIC_LIBS -lstdc++ -lm"])
AC_CHECK_LIB([suitesparseconfig], [SuiteSparse_malloc], [STATIC_LIBS="-lsuitesparseconfig $STATIC_LIBS"])
AC_SUBST([STATIC_LIBS])

dnl Only the tests need CUnit, so its absence fails `make check` and not the build.
PKG_CHECK_MODULES([CUNIT], [cunit], [], [CUNIT_LIBS=-lcunit])

AC_ARG_ENABLE([strict],
  [AS_HELP_STRING([--enable-strict], [treat compiler warnings in the source as errors])])
STRICT_CFLAGS=
AS_IF([test "$enable_strict" = yes],
  [STRICT_CFLAGS='-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -pedantic -Werror'])
AC_SUBST([STRICT_CFLAGS])

AC_CONFIG_FILES([Makefile pncycle.pc:autotools/pncycle.pc.in])
AC_OUTPUT
