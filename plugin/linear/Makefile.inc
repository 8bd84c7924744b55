libcore_la_SOURCES += \
  %D%/basis.h %D%/bounds.c %D%/bounds.h %D%/component_solver.c %D%/component_solver.h %D%/cone.c \
  %D%/cone.h %D%/conservation.c %D%/decomposition.c %D%/decomposition.h %D%/eliminate.c \
  %D%/elimination.h %D%/equation.c %D%/equation.h %D%/fold.c %D%/fold.h %D%/fraction.c \
  %D%/fraction.h %D%/lifting.c %D%/lp.c %D%/lp.h %D%/modular.c %D%/scaling.c %D%/scaling.h \
  %D%/simplex.c %D%/simplex.h %D%/system.c %D%/system.h %D%/triangle.c %D%/triangle.h %D%/undo.c \
  %D%/units.c %D%/vertex.c %D%/vertex.h
libcore_la_SOURCES += \
  %D%/interior/dense.c %D%/interior/dense.h %D%/interior/interior.c %D%/interior/interior.h \
  %D%/interior/iterative.c %D%/interior/iterative.h %D%/interior/kernel.c %D%/interior/kernel.h \
  %D%/interior/normal.c %D%/interior/normal.h %D%/interior/path.c %D%/interior/path.h \
  %D%/interior/reals.c %D%/interior/reals.h %D%/interior/rounding.c %D%/interior/rounding.h \
  %D%/interior/separation.c %D%/interior/separation.h %D%/interior/slices.c %D%/interior/slices.h \
  %D%/interior/structure.c %D%/interior/structure.h
