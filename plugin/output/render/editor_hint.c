/* What a file's editor will show of an annotation. */
#include "net/terminal_markings.h"
#include "output/render/document.h"
#include "output/report/hint.h"

static const char *describe_visible_results(const pnc_text_map *map, unsigned decorations) {
    const bool fill = decorations & PNC_WITH_FILL;
    if (pnc_supports_notes(map))
        return fill ? "will show a note, and a mark at each transition that differs from most"
                    : "will show nothing of this under --no-fill";
    if (map->editor == PNC_TAPAAL_EXPORT)
        return "will show nothing of this in an exported file; annotate its own file instead";
    if (pnc_supports_badges(map) && decorations & PNC_WITH_BADGES)
        return "will show a badge at each transition";
    if (!pnc_supports_badges(map) && fill && map->any_position)
        return "will show the colours";
    if (decorations & PNC_WITH_LABELS)
        return "will show each result in its transition's name";
    return pnc_supports_badges(map) ? "will show nothing of this without --badges or --label"
                                    : "will show nothing of this without --label";
}

pnc_status pnc_write_advice(pnc_context *context, const pnc_document *document,
                            const pnc_result *result, unsigned decorations, const char *model,
                            pnc_sink sink) {
    static const char *const options[PNC_QUESTION_COUNT] = {
        "", " --report FILE", " --report FILE", " --transitions", " --home", " --sound",
        "", " --deadlock",    " --live",        " --quasi-live"};
    static const char *const editors[] = {"ProM, ePNK or Renew",
                                          "PIPE",
                                          "ProM, ePNK or Renew",
                                          "TAPAAL",
                                          "ProM, ePNK or Renew",
                                          "GreatSPN",
                                          "WoPeD",
                                          "TAPAAL"};
    pnc_output out;
    pnc_begin_call(context);
    pnc_output_open(&out, context, sink);
    pnc_write_formatted(&out, "%s %s; `pncycle draw --as html%s%s%s` shows all of it",
                        editors[document->map.editor],
                        describe_visible_results(&document->map, decorations),
                        result->net->open ? " --close" : "", options[result->question.kind],
                        result->gated ? " --cases any" : "");
    if (!pnc_takes_final_markings(&result->question) &&
        pnc_is_workflow(pnc_get_file_net(result->net))) {
        pnc_write_string(&out, ". For a process, add --sound, or run `");
        pnc_write_workflow_command(&out, result->net, model ? model : "MODEL");
        pnc_write_string(&out, "`");
    }
    return pnc_end_call(context, pnc_output_close(&out));
}
