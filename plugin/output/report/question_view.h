/* How each kind of question is presented: the counterpart of checker/rules/question_type.h. */
#ifndef PNC_REPORT_QUESTION_VIEW_H
#define PNC_REPORT_QUESTION_VIEW_H

#include "output/report/properties.h"

typedef struct {
    void (*write_verdict)(pnc_output *out, const pnc_result *result);
    pnc_rows_writer *write_rows; /* nullptr where the rows depend on the certificate alone */
    /* The formula name in a contest line, by support where the question takes one */
    const char *contest_names[3];
    bool is_yes_a_fault; /* so that a yes is coloured as a failure */
    /* For a run that the result has. nullptr where it has no such run. */
    const char *run_label;    /* of its row in a text report */
    const char *run_outcome;  /* after "the run" */
    const char *final_step;   /* the page's sentence at its end */
    const char *failing_step; /* the page's sentence once no target is reachable */
} pnc_question_view;

const pnc_question_view *pnc_get_question_view(const pnc_result *result);

#endif
