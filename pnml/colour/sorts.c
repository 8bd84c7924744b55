#include "pnml/colour/sorts.h"

#include "base/text.h"

#include <inttypes.h>
#include <stdckdint.h>

// NOLINTBEGIN(misc-no-recursion): bounded by PNC_DEEPEST_TERM

#define FAULT(sorts, ast_node, ...)                                                                \
    pnc_fail_at_ast_node((sorts)->context, (sorts)->syntax, ast_node, __VA_ARGS__)
#define LARGEST_SORT (UINT64_C(1) << 61)

/* Finds or adds the sort that `build` describes. A new one is all zero but for its word. */
static bool intern_sort(pnc_sorts *s, pnc_word word, const void *build, size_t size,
                        uint32_t *sort) {
    pnc_bytes key = {0};
    const bool ok =
        pnc_append_bytes(s->context, &key, &word, sizeof word) &&
        pnc_append_bytes(s->context, &key, build, size) &&
        pnc_strings_add(s->context, &s->builds, key.items, key.count, sort) &&
        (*sort < s->sorts.count || PNC_PUSH(s->context, s->sorts, (pnc_sort){.word = word}));
    pnc_free(key.items);
    return ok;
}

static bool declare_name(pnc_sorts *s, pnc_id_space space, uint32_t ast_node) {
    const char *id = pnc_get_ast_node_text(s->syntax, ast_node, 0);
    pnc_indices *declared = &s->declared[space];
    uint32_t index = 0;
    if (!pnc_strings_add(s->context, &s->ids[space], id, strlen(id), &index))
        return false;
    return index < declared->count
               ? FAULT(s, ast_node, "has the id '%.200s', which is already used on line %u", id,
                       s->syntax->phrases.items[declared->items[index]].line)
               : PNC_PUSH(s->context, *declared, ast_node);
}

bool pnc_sorts_start(pnc_sorts *s) {
    uint32_t sort = 0;
    if (!PNC_NEW(s->context, s->meanings, s->syntax->phrases.count) ||
        !intern_sort(s, PNC_W_DOT, "", 0, &sort) || !intern_sort(s, PNC_W_BOOL, "", 0, &sort))
        return false;
    s->sorts.items[PNC_DOT_SORT] = (pnc_sort){.word = PNC_W_DOT, .size = 1, .name = "dot"};
    s->sorts.items[PNC_BOOL_SORT] = (pnc_sort){.word = PNC_W_BOOL, .size = 2, .name = "bool"};
    for (uint32_t i = 0; i < s->syntax->phrases.count; i++) {
        const pnc_word word = pnc_get_keyword(s->syntax, i);
        if (word >= PNC_W_NAMED_SORT && word <= PNC_W_CONSTANT &&
            !declare_name(s,
                          word <= PNC_W_PARTITION              ? PNC_SORT_IDS
                          : word == PNC_W_VARIABLE_DECLARATION ? PNC_VARIABLE_IDS
                                                               : PNC_OPERATOR_IDS,
                          i))
            return false;
    }
    return true;
}

/* TAPAAL uses the id "dot" for that sort and for its constant, and may declare neither. */
static bool is_plain_dot(const pnc_sorts *s, pnc_id_space space, uint32_t user) {
    return strcmp(pnc_get_ast_node_text(s->syntax, user, 0), "dot") == 0 &&
           pnc_strings_find(&s->ids[space], "dot", strlen("dot")) == PNC_NONE;
}

bool pnc_find_declaration(const pnc_sorts *s, pnc_id_space space, uint32_t user,
                          uint32_t *ast_node) {
    static const char *const nouns[] = {"sort", "constant or operator", "variable"};
    const char *id = pnc_get_ast_node_text(s->syntax, user, 0);
    const uint32_t index = pnc_strings_find(&s->ids[space], id, strlen(id));
    *ast_node = index == PNC_NONE ? user : s->declared[space].items[index];
    return index != PNC_NONE || (space != PNC_VARIABLE_IDS && is_plain_dot(s, space, user)) ||
           FAULT(s, user, "names the %s '%.200s', which is not declared", nouns[space], id);
}

static bool read_integer(const pnc_sorts *s, uint32_t ast_node, size_t attribute, int64_t *value) {
    const char *text = pnc_get_ast_node_text(s->syntax, ast_node, attribute);
    size_t length = strlen(text);
    pnc_int number = {0};
    pnc_trim_whitespace(&text, &length);
    const bool ok = length <= 18 && pnc_int_parse(&number, text, length);
    *value = ok ? pnc_int_get_small(number) : 0;
    return ok || FAULT(s, ast_node, "has '%.60s' as its %s, not an integer of at most 18 digits",
                       text, s->syntax->phrases.items[ast_node].construct->attributes[attribute]);
}

