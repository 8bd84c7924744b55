/* The table of pncycle's commands, and those that ask no question of a model. */
#ifndef PNC_CLI_COMMANDS_H
#define PNC_CLI_COMMANDS_H

#include "cli/common/request.h"

command_finder find_command;
/* Help on the request's command, on its family, or on all. */
void print_help(FILE *stream, const command_request *request);

#endif
