libcore_la_SOURCES += \
  %D%/covering_walk.c %D%/covering_walk.h %D%/frontier.c %D%/frontier.h %D%/linear_hash.h \
  %D%/macro_steps.c %D%/macro_steps.h %D%/methods.c %D%/methods.h %D%/occurrence.c \
  %D%/occurrence.h %D%/pruning.c %D%/pruning.h %D%/random_runs.c %D%/random_runs.h \
  %D%/reachability_query.h %D%/scheduler.c %D%/scheduler.h %D%/simulator.c %D%/simulator.h \
  %D%/state_equation.c %D%/state_equation.h %D%/tuning.h
libcore_la_SOURCES += \
  %D%/best_first/novelty.c %D%/best_first/novelty.h %D%/best_first/position.c \
  %D%/best_first/position.h %D%/best_first/search.c %D%/best_first/search.h
libcore_la_SOURCES += \
  %D%/coverability/backward.c %D%/coverability/backward.h %D%/coverability/exclusion_search.c \
  %D%/coverability/exclusion_search.h
libcore_la_SOURCES += \
  %D%/explicit/persistent_sets.c %D%/explicit/persistent_sets.h %D%/explicit/state_space.c \
  %D%/explicit/state_space.h
libcore_la_SOURCES += \
  %D%/learning/candidates.c %D%/learning/candidates.h %D%/learning/learning.c \
  %D%/learning/learning.h %D%/learning/search.c %D%/learning/search.h %D%/learning/weights.c \
  %D%/learning/weights.h
libcore_la_SOURCES += \
  %D%/reachability/covering.c %D%/reachability/covering.h %D%/reachability/enumeration.c \
  %D%/reachability/enumeration.h %D%/reachability/formula_tracker.c \
  %D%/reachability/formula_tracker.h %D%/reachability/goal_walk.c %D%/reachability/goal_walk.h \
  %D%/reachability/refuter.c %D%/reachability/refuter.h
libcore_la_SOURCES += \
  %D%/unfolding/complete.c %D%/unfolding/complete.h %D%/unfolding/control_graph.c \
  %D%/unfolding/control_graph.h %D%/unfolding/lattice.c %D%/unfolding/lattice.h \
  %D%/unfolding/pumped_run.c %D%/unfolding/pumped_run.h %D%/unfolding/pumping.c \
  %D%/unfolding/pumping.h
libcore_la_SOURCES += \
  %D%/walk/component.c %D%/walk/component.h %D%/walk/levels.c %D%/walk/levels.h \
  %D%/walk/local_search.c %D%/walk/local_search.h %D%/walk/tour.c %D%/walk/tour.h %D%/walk/trace.c \
  %D%/walk/trace.h %D%/walk/two_way.c %D%/walk/two_way.h %D%/walk/walker.c %D%/walk/walker.h
