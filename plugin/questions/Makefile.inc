libcore_la_SOURCES += \
  %D%/answer.c %D%/answer.h %D%/ask.c %D%/check.c %D%/check.h %D%/contest.c %D%/contest.h \
  %D%/deadlock_search.c %D%/deadlock_search.h %D%/live.c %D%/live.h %D%/live_by_covering.c \
  %D%/live_by_covering.h %D%/partial_unfolding.c %D%/partial_unfolding.h %D%/views.c
libcore_la_SOURCES += \
  %D%/cyclicity/cycle_methods.c %D%/cyclicity/marking.c %D%/cyclicity/marking.h \
  %D%/cyclicity/pair_methods.c %D%/cyclicity/portfolio.c %D%/cyclicity/portfolio.h \
  %D%/cyclicity/shared_methods.c %D%/cyclicity/solver_state.h %D%/cyclicity/transitions.c
libcore_la_SOURCES += \
  %D%/dag/dag.c %D%/dag/dag.h %D%/dag/example.c
libcore_la_SOURCES += \
  %D%/properties/ask_each.c %D%/properties/bounded.c %D%/properties/goal.c %D%/properties/goal.h \
  %D%/properties/goal_walks.c %D%/properties/place_bounds.c %D%/properties/place_bounds.h \
  %D%/properties/properties.h %D%/properties/query.c %D%/properties/stable.c
libcore_la_SOURCES += \
  %D%/soundness/answer.c %D%/soundness/answer.h %D%/soundness/cases.c %D%/soundness/cases.h \
  %D%/soundness/diagnosis.h %D%/soundness/failure_kind.c %D%/soundness/fault_candidates.c \
  %D%/soundness/final_candidates.c %D%/soundness/final_candidates.h %D%/soundness/holders.c \
  %D%/soundness/non_coreachable.c %D%/soundness/non_coreachable.h %D%/soundness/portfolio.c \
  %D%/soundness/portfolio.h %D%/soundness/repairs.c %D%/soundness/surplus.c
