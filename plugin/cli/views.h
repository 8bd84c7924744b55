/* The commands that show a result in the model's own file, or as a picture. */
#ifndef PNC_CLI_VIEWS_H
#define PNC_CLI_VIEWS_H

#include "cli/common/job.h"

pnc_status run_annotate(job *work);
pnc_status run_draw(job *work);

#endif
