libtrusted_la_SOURCES += \
  %D%/array.c %D%/array.h %D%/context.c %D%/context.h %D%/graph.c %D%/graph.h %D%/integer.c \
  %D%/integer.h %D%/matrix.c %D%/matrix.h %D%/memory.c %D%/memory.h %D%/method.h %D%/number.c \
  %D%/number.h %D%/queue.h %D%/strings.c %D%/strings.h %D%/table.c %D%/table.h %D%/text.c \
  %D%/text.h %D%/thread.c %D%/thread.h %D%/vector_set.c %D%/vector_set.h %D%/warnings.c \
  %D%/warnings.h
libtrusted_la_SOURCES += \
  %D%/io/archive.c %D%/io/archive.h %D%/io/decoder.c %D%/io/decoder.h %D%/io/json.c %D%/io/json.h \
  %D%/io/json_writer.c %D%/io/json_writer.h %D%/io/output.c %D%/io/output.h %D%/io/source.c \
  %D%/io/source.h
