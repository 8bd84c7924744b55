libtrusted_la_SOURCES += \
  %D%/assemble.c %D%/builder.c %D%/builder.h %D%/cases.c %D%/cases.h %D%/extension.c \
  %D%/extension.h %D%/formatting.c %D%/formatting.h %D%/fresh_ids.c %D%/fresh_ids.h %D%/graphics.c \
  %D%/graphics.h %D%/marking.c %D%/marking_file.c %D%/names.h %D%/net.c %D%/net.h %D%/restart.c \
  %D%/restart.h %D%/run.c %D%/run.h %D%/terminal_markings.c %D%/terminal_markings.h
libcore_la_SOURCES += \
  %D%/util/builder_api.c %D%/util/layout.c %D%/util/layout.h %D%/util/naming.c %D%/util/naming.h \
  %D%/util/net_json.c %D%/util/net_json.h %D%/util/run_editing.c %D%/util/run_editing.h \
  %D%/util/workflow_net.c %D%/util/workflow_net.h
