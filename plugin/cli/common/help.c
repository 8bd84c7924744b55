#include "cli/common/help.h"

static constexpr int HELP_COLUMN = 30;

const char about_verifying[] =
    "Checks a JSON report against the model in exact integers, with no solver. Exits 1 if\n"
    "the certificate does not prove the verdict, or the model's initial marking has changed.\n"
    "In a script give --question: then it also exits 1 unless the report answers just what that\n"
    "command asks with the options on this line, and --expect can pin the verdict. A\n"
    "stored `unknown` exits 4. When --timeout\n"
    "(600 s) or --memory (4096 MB) runs out it exits 4; give less for a stranger's report.\n"
    "With --reports FILE, any number of models are each held to the line of FILE that names them.";

const char about_models[] =
    "MODEL is a PNML file, plain or compressed, a contest archive or folder, or - for\n"
    "standard input.\n";

const char about_exits[] =
    "Exit: 0 answered; 1 --expect not met, or report rejected; 2 wrong usage; 3 bad input;\n"
    "4 unknown, or --strict not met; 5 output not written, or internal failure.\n"
    "Of several codes, the first of 5, 3, 2, 1, 4 is returned.\n";

void print_command(FILE *stream, const char *call, const command_spec *command) {
    (void)fprintf(stream, "usage: %s [OPTION...] %s\n\n%s\n\n%s\nOptions:\n", call,
                  command->operands, command->details,
                  command->options & ONLY(OPTION_NET) ? about_models : "");
    for (option_id id = 0; id <= OPTION_HELP; id++) {
        static const option_spec directory = {"--output", 'o', "DIR", "the folder to write into"};
        const bool names_directory = id == OPTION_OUTPUT && command->required & ONLY(id);
        const option_spec *option = names_directory ? &directory : &option_specs[id];
        const char letter[] = {'-', option->letter, ',', ' ', '\0'};
        const char *value = option->value ? option->value : "";
        if (id != OPTION_HELP && !(command->options & ONLY(id)))
            continue;
        if (id == OPTION_FORMAT && !(command->options & ONLY(OPTION_EXPECT)))
            value = "text|json|csv";
        const int width =
            fprintf(stream, "  %s%s %s", option->letter ? letter : "", option->name, value);
        (void)fprintf(stream, "%s%*s%s%s\n", width < HELP_COLUMN ? "" : "\n",
                      width < HELP_COLUMN ? HELP_COLUMN - width : HELP_COLUMN, "", option->help,
                      command->required & ONLY(id) ? " (required)" : "");
    }
    (void)fputs("\n", stream);
}
