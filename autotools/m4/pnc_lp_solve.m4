dnl Sets LP_SOLVE_LIBS and HIDE_LDFLAGS.
dnl
dnl lp_solve has no pkg-config file. Debian ships it as static archives, of which only the _pic one
dnl can enter a shared library; that one would export a thousand symbols unless they are hidden.
AC_DEFUN([PNC_CHECK_LP_SOLVE], [
  dnl Homebrew keeps the header outside lpsolve/, under a prefix that the compiler may not search.
  pnc_brewed=`brew --prefix lp_solve 2>/dev/null`
  AS_IF([test -n "$pnc_brewed" && test -d "$pnc_brewed/include"],
    [CPPFLAGS="$CPPFLAGS -isystem $pnc_brewed/include" LDFLAGS="$LDFLAGS -L$pnc_brewed/lib"])
  pnc_found=
  AC_CHECK_HEADERS([lpsolve/lp_lib.h lp_lib.h], [pnc_found=yes; break])
  AS_IF([test -z "$pnc_found"],
    [AC_MSG_ERROR([lp_solve 5.5 is missing; install liblpsolve55-dev (Debian) or lp_solve (Homebrew)])])
  AC_ARG_VAR([LP_SOLVE_LIBS], [linker flags for lp_solve, overriding the search])
  pnc_saved_LIBS=$LIBS
  AC_MSG_CHECKING([how to link lp_solve])
  for pnc_libs in '-llpsolve55_pic -lcolamd' '-llpsolve55 -lcolamd' -llpsolve55; do
    test -n "$LP_SOLVE_LIBS" && break
    LIBS="$pnc_libs -lm -ldl $pnc_saved_LIBS"
    AC_LINK_IFELSE([AC_LANG_CALL([], [make_lp])], [LP_SOLVE_LIBS="$pnc_libs -lm -ldl"])
  done
  LIBS=$pnc_saved_LIBS
  AC_MSG_RESULT([${LP_SOLVE_LIBS:-no}])
  AS_IF([test -z "$LP_SOLVE_LIBS"],
    [AC_MSG_ERROR([cannot link lp_solve; on Debian, install liblpsolve55-dev and libsuitesparse-dev])])

  dnl COLAMD also orders the rows for the interior method.
  pnc_found=
  AC_CHECK_HEADERS([suitesparse/colamd.h colamd.h], [pnc_found=yes; break])
  AS_IF([test -z "$pnc_found"],
    [AC_MSG_ERROR([COLAMD is missing; install libsuitesparse-dev (Debian) or suite-sparse (Homebrew)])])
  AS_CASE([$LP_SOLVE_LIBS], [*-lcolamd*], [], [LP_SOLVE_LIBS="$LP_SOLVE_LIBS -lcolamd"])

  pnc_saved_LDFLAGS=$LDFLAGS
  LDFLAGS="$LDFLAGS -Wl,--exclude-libs,liblpsolve55_pic.a:liblpsolve55.a"
  AC_LINK_IFELSE([AC_LANG_PROGRAM()], [HIDE_LDFLAGS=-Wl,--exclude-libs,liblpsolve55_pic.a:liblpsolve55.a])
  LDFLAGS=$pnc_saved_LDFLAGS
  AC_SUBST([HIDE_LDFLAGS])
])
