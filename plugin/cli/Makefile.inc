libcommon_la_SOURCES = \
  %D%/common/console.c %D%/common/console.h %D%/common/help.c %D%/common/help.h %D%/common/job.c \
  %D%/common/job.h %D%/common/process.c %D%/common/process.h %D%/common/request.c \
  %D%/common/request.h %D%/common/watchdog.c %D%/common/watchdog.h
pncycle_SOURCES = \
  %D%/answers.c %D%/answers.h %D%/batch.c %D%/batch.h %D%/collisions.c %D%/collisions.h \
  %D%/commands.c %D%/commands.h %D%/files.c %D%/files.h %D%/graphviz.c %D%/graphviz.h %D%/main.c \
  %D%/progress.c %D%/progress.h %D%/query.c %D%/query.h %D%/run.c %D%/run.h %D%/system.c \
  %D%/system.h %D%/views.c %D%/views.h

pkgdata_SCRIPTS = BenchKit_head.sh
completiondir = $(datadir)/bash-completion/completions
completion_DATA = completion/pncycle
CLEANFILES = $(pkgdata_SCRIPTS) $(completion_DATA)
EXTRA_DIST += %D%/BenchKit_head.sh.in %D%/completion.bash

BenchKit_head.sh: plugin/cli/BenchKit_head.sh.in Makefile
	$(AM_V_GEN)sed 's|[@]bindir@|$(bindir)|' $(srcdir)/plugin/cli/BenchKit_head.sh.in >$@

completion/pncycle: plugin/cli/completion.bash
	$(AM_V_GEN)$(MKDIR_P) completion && cat $(srcdir)/plugin/cli/completion.bash >$@
