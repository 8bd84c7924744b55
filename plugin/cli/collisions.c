#include "cli/collisions.h"

#include "cli/common/console.h"
#include "cli/system.h"

#include <string.h>
#include <unistd.h>

typedef struct {
    bool is_file;       /* a regular file, or a name that is still free. Only such can collide */
    bool is_descriptor; /* it is written in place, and not replaced by a rename */
    dev_t device;
    ino_t inode;
    char name[NAME_MAX + 1]; /* empty if the file exists; otherwise the inode is its directory's */
} file_identity;

static file_identity identify_existing(int stat_result, const struct stat *status) {
    if (stat_result != 0 || !S_ISREG(status->st_mode))
        return (file_identity){0};
    return (file_identity){.is_file = true, .device = status->st_dev, .inode = status->st_ino};
}

static bool is_standard_stream(const char *path) {
    return !path || strcmp(path, "-") == 0;
}

/* Resolves `path` as pnc_input does. */
static file_identity identify_input(const char *path) {
    struct stat status;
    char model_path[PATH_MAX];
    if (is_standard_stream(path))
        return identify_existing(fstat(STDIN_FILENO, &status), &status);
    const int result = stat(path, &status);
    if (result != 0 || !S_ISDIR(status.st_mode))
        return identify_existing(result, &status);
    (void)snprintf(model_path, sizeof model_path, "%s/model.pnml", path);
    return identify_existing(stat(model_path, &status), &status);
}

static file_identity identify_output(const char *path) {
    struct stat status;
    char resolved[PATH_MAX], directory[PATH_MAX];
    int descriptor = STDOUT_FILENO;
    bool is_descriptor = true;
    if (!is_standard_stream(path) && !resolve_symlinks(path, resolved, &descriptor, &is_descriptor))
        return (file_identity){0};
    const int result = descriptor >= 0 ? fstat(descriptor, &status) : stat(resolved, &status);
    file_identity identity = identify_existing(result, &status);
    identity.is_descriptor = is_descriptor;
    if (result == 0 || is_descriptor)
        return identity;
    const char *slash = strrchr(resolved, '/'), *name = slash ? slash + 1 : resolved;
    (void)snprintf(directory, sizeof directory, "%.*s.", (int)(name - resolved), resolved);
    if (stat(directory, &status) != 0)
        return identity;
    identity = (file_identity){.is_file = true, .device = status.st_dev, .inode = status.st_ino};
    (void)snprintf(identity.name, sizeof identity.name, "%.*s", NAME_MAX, name);
    return identity;
}

static bool is_same_file(const file_identity *a, const file_identity *b) {
    return a->is_file && b->is_file && a->device == b->device && a->inode == b->inode &&
           strcmp(a->name, b->name) == 0;
}

static bool is_read_from(const file_identity *output, const char *input_path) {
    const file_identity input = identify_input(input_path);
    return is_same_file(output, &input);
}

/* The file that the value of an option names as input, or nullptr. */
static const char *get_input_path(option_id id, const char *value) {
    if (id == OPTION_REPORT || id == OPTION_REPORTS || id == OPTION_PROPERTIES)
        return value;
    const bool is_marking =
        id == OPTION_MARKING || id == OPTION_TO || id == OPTION_FINAL || id == OPTION_OR;
    return is_marking && value && value[0] == '@' ? value + 1 : nullptr;
}

/* The path of an input of the request that is the file `output`, or nullptr. */
static const char *find_colliding_input(const command_request *request, const file_identity *output,
                                        bool may_replace_model) {
    for (size_t i = 0; !may_replace_model && i < request->operand_count; i++)
        if (is_read_from(output, request->operands[i]))
            return request->operands[i];
    for (size_t i = 0; i < OPTION_COUNT + request->repeated_count; i++) {
        const option_value option = i < OPTION_COUNT
                                        ? (option_value){(option_id)i, request->texts[i]}
                                        : request->repeated[i - OPTION_COUNT];
        const char *path = get_input_path(option.id, option.text);
        if (path && is_read_from(output, path))
            return path;
    }
    return nullptr;
}

static const char *get_display_name(const char *output_path) {
    return is_standard_stream(output_path) ? "standard output" : output_path;
}

static bool check_against_inputs(const command_request *request, option_id id, const char *path,
                                 bool may_replace_model) {
    const file_identity output = identify_output(path);
    if (!output.is_file)
        return true;
    const char *input =
        find_colliding_input(request, &output, may_replace_model && !output.is_descriptor);
    if (input)
        print_message("%s: %s would overwrite the input %s", get_display_name(path),
                      path ? option_specs[id].name : "the redirection",
                      is_standard_stream(input) ? "on standard input" : input);
    return !input;
}

bool check_derived_output(const command_request *request, const char *path) {
    return check_against_inputs(request, OPTION_OUTPUT, path, false);
}

bool check_outputs(const command_request *request) {
    static const option_id secondary_outputs[] = {OPTION_EXAMPLE, OPTION_REPAIRED};
    const char *primary_path = request->texts[OPTION_OUTPUT];
    const file_identity primary = identify_output(primary_path);
    if (!check_against_inputs(request, OPTION_OUTPUT, primary_path,
                              strcmp(request->command->name, "annotate") == 0))
        return false;
    for (size_t i = 0; i < sizeof secondary_outputs / sizeof *secondary_outputs; i++) {
        const option_id id = secondary_outputs[i];
        const char *path = request->texts[id];
        if (!path)
            continue;
        const file_identity secondary = identify_output(path);
        if (!check_against_inputs(request, id, path, false))
            return false;
        if (is_same_file(&primary, &secondary) ||
            (is_standard_stream(primary_path) && is_standard_stream(path))) {
            print_message("%s: %s needs a file other than the report's", get_display_name(path),
                          option_specs[id].name);
            return false;
        }
    }
    return true;
}

bool replaces_model(const command_request *request, const char *model) {
    const file_identity output = identify_output(request->texts[OPTION_OUTPUT]);
    return is_read_from(&output, model);
}
