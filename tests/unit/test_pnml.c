#include "tests/unit/support.h"

#include "pnml/write/editor.h"

#include <math.h>

static void test_reading_names_and_positions(void) {
    pnc_net *net = nullptr;
    const pnc_input input =
        make_input("<pnml><net id='n'><place id='p'><name><text> Pool </text></name>"
                   "<graphics><position x='-1.5' y='20'/></graphics></place>"
                   "<transition id='t'><name><text>t</text></name></transition></net></pnml>");
    CU_ASSERT_FATAL(pnc_net_read(context, input, &(pnc_read_options){.positions = true}, &net) ==
                    PNC_OK);
    CU_ASSERT_STRING_EQUAL(pnc_get_name(net, PNC_PLACE, 0), "Pool");
    CU_ASSERT_PTR_NULL(pnc_get_name(net, PNC_TRANSITION, 0));
    CU_ASSERT_DOUBLE_EQUAL(pnc_get_node_by_kind(net, PNC_PLACE, 0)->x, -1.5, 0);
    CU_ASSERT(isnan(pnc_get_node_by_kind(net, PNC_TRANSITION, 0)->x));
    pnc_net_free(net);
}

static void test_error_line_after_leading_blanks(void) {
    pnc_net *net = nullptr;
    pnc_net_read(context,
                 make_input("\n\n<?xml version='1.0'?>\n<pnml><net id='n'>\n<place/></net></pnml>"),
                 nullptr, &net);
    CU_ASSERT(has_failed_with(PNC_MALFORMED, "<place> has no id"));
    CU_ASSERT_EQUAL(pnc_context_error(context)->line, 5);
}

static void test_rejection_lists_all_features(void) {
    pnc_net *net = nullptr;
    pnc_net_read(context,
                 make_input("<pnml><net id='n'><place id='p'/><transition id='t'/>\n<arc "
                            "source='p' target='t' type='reset'/>\n"
                            "<arc source='p' target='t' type='inhibitor'/></net></pnml>"),
                 nullptr, &net);
    CU_ASSERT(has_failed_with(PNC_UNSUPPORTED, "a reset arc"));
    CU_ASSERT(pnc_context_error(context)->line == 2 &&
              pnc_context_error(context)->features == (PNC_RESET | PNC_INHIBITOR));
}

static void test_written_ids_are_safe_and_distinct(void) {
    pnc_net *net = parse_net("1: a/b a?b > a_b arc1"), *again = nullptr;
    pnc_memory_sink memory = {.context = context};
    require_success(pnc_net_write(context, net, pnc_make_memory_sink(&memory)) == PNC_OK);
    CU_ASSERT_FATAL(pnc_net_read(context, make_input(memory.bytes.items), nullptr, &again) ==
                    PNC_OK);
    CU_ASSERT_STRING_EQUAL(get_ids(again, PNC_PLACE, (bool[]){true, true, true, true}),
                           "a_b_2 a_b_3 a_b arc1");
    CU_ASSERT_STRING_EQUAL(pnc_get_name(again, PNC_PLACE, 1), "a?b");
    CU_ASSERT_STRING_EQUAL(pnc_get_id(again, PNC_TRANSITION, 0), "_1");
    CU_ASSERT_PTR_NULL(strstr(memory.bytes.items, "<arc id=\"arc1\""));
    pnc_free(memory.bytes.items);
    pnc_net_free(again);
    pnc_net_free(net);
}

static void test_text_map_locates_editable_elements(void) {
    char text[] = " <pnml><net id='n'><transition note='a>b' id='t' /></net></pnml>";
    const pnc_bytes bytes = {text, strlen(text), 0};
    pnc_memory_sink memory = {.context = context};
    pnc_text_map map = {0};
    pnc_editor editor;
    CU_ASSERT_FATAL(
        pnc_map_text(context, &bytes, &(pnc_encoding){.name = "UTF-8"}, 0, true, &map) &&
        map.sites.count == 1);
    const pnc_extent node = map.sites.items[0].node;
    pnc_editor_open(&editor, context, &bytes);
    CU_ASSERT(pnc_begin_append(&editor, node));
    pnc_write_string(&editor.out, "<new/>");
    pnc_end_append(&editor, node);
    const pnc_extent note = pnc_find_attribute(&editor, node, "note");
    pnc_replace_range(&editor, note.start, note.end);
    CU_ASSERT(pnc_editor_close(&editor, pnc_make_memory_sink(&memory)));
    CU_ASSERT_STRING_EQUAL(
        memory.bytes.items,
        " <pnml><net id='n'><transition id='t' ><new/></transition></net></pnml>");
    pnc_free(memory.bytes.items);
    pnc_text_map_free(&map);
}

CU_TestInfo pnml_tests[] = {
    TEST(test_reading_names_and_positions),        TEST(test_error_line_after_leading_blanks),
    TEST(test_rejection_lists_all_features),       TEST(test_written_ids_are_safe_and_distinct),
    TEST(test_text_map_locates_editable_elements), CU_TEST_INFO_NULL};
