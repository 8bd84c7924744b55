/* What a verdict rests on: one assumption for each feature that was left out of the net. */
#ifndef PNC_RULES_ASSUMPTIONS_H
#define PNC_RULES_ASSUMPTIONS_H

#include "checker/rules/result.h"

/* What a feature can do to the net without it. Each includes those before it. */
typedef enum {
    PNC_SELECTS_STEPS, /* it disables transitions, but never all that are enabled */
    PNC_REMOVES_RUNS,  /* it disables any */
    PNC_CHANGES_STEPS, /* it also changes their effect, but enables no other */
    PNC_CHANGES_ANYTHING
} pnc_get_effect;

typedef struct {
    pnc_feature feature;
    pnc_get_effect effect;
    const char *words; /* such as "timing is ignored" */
    const char *noun;  /* after "without its" */
} pnc_assumption;

/* nullptr past the last. */
const pnc_assumption *pnc_get_assumption(const pnc_result *result, size_t index);
bool pnc_survives_assumption(const pnc_result *result, const pnc_assumption *assumption);
/* The features that the verdict may not survive, and that the caller has not allowed. */
unsigned pnc_find_blocking_features(const pnc_result *result);

typedef struct {
    char text[sizeof(pnc_feature_list) + 16];
} pnc_option_text;

/* The option that allows these features, such as "--ignore timed,guard". */
pnc_option_text pnc_format_ignore_option(unsigned features);

#endif
