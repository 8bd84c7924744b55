libcore_la_SOURCES += \
  %D%/fixpoint.c %D%/fixpoint.h %D%/markable.c %D%/markable.h %D%/schedule.c %D%/schedule.h \
  %D%/transition_set.h %D%/ultimate.c %D%/ultimate.h %D%/witness.c %D%/witness.h
libcore_la_SOURCES += \
  %D%/reductions/automaton.c %D%/reductions/grammar.c %D%/reductions/instances.c \
  %D%/reductions/instances.h %D%/reductions/lossy.c %D%/reductions/reduce.c %D%/reductions/rules.c \
  %D%/reductions/rules.h %D%/reductions/tokens.c %D%/reductions/tokens.h