static bool make_range(pnc_sorts *s, uint32_t ast_node, uint32_t *sort) {
    int64_t ends[2] = {0};
    if (!read_integer(s, ast_node, 0, &ends[0]) || !read_integer(s, ast_node, 1, &ends[1]))
        return false;
    if (ends[0] > ends[1])
        return FAULT(s, ast_node, "ends before it starts");
    if (!intern_sort(s, PNC_W_RANGE, ends, sizeof ends, sort))
        return false;
    s->sorts.items[*sort].start = ends[0];
    s->sorts.items[*sort].size = (uint64_t)(ends[1] - ends[0]) + 1;
    return true;
}

/* An enumeration or a partition, whose members are all its children but `except`. */
static bool make_list(pnc_sorts *s, uint32_t ast_node, uint32_t except, pnc_word member,
                      uint32_t *sort) {
    const pnc_syntax *syntax = s->syntax;
    const uint32_t parent = syntax->phrases.items[ast_node].parent;
    pnc_strings names = {0};
    uint32_t index = 0;
    if (!intern_sort(s, pnc_get_keyword(syntax, ast_node), &ast_node, sizeof ast_node, sort))
        return false;
    pnc_sort *list = &s->sorts.items[*sort];
    bool ok = true;
    PNC_EACH_CHILD (i, syntax, ast_node) {
        if (!ok || i == except)
            continue;
        const char *name = pnc_get_ast_node_text(syntax, i, 1);
        ok = (pnc_get_keyword(syntax, i) == member ||
              FAULT(s, i, "cannot stand in <%s>",
                    syntax->phrases.items[ast_node].construct->name)) &&
             PNC_PUSH(s->context, list->parts, i) &&
             pnc_strings_add(s->context, &names, name, strlen(name), &index);
        /* TAPAAL gives each constant the name of its sort. */
        list->by_id |= !*name || index != list->size ||
                       strcmp(name, pnc_get_ast_node_text(syntax, parent, 1)) == 0;
        s->meanings[i] = (uint32_t)++list->size;
    }
    pnc_strings_free(&names);
    return ok;
}

static bool assign_part(pnc_sorts *s, uint32_t partition, uint32_t element, uint32_t member) {
    const uint32_t base = s->sorts.items[partition].base;
    uint32_t sort = base;
    uint64_t colour = 0;
    if (!pnc_find_constant(s, member, &sort, &colour))
        return false;
    uint32_t *get_part = s->sorts.items[partition].get_part;
    if (sort != base || get_part[colour] != PNC_NONE)
        return FAULT(s, member, "%s",
                     sort != base ? "is not of the sort that its partition divides"
                                  : "stands twice in its partition");
    get_part[colour] = s->meanings[element] - 1;
    return true;
}

static bool make_partition(pnc_sorts *s, uint32_t ast_node, uint32_t *sort) {
    const pnc_syntax *syntax = s->syntax;
    uint32_t base = 0, divided = ast_node + 1;
    uint64_t members = 0;
    PNC_EACH_CHILD (child, syntax, ast_node)
        divided = pnc_get_keyword(syntax, divided) == PNC_W_PARTITION_ELEMENT ? child : divided;
    if (!pnc_get_sort(s, divided, &base) ||
        !make_list(s, ast_node, divided, PNC_W_PARTITION_ELEMENT, sort))
        return false;
    const pnc_indices elements = s->sorts.items[*sort].parts;
    for (size_t i = 0; i < elements.count; i++)
        members += pnc_count_children(syntax, elements.items[i]);
    if (members != s->sorts.items[base].size)
        return FAULT(s, ast_node, "lists %" PRIu64 " colours of a sort that has %" PRIu64, members,
                     s->sorts.items[base].size);
    s->sorts.items[*sort].base = base;
    if (!PNC_NEW(s->context, s->sorts.items[*sort].get_part, members))
        return false;
    memset(s->sorts.items[*sort].get_part, 0xFF, members * sizeof(uint32_t));
    for (size_t i = 0; i < elements.count; i++)
        PNC_EACH_CHILD (member, syntax, elements.items[i])
            if (!assign_part(s, *sort, elements.items[i], pnc_unwrap_term(syntax, member)))
                return false;
    return true;
}

