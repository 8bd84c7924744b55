dnl Sets pythondir to a folder under the prefix in which $PYTHON looks for packages. If it has none,
dnl PYTHON_SITE is its own directory, where `make install` writes a .pth file --with-python-link.
AC_DEFUN([PNC_CHOOSE_PYTHON_FOLDER], [
  AC_ARG_WITH([python-link],
    [AS_HELP_STRING([--with-python-link], [if Python does not search the prefix, install pncycle.pth outside it, in Python's site-packages])])
  pnc_prefix=$prefix
  AS_IF([test "$pnc_prefix" = NONE], [pnc_prefix=$ac_default_prefix])
  pnc_folder=`"$PYTHON" - "$pnc_prefix" <<'END'
import os, site, sys
looked_in = site.getsitepackages() + [[site.getusersitepackages()]] * bool(site.ENABLE_USER_SITE)
within = (os.path.relpath(folder, sys.argv[[1]]) for folder in looked_in)
print(next((folder for folder in within if folder.startswith("lib")), ""))
END
`
  PYTHON_SITE=
  AS_IF([test -n "$pnc_folder"], [pythondir='${prefix}'/$pnc_folder],
    [PYTHON_SITE=`"$PYTHON" -c 'import sysconfig; print(sysconfig.get_path("purelib"))'`])
  AC_SUBST([PYTHON_SITE])
  AC_SUBST([PYTHON_LINK], [${with_python_link-no}])
])
