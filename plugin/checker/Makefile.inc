libtrusted_la_SOURCES += \
  %D%/rules/assumptions.c %D%/rules/assumptions.h %D%/rules/checker.h %D%/rules/closure.c \
  %D%/rules/exclusions.c %D%/rules/exclusions.h %D%/rules/explored_rule.c %D%/rules/explorer.c \
  %D%/rules/explorer.h %D%/rules/folded_verdict.c %D%/rules/folded_verdict.h %D%/rules/formula.c \
  %D%/rules/formula.h %D%/rules/formula_writer.c %D%/rules/formula_writer.h %D%/rules/goal_facts.c \
  %D%/rules/intervals.c %D%/rules/intervals.h %D%/rules/liveness.c %D%/rules/markable_rule.c \
  %D%/rules/match.c %D%/rules/occurrence.c %D%/rules/omega_markings.c %D%/rules/omega_markings.h \
  %D%/rules/persistent_sets.c %D%/rules/properties.c %D%/rules/provenance.c %D%/rules/question.c \
  %D%/rules/question.h %D%/rules/question_type.c %D%/rules/question_type.h \
  %D%/rules/ranking_function.c %D%/rules/ranking_function.h %D%/rules/refutation.c \
  %D%/rules/replay.c %D%/rules/residual_net.c %D%/rules/residual_net.h %D%/rules/result.c \
  %D%/rules/result.h %D%/rules/statement.c %D%/rules/statement.h %D%/rules/structural_rules.c \
  %D%/rules/uncoverable_rule.c %D%/rules/uncoverable_set.c %D%/rules/uncoverable_set.h \
  %D%/rules/unfold_rule.c %D%/rules/verify.c %D%/rules/verify.h
libtrusted_la_SOURCES += \
  %D%/reader/batch.c %D%/reader/certificate.c %D%/reader/certificate.h %D%/reader/exclusions.c \
  %D%/reader/exclusions.h %D%/reader/formula_nodes.c %D%/reader/formula_nodes.h \
  %D%/reader/formula_text.c %D%/reader/formula_xml.c %D%/reader/property_json.c \
  %D%/reader/property_json.h %D%/reader/ranking_function.c %D%/reader/ranking_function.h \
  %D%/reader/report.c %D%/reader/report.h %D%/reader/unfolding.c %D%/reader/unfolding.h \
  %D%/reader/values.c %D%/reader/values.h
pncycle_verify_SOURCES = %D%/main.c