bool pnc_make_product_sort(pnc_sorts *s, uint32_t ast_node, const pnc_indices *parts,
                           uint32_t *sort) {
    uint64_t size = 1;
    *sort = parts->count ? parts->items[0] : PNC_DOT_SORT;
    if (parts->count < 2)
        return true;
    for (size_t i = 0; i < parts->count; i++)
        if (ckd_mul(&size, size, s->sorts.items[parts->items[i]].size) || size > LARGEST_SORT)
            return PNC_FAIL(s->context, PNC_LIMIT, s->syntax->phrases.items[ast_node].line,
                            "a product has more than 2^61 colours");
    if (!intern_sort(s, PNC_W_PRODUCT, parts->items, parts->count * sizeof *parts->items, sort))
        return false;
    pnc_sort *product = &s->sorts.items[*sort];
    product->size = size;
    while (product->parts.count < parts->count)
        if (!PNC_PUSH(s->context, product->parts, parts->items[product->parts.count]))
            return false;
    return true;
}

static bool make_product(pnc_sorts *s, uint32_t ast_node, uint32_t *sort) {
    PNC_SCOPED(pnc_free_at) pnc_indices parts = {0};
    PNC_EACH_CHILD (child, s->syntax, ast_node)
        if (!pnc_get_sort(s, child, sort) || !PNC_PUSH(s->context, parts, *sort))
            return false;
    return pnc_make_product_sort(s, ast_node, &parts, sort);
}

static bool make_sort(pnc_sorts *s, uint32_t ast_node, uint32_t *sort) {
    const pnc_word word = pnc_get_keyword(s->syntax, ast_node);
    uint32_t declared = 0;
    *sort = word == PNC_W_BOOL ? PNC_BOOL_SORT : PNC_DOT_SORT;
    switch (word) {
    case PNC_W_DOT:
    case PNC_W_BOOL:
        return true;
    case PNC_W_USER_SORT:
        return pnc_find_declaration(s, PNC_SORT_IDS, ast_node, &declared) &&
               (declared == ast_node || pnc_get_sort(s, declared, sort));
    case PNC_W_NAMED_SORT:
        return pnc_get_sort(s, ast_node + 1, sort);
    case PNC_W_FINITE:
    case PNC_W_CYCLIC:
        return make_list(s, ast_node, PNC_NONE, PNC_W_CONSTANT, sort);
    case PNC_W_RANGE:
        return make_range(s, ast_node, sort);
    case PNC_W_PRODUCT:
        return make_product(s, ast_node, sort);
    case PNC_W_PARTITION:
        return make_partition(s, ast_node, sort);
    default:
        if (word < PNC_W_MULTISET_SORT || word > PNC_W_POSITIVE)
            return FAULT(s, ast_node, "stands where a sort is needed");
        pnc_set_error(s->context, PNC_UNSUPPORTED, s->syntax->phrases.items[ast_node].line,
                      "<%s> has infinitely many colours, so the net cannot be unfolded",
                      s->syntax->phrases.items[ast_node].construct->name);
        s->context->error.features = PNC_COLOURED;
        return false;
    }
}

bool pnc_get_sort(pnc_sorts *s, uint32_t ast_node, uint32_t *sort) {
    ast_node = pnc_unwrap_term(s->syntax, ast_node);
    const pnc_word word = pnc_get_keyword(s->syntax, ast_node);
    const bool is_named = word == PNC_W_NAMED_SORT || word == PNC_W_PARTITION;
    if (s->meanings[ast_node] == PNC_NONE)
        return FAULT(s, ast_node, "is defined by itself");
    if (s->meanings[ast_node] && (is_named || word >= PNC_W_USER_SORT)) {
        *sort = s->meanings[ast_node] - 1;
        return true;
    }
    if (++s->depth > PNC_DEEPEST_TERM)
        return PNC_FAIL(s->context, PNC_LIMIT, s->syntax->phrases.items[ast_node].line,
                        "sorts nest more than %d deep", PNC_DEEPEST_TERM);
    s->meanings[ast_node] = PNC_NONE;
    if (!make_sort(s, ast_node, sort))
        return false;
    s->depth--;
    s->meanings[ast_node] = *sort + 1;
    if (is_named && !s->sorts.items[*sort].name)
        s->sorts.items[*sort].name = pnc_get_ast_node_text(s->syntax, ast_node, 0);
    return true;
}

static bool has_integer(const pnc_sort *sort, int64_t value) {
    return sort->word == PNC_W_RANGE && value >= sort->start &&
           (uint64_t)(value - sort->start) < sort->size;
}

