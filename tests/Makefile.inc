tests_unit_run_SOURCES = \
  %D%/unit/main.c %D%/unit/shortcuts.c %D%/unit/shortcuts.h %D%/unit/support.c %D%/unit/support.h \
  %D%/unit/test_api.c %D%/unit/test_cone.c %D%/unit/test_core.c %D%/unit/test_failure.c \
  %D%/unit/test_integer.c %D%/unit/test_memory.c %D%/unit/test_net.c %D%/unit/test_part.c \
  %D%/unit/test_pnml.c %D%/unit/test_question.c %D%/unit/test_reach.c %D%/unit/test_report.c \
  %D%/unit/test_translate.c %D%/unit/test_units.c %D%/unit/test_verify.c
tests_unit_run_SOURCES += \
  %D%/fuzz/targets.c %D%/fuzz/targets.h

check_PROGRAMS = tests/unit/run docs/examples/cyclic docs/examples/sound
tests_unit_run_CPPFLAGS = $(AM_CPPFLAGS) $(CUNIT_CFLAGS) -DSOURCE_ROOT='"$(abs_srcdir)"'
tests_unit_run_CFLAGS = -std=c23 -pthread
tests_unit_run_LDADD = libcore.la $(CUNIT_LIBS)
docs_examples_cyclic_LDADD = libpncycle.la
docs_examples_sound_LDADD = libpncycle.la

# make check [CLI_TESTS='test_docs ...'] runs all command-line tests, or those named.
check-local: $(bin_PROGRAMS) libpncycle.la $(check_PROGRAMS)
	tests/unit/run$(EXEEXT)
	PNCYCLE=pncycle$(EXEEXT) $(PYTHON) "$(srcdir)/tests/cli/run.py" $(CLI_TESTS)

installcheck-local:
	CC='$(CC) $(CFLAGS)' $(SHELL) "$(srcdir)/tests/installed.sh" '$(bindir)' '$(libdir)' '$(datadir)'

# make bench MODELS=folder [METABOLIC=file] [COVER=folder] [WORKFLOWS=folder] [COLOURED=folder]
#   [ONLY='reading solvers ...']
bench: pncycle$(EXEEXT)
	$(PYTHON) -B "$(srcdir)/tests/bench/bench.py" ./pncycle$(EXEEXT) \
	  --models '$(MODELS)' --metabolic '$(METABOLIC)' --cover '$(COVER)' \
	  --workflows '$(WORKFLOWS)' --coloured '$(COLOURED)' $(ONLY)
.PHONY: bench

EXTRA_DIST += %D%/python %D%/bench %D%/browser %D%/cli %D%/dialects %D%/fuzz %D%/released \
  %D%/installed.sh %D%/layers.py %D%/mutate.py %D%/wheel.sh

# Whole directories are listed above, and a build in place leaves its own files in some.
dist-hook:
	chmod -R u+w '$(distdir)/tests'
	cd '$(distdir)/tests' && rm -rf */*.o */.deps */.dirstamp */.libs */__pycache__
