/* Keeps an output from replacing an input or another output. Files are compared by device and
 * inode, and one that does not exist yet by its directory and its name. */
#ifndef PNC_CLI_COLLISIONS_H
#define PNC_CLI_COLLISIONS_H

#include "cli/common/request.h"

/* False, with a message, if a file that an option names for output, or standard output, is an input
 * of the request or another of its outputs. `annotate` may replace its own model. */
[[nodiscard]] bool check_outputs(const command_request *request);
/* The same for one more `path`, which the command has derived from --output. */
[[nodiscard]] bool check_derived_output(const command_request *request, const char *path);
/* Whether --output names the file from which `model` is read. */
bool replaces_model(const command_request *request, const char *model);

#endif
