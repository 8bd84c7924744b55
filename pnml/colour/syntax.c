#include "pnml/colour/syntax.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>

#define MANY UINT32_MAX

/* The contest's files give <and>, <add> and <subtract> any number of operands, and <numberof> none
 * or several after its number. */
static const pnc_construct constructs[] = {
    {"subterm", PNC_W_SUBTERM, 1, 1, 0, {0}},
    {"feconstant", PNC_W_CONSTANT, 0, 0, 0, {"id", "name"}},
    {"structure", PNC_W_STRUCTURE, 1, 1, 0, {0}},
    {"def", PNC_W_DEF, 1, 1, 0, {0}},
    {"declarations", PNC_W_DECLARATIONS, 0, MANY, 0, {0}},
    {"parameter", PNC_W_PARAMETER, 0, MANY, 0, {0}},
    {"namedsort", PNC_W_NAMED_SORT, 1, 1, 0, {"id", "name"}},
    {"partition", PNC_W_PARTITION, 2, MANY, 0, {"id", "name"}},
    {"variabledecl", PNC_W_VARIABLE_DECLARATION, 1, 1, 0, {"id", "name"}},
    {"namedoperator", PNC_W_NAMED_OPERATOR, 1, 2, 0, {"id"}},
    {"partitionelement", PNC_W_PARTITION_ELEMENT, 1, MANY, 0, {"id", "name"}},
    {"usersort", PNC_W_USER_SORT, 0, 0, 0, {"declaration"}},
    {"dot", PNC_W_DOT, 0, 0, 0, {0}},
    {"bool", PNC_W_BOOL, 0, 0, 0, {0}},
    {"finiteenumeration", PNC_W_FINITE, 1, MANY, 0, {0}},
    {"cyclicenumeration", PNC_W_CYCLIC, 1, MANY, 0, {0}},
    {"finiteintrange", PNC_W_RANGE, 0, 0, 0, {"start", "end"}},
    {"productsort", PNC_W_PRODUCT, 0, MANY, 0, {0}},
    {"multisetsort", PNC_W_MULTISET_SORT, 1, 1, 0, {0}},
    {"integer", PNC_W_INTEGER, 0, 0, 0, {0}},
    {"natural", PNC_W_NATURAL, 0, 0, 0, {0}},
    {"positive", PNC_W_POSITIVE, 0, 0, 0, {0}},
    {"variable", PNC_W_VARIABLE, 0, 0, 0, {"refvariable"}},
    {"useroperator", PNC_W_USER_OPERATOR, 0, MANY, 0, {"declaration"}},
    {"dotconstant", PNC_W_DOT_CONSTANT, 0, 0, 0, {0}},
    {"booleanconstant", PNC_W_BOOL_CONSTANT, 0, 0, 0, {"value"}},
    {"finiteintrangeconstant", PNC_W_RANGE_CONSTANT, 1, 1, 0, {"value"}},
    {"tuple", PNC_W_TUPLE, 0, MANY, 0, {0}},
    {"successor", PNC_W_SUCCESSOR, 1, 1, 0, {0}},
    {"predecessor", PNC_W_PREDECESSOR, 1, 1, 0, {0}},
    {"partitionelementof", PNC_W_PART_OF, 1, 1, 0, {"refpartition"}},
    {"and", PNC_W_AND, 1, MANY, 0, {0}},
    {"or", PNC_W_OR, 1, MANY, 0, {0}},
    {"not", PNC_W_NOT, 1, 1, 0, {0}},
    {"imply", PNC_W_IMPLY, 2, 2, 0, {0}},
    {"equality", PNC_W_COMPARISON, 2, MANY, PNC_SAME, {0}},
    {"inequality", PNC_W_COMPARISON, 2, 2, PNC_LESS | PNC_MORE, {0}},
    {"lessthan", PNC_W_COMPARISON, 2, 2, PNC_LESS, {0}},
    {"lessthanorequal", PNC_W_COMPARISON, 2, 2, PNC_LESS | PNC_SAME, {0}},
    {"greaterthan", PNC_W_COMPARISON, 2, 2, PNC_MORE, {0}},
    {"greaterthanorequal", PNC_W_COMPARISON, 2, 2, PNC_MORE | PNC_SAME, {0}},
    {"ltp", PNC_W_COMPARISON, 2, 2, PNC_LESS, {0}},
    {"gtp", PNC_W_COMPARISON, 2, 2, PNC_MORE, {0}},
    {"lt", PNC_W_COMPARISON, 2, 2, PNC_LESS, {0}},
    {"leq", PNC_W_COMPARISON, 2, 2, PNC_LESS | PNC_SAME, {0}},
    {"gt", PNC_W_COMPARISON, 2, 2, PNC_MORE, {0}},
    {"geq", PNC_W_COMPARISON, 2, 2, PNC_MORE | PNC_SAME, {0}},
    {"contains", PNC_W_CONTAINS, 2, 2, 0, {0}},
    {"numberconstant", PNC_W_NUMBER, 0, 1, 0, {"value"}},
    {"addition", PNC_W_PLUS, 2, MANY, 0, {0}},
    {"subtraction", PNC_W_MINUS, 2, 2, 0, {0}},
    {"mult", PNC_W_TIMES, 2, MANY, 0, {0}},
    {"div", PNC_W_DIV, 2, 2, 0, {0}},
    {"mod", PNC_W_MOD, 2, 2, 0, {0}},
    {"cardinality", PNC_W_CARDINALITY, 1, 1, 0, {0}},
    {"cardinalityof", PNC_W_CARDINALITY_OF, 2, 2, 0, {0}},
    {"all", PNC_W_ALL, 1, 1, 0, {0}},
    {"empty", PNC_W_EMPTY, 1, 1, 0, {0}},
    {"numberof", PNC_W_NUMBER_OF, 1, MANY, 0, {0}},
    {"scalarproduct", PNC_W_NUMBER_OF, 2, 2, 0, {0}},
    {"add", PNC_W_ADD, 1, MANY, 0, {0}},
    {"subtract", PNC_W_SUBTRACT, 2, MANY, 0, {0}},
};

