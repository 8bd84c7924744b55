libtrusted_la_SOURCES += \
  %D%/colour/bindings.c %D%/colour/bindings.h %D%/colour/copies.c %D%/colour/copies.h \
  %D%/colour/extent.c %D%/colour/extent.h %D%/colour/folded.c %D%/colour/folded.h %D%/colour/ids.c \
  %D%/colour/ids.h %D%/colour/matching.c %D%/colour/matching.h %D%/colour/model.c \
  %D%/colour/model.h %D%/colour/part.c %D%/colour/part.h %D%/colour/patterns.c \
  %D%/colour/patterns.h %D%/colour/readings.c %D%/colour/readings.h %D%/colour/skeleton.c \
  %D%/colour/sorts.c %D%/colour/sorts.h %D%/colour/syntax.c %D%/colour/syntax.h %D%/colour/terms.c \
  %D%/colour/terms.h %D%/colour/unfolding.c %D%/colour/unfolding.h %D%/colour/values.c \
  %D%/colour/values.h
libtrusted_la_SOURCES += \
  %D%/read/coloured_labels.c %D%/read/coloured_labels.h %D%/read/comments.c %D%/read/comments.h \
  %D%/read/dialect.c %D%/read/dialect.h %D%/read/event_queue.c %D%/read/event_queue.h \
  %D%/read/final_markings.c %D%/read/final_markings.h %D%/read/formats.c %D%/read/formats.h \
  %D%/read/id_batch.c %D%/read/id_batch.h %D%/read/net_selection.c %D%/read/net_selection.h \
  %D%/read/nodes_and_arcs.c %D%/read/nodes_and_arcs.h %D%/read/reader.c %D%/read/reader.h \
  %D%/read/subprocesses.c %D%/read/subprocesses.h %D%/read/unknown_elements.c \
  %D%/read/unknown_elements.h %D%/read/xml.c %D%/read/xml.h
libcore_la_SOURCES += \
  %D%/write/editor.c %D%/write/editor.h %D%/write/operators.c %D%/write/operators.h \
  %D%/write/outline.c %D%/write/outline.h %D%/write/reread.c %D%/write/reread.h \
  %D%/write/text_map.c %D%/write/text_map.h %D%/write/writer.c %D%/write/writer.h
