#include "cli/views.h"

#include "cli/answers.h"
#include "cli/collisions.h"
#include "cli/common/console.h"
#include "cli/files.h"
#include "cli/graphviz.h"
#include "cli/run.h"

#include <string.h>
#include <unistd.h>

static pnc_status find_result(job *work, bool positions) {
    pnc_status status = work->request->texts[OPTION_REPORT] ? job_parse_report(work) : PNC_OK;
    if (status == PNC_OK)
        status = job_load(work, positions);
    if (status == PNC_OK)
        status = work->request->texts[OPTION_REPORT] ? job_verify(work) : job_ask(work);
    if (status != PNC_OK)
        return status;
    work->subject = work->model;
    if (pnc_result_reason(work->result))
        work->exit_code = EXIT_UNKNOWN;
    return PNC_OK;
}

pnc_status run_annotate(job *work) {
    const char *const *texts = work->request->texts;
    const unsigned decorations = (texts[OPTION_NO_FILL] ? 0U : PNC_WITH_FILL) |
                                 (texts[OPTION_LABEL] ? PNC_WITH_LABELS : 0U) |
                                 (texts[OPTION_BADGES] ? PNC_WITH_BADGES : 0U);
    held_line hint = {0};
    pnc_status status =
        pnc_document_read(work->context, (pnc_input){.path = work->model}, &work->document);
    if (status == PNC_OK && pnc_document_is_archived(work->document) &&
        replaces_model(work->request, work->model))
        return job_fail(work, PNC_INVALID,
                        "an archive cannot be annotated in place; name another output file");
    if (status == PNC_OK && !texts[OPTION_STRIP])
        status = find_result(work, false);
    if (status == PNC_OK)
        status = pnc_document_write(work->context, work->document, work->result, decorations,
                                    work->sink);
    if (status == PNC_OK && work->result && isatty(STDERR_FILENO))
        status = pnc_write_advice(work->context, work->document, work->result, decorations,
                                  work->model, make_line_sink(&hint));
    print_diagnostic_line(work->model, &hint);
    return status;
}

/* The name of the output does not decide, since scripts may have been writing DOT under it. */
static pnc_picture_kind get_picture_kind(const command_request *request) {
    const char *path = request->texts[OPTION_OUTPUT];
    if (request->texts[OPTION_AS] || !path)
        return (pnc_picture_kind)request->numbers[OPTION_AS];
    if (ends_with(path, ".svg") || ends_with(path, ".html"))
        print_message("%s: warning: this will be DOT; add --as %s", path, strrchr(path, '.') + 1);
    return PNC_AS_DOT;
}

/* nullptr for standard input. */
static const char *get_title(const char *model) {
    const char *slash = strrchr(model, '/');
    if (strcmp(model, "-") == 0)
        return nullptr;
    return slash && slash[1] ? slash + 1 : model;
}

pnc_status run_draw(job *work) {
    graphviz_job graphviz = {work->model, work->request->numbers[OPTION_TIMEOUT], 0};
    const pnc_picture picture = {get_picture_kind(work->request), get_title(work->model),
                                 run_graphviz, &graphviz};
    const pnc_status status = find_result(work, true);
    return status == PNC_OK ? pnc_result_draw(work->context, work->result, &picture, work->sink)
                            : status;
}