static bool get_range_constant(pnc_sorts *s, uint32_t ast_node, uint32_t *sort, uint64_t *colour) {
    uint32_t own = 0;
    int64_t value = 0;
    if (!read_integer(s, ast_node, 0, &value) || !pnc_get_sort(s, ast_node + 1, &own))
        return false;
    if (!has_integer(&s->sorts.items[own], value))
        return FAULT(s, ast_node, "has the value %" PRId64 ", which is not in its range", value);
    if (*sort == PNC_NONE || !has_integer(&s->sorts.items[*sort], value))
        *sort = own;
    *colour = (uint64_t)(value - s->sorts.items[*sort].start);
    return true;
}

bool pnc_find_constant(pnc_sorts *s, uint32_t ast_node, uint32_t *sort, uint64_t *colour) {
    const char *text = pnc_get_ast_node_text(s->syntax, ast_node, 0);
    uint32_t declared = ast_node;
    *colour = 0;
    if (pnc_get_keyword(s->syntax, ast_node) == PNC_W_USER_OPERATOR &&
        (!pnc_find_declaration(s, PNC_OPERATOR_IDS, ast_node, &declared) ||
         (pnc_count_children(s->syntax, ast_node) &&
          !FAULT(s, ast_node, "gives operands to the constant '%.200s'", text))))
        return false;
    const uint32_t parent = s->syntax->phrases.items[declared].parent;
    switch (pnc_get_keyword(s->syntax, declared)) {
    case PNC_W_USER_OPERATOR:
    case PNC_W_DOT_CONSTANT:
        *sort = PNC_DOT_SORT;
        return true;
    case PNC_W_BOOL_CONSTANT:
        *sort = PNC_BOOL_SORT;
        *colour = strcmp(text, "true") == 0 || strcmp(text, "1") == 0;
        return *colour || strcmp(text, "false") == 0 || strcmp(text, "0") == 0 ||
               FAULT(s, ast_node, "is '%.60s', not true or false", text);
    case PNC_W_RANGE_CONSTANT:
        return get_range_constant(s, ast_node, sort, colour);
    case PNC_W_CONSTANT:
    case PNC_W_PARTITION_ELEMENT:
        if (!pnc_get_sort(s, parent, sort))
            return false;
        *colour = s->meanings[declared] - 1;
        return *colour < s->sorts.items[*sort].parts.count ||
               FAULT(s, declared, "stands outside an enumeration or a partition");
    default:
        return FAULT(s, ast_node, "stands where a constant is needed");
    }
}

static bool format_integer(pnc_context *context, int64_t value, pnc_bytes *text) {
    char digits[24], *const end = digits + sizeof digits, *at = end;
    for (uint64_t rest = (uint64_t)llabs(value); rest || at == end; rest /= 10)
        *--at = (char)('0' + rest % 10);
    if (value < 0)
        *--at = '-';
    return pnc_append_bytes(context, text, at, (size_t)(end - at));
}

bool pnc_format_colour(const pnc_sorts *s, uint32_t index, uint64_t colour, const char *separator,
                       pnc_bytes *text) {
    const pnc_sort *sort = &s->sorts.items[index];
    if (sort->word == PNC_W_RANGE)
        return format_integer(s->context, sort->start + (int64_t)colour, text);
    if (sort->word != PNC_W_PRODUCT) {
        const char *word =
            index == PNC_DOT_SORT ? "dot"
            : index == PNC_BOOL_SORT
                ? colour ? "true" : "false"
                : pnc_get_ast_node_text(s->syntax, sort->parts.items[colour], !sort->by_id);
        return pnc_append_bytes(s->context, text, word, strlen(word));
    }
    uint64_t unit = sort->size;
    bool ok = pnc_charge_work(s->context, sort->parts.count);
    for (size_t i = 0; ok && i < sort->parts.count; i++) {
        unit /= s->sorts.items[sort->parts.items[i]].size;
        ok = pnc_append_bytes(s->context, text, separator, i > 0) &&
             pnc_format_colour(s, sort->parts.items[i], colour / unit, separator, text) &&
             (text->count <= s->context->limits[PNC_MAX_ID] ||
              PNC_FAIL(s->context, PNC_LIMIT, 0,
                       "a colour is too long for an id; --max-id raises the limit"));
        colour %= unit;
    }
    return ok;
}

// NOLINTEND(misc-no-recursion)

void pnc_sorts_free(pnc_sorts *s) {
    for (size_t i = 0; i < s->sorts.count; i++) {
        pnc_free(s->sorts.items[i].parts.items);
        pnc_free(s->sorts.items[i].get_part);
    }
    for (size_t i = 0; i < PNC_LENGTH(s->ids); i++) {
        pnc_strings_free(&s->ids[i]);
        pnc_free(s->declared[i].items);
    }
    pnc_free(s->sorts.items);
    pnc_strings_free(&s->builds);
    pnc_free(s->meanings);
}
