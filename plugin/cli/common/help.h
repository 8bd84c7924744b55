/* --help, made from the tables of commands and options. */
#ifndef PNC_COMMON_HELP_H
#define PNC_COMMON_HELP_H

#include "cli/common/request.h"

extern const char about_verifying[], about_models[], about_exits[];

/* `call` is the words that call the command. */
void print_command(FILE *stream, const char *call, const command_spec *command);

#endif