const pnc_construct *pnc_find_construct(const char *name) {
    for (size_t i = 0; i < PNC_LENGTH(constructs); i++)
        if ((*name | ' ') == *constructs[i].name &&
            pnc_equals_ignoring_case(name, constructs[i].name))
            return &constructs[i];
    return nullptr;
}

uint32_t pnc_count_children(const pnc_syntax *syntax, uint32_t ast_node) {
    uint32_t count = 0;
    PNC_EACH_CHILD (child, syntax, ast_node)
        count++;
    return count;
}

uint32_t pnc_unwrap_term(const pnc_syntax *syntax, uint32_t ast_node) {
    while (pnc_get_keyword(syntax, ast_node) <= PNC_W_DEF)
        ast_node++;
    return ast_node;
}

bool pnc_fail_at_ast_node(pnc_context *context, const pnc_syntax *syntax, uint32_t ast_node,
                          const char *format, ...) {
    const pnc_ast_node *at = &syntax->phrases.items[ast_node];
    char cause[sizeof context->error.message];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return PNC_FAIL(context, PNC_MALFORMED, at->line, "<%s> %s", at->construct->name, cause);
}

bool pnc_syntax_check(pnc_context *context, const pnc_syntax *syntax) {
    for (uint32_t i = 0; i < syntax->phrases.count; i++) {
        const pnc_construct *construct = syntax->phrases.items[i].construct;
        const uint32_t children = pnc_count_children(syntax, i);
        const bool few = children < construct->min;
        if (few || children > construct->max)
            return pnc_fail_at_ast_node(context, syntax, i, "holds %u elements, but takes at %s %u",
                                        children, few ? "least" : "most",
                                        few ? construct->min : construct->max);
        if (construct->attributes[0] && !*pnc_get_ast_node_text(syntax, i, 0))
            return pnc_fail_at_ast_node(context, syntax, i, "has no %s", construct->attributes[0]);
    }
    return true;
}

void pnc_syntax_free(pnc_syntax *syntax) {
    pnc_free(syntax->phrases.items);
    pnc_strings_free(&syntax->texts);
    pnc_free(syntax->labels.items);
}
