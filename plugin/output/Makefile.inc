libcore_la_SOURCES += \
  %D%/render/annotation.h %D%/render/block.c %D%/render/caption.c %D%/render/caption.h \
  %D%/render/decorate.c %D%/render/document.c %D%/render/document.h %D%/render/dot.c \
  %D%/render/dot.h %D%/render/draw.c %D%/render/draw.h %D%/render/drawing.c %D%/render/drawing.h \
  %D%/render/editor_hint.c %D%/render/encoder.c %D%/render/encoder.h %D%/render/graphviz.c \
  %D%/render/notes.c %D%/render/occupancy_grid.c %D%/render/occupancy_grid.h %D%/render/page.c \
  %D%/render/page.h %D%/render/page_data.c %D%/render/page_data.h %D%/render/placement.h \
  %D%/render/repaired.c %D%/render/saved_positions.c %D%/render/strip.c %D%/render/svg.c \
  %D%/render/svg.h %D%/render/view_model.c %D%/render/view_model.h
libcore_la_SOURCES += \
  %D%/report/bindings.c %D%/report/bindings.h %D%/report/certificate_json.c \
  %D%/report/certificate_json.h %D%/report/contest.c %D%/report/csv.c %D%/report/dispatch.c \
  %D%/report/fault_candidates.c %D%/report/fault_candidates.h %D%/report/hint.c %D%/report/hint.h \
  %D%/report/json.c %D%/report/line_wrapping.c %D%/report/line_wrapping.h %D%/report/liveness.c \
  %D%/report/liveness.h %D%/report/properties.c %D%/report/properties.h \
  %D%/report/properties_json.c %D%/report/qualifications.c %D%/report/qualifications.h \
  %D%/report/question_view.c %D%/report/question_view.h %D%/report/repair.c %D%/report/repair.h \
  %D%/report/report.c %D%/report/report.h %D%/report/rows.c %D%/report/rows.h \
  %D%/report/soundness.c %D%/report/soundness.h %D%/report/stopping.c %D%/report/stopping.h \
  %D%/report/text.c %D%/report/verdict.c %D%/report/verdict.h %D%/report/why.c %D%/report/why.h
libcore_la_SOURCES += \
  %D%/result/bounds.c %D%/result/cases.c %D%/result/cases.h %D%/result/certificate_walk.c \
  %D%/result/diagnosis.c %D%/result/diagnosis.h %D%/result/diagnostics.c %D%/result/diagnostics.h \
  %D%/result/explain.c %D%/result/explain.h %D%/result/getters.c %D%/result/read.c \
  %D%/result/repair.c %D%/result/repair.h %D%/result/waiting.c %D%/result/waiting.h

# page.c embeds these files.
EXTRA_DIST += %D%/render/page
