EXTRA_DIST += %D%/pyproject.toml %D%/setup.py %D%/_pncycle_commands.py

if PYTHON_PACKAGE
pkgpython_PYTHON = %D%/pncycle/__init__.py %D%/pncycle/_answer.py \
  %D%/pncycle/_calls.py %D%/pncycle/_graphviz.py \
  %D%/pncycle/_library.py %D%/pncycle/_model.py %D%/pncycle/_net.py \
  %D%/pncycle/_pm4py.py %D%/pncycle/_question.py %D%/pncycle/_structure.py
packagedir = $(pkgpythondir)
dist_package_DATA = %D%/pncycle/py.typed

# The package finds the library by this file, also where the loader would not.
install-data-hook:
	echo '$(libdir)' >'$(DESTDIR)$(pkgpythondir)/libdir'
	@test -z '$(PYTHON_SITE)' || test -n '$(DESTDIR)' || \
	  { test '$(PYTHON_LINK)' = yes && $(MKDIR_P) '$(PYTHON_SITE)' && echo '$(pythondir)' >'$(PYTHON_SITE)/pncycle.pth' && \
	    echo ' wrote $(PYTHON_SITE)/pncycle.pth'; } 2>/dev/null || \
	  echo '$(PYTHON) does not search $(pythondir). To import pncycle, set PYTHONPATH=$(pythondir), or configure --with-python-link'

uninstall-hook:
	rm -f '$(DESTDIR)$(pkgpythondir)/libdir'
	if test '$(PYTHON_LINK)' = yes && grep -qsxF '$(pythondir)' '$(DESTDIR)$(PYTHON_SITE)/pncycle.pth'; then rm -f '$(DESTDIR)$(PYTHON_SITE)/pncycle.pth'; fi
endif
