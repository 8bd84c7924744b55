/* The long names form a trie of words. A name keeps the words at which it parts from others, and
 * then, in order, as many as fit of those that are neither common nor repeated. */
#include "net/util/naming.h"

#include "base/text.h"
#include "net/util/layout.h"

#include <stdio.h>

static constexpr int WIDEST = 52;
static constexpr int ALWAYS_WHOLE = 32;
static constexpr int MAX_WORD = 24;

static const char separators[] = " _:.#/,*|+-";

typedef struct {
    const char *text;
    size_t length, with_separators;
    uint32_t word, prefix; /* numbers in `words` and `prefixes` */
    bool is_kept;
} piece;

typedef struct {
    uint32_t names, last; /* how many have it, and 1 + the last node that was seen to */
} tally;

typedef struct {
    pnc_strings keys;
    PNC_ARRAY(tally) tallies;
} counter;

typedef struct {
    pnc_context *context;
    const pnc_net *net;
    counter words, prefixes;
    uint32_t long_names;
    PNC_ARRAY(piece) pieces; /* of the name at hand */
    pnc_bytes text;
} shortener;

static const char *get_label(const pnc_net *net, uint32_t node) {
    return node < net->places ? pnc_get_label(net, PNC_PLACE, node)
                              : pnc_get_label(net, PNC_TRANSITION, node - net->places);
}

static bool is_long(const char *name) {
    return pnc_get_text_width(name, strlen(name)) > WIDEST;
}

static bool find_name(pnc_context *context, counter *c, const void *key, size_t length,
                      uint32_t *index) {
    return pnc_strings_add(context, &c->keys, key, length, index) &&
           (*index < c->tallies.count || PNC_PUSH(context, c->tallies, (tally){0}));
}

static size_t get_word_length(const char *text) {
    char start[2 * MAX_WORD + 1] = "";
    size_t length = 0;
    for (; length < sizeof start - 1 && !strchr(separators, text[length]); length++)
        start[length] = text[length];
    while ((text[length] & 0xC0) == 0x80 && length)
        start[--length] = '\0';
    return length <= MAX_WORD ? length : pnc_get_line_length(start, 1, separators);
}

static bool split_words(shortener *s, uint32_t node) {
    uint32_t path[2] = {PNC_NONE - (node < s->net->places), 0};
    s->pieces.count = 0;
    for (const char *text = get_label(s->net, node); *text;) {
        piece p = {.text = text, .length = get_word_length(text)};
        p.with_separators = p.length + strspn(text + p.length, separators);
        p.with_separators += !p.with_separators;
        text += p.with_separators;
        if (!find_name(s->context, &s->words, p.text, p.length, &p.word))
            return false;
        path[1] = p.word;
        if (!find_name(s->context, &s->prefixes, path, sizeof path, &p.prefix) ||
            !PNC_PUSH(s->context, s->pieces, p) || !pnc_charge_work(s->context, 32))
            return false;
        path[0] = p.prefix;
    }
    return true;
}

static void count(tally *t, uint32_t node) {
    t->names += t->last != node + 1;
    t->last = node + 1;
}

static bool is_common(const shortener *s, const counter *c, uint32_t index) {
    return s->long_names > 3 && 3 * c->tallies.items[index].names > 2 * s->long_names;
}

static bool keep(piece *p, size_t *width) {
    const size_t own = pnc_get_text_width(p->text, p->length) + 1;
    p->is_kept = *width + own <= WIDEST;
    *width += p->is_kept ? own : 0;
    return p->is_kept;
}

/* `mark` is new to the words' tallies, and goes to those that are kept. */
static void choose_pieces(shortener *s, uint32_t mark) {
    const tally *prefixes = s->prefixes.tallies.items;
    piece *pieces = s->pieces.items;
    size_t width = 0;
    for (size_t i = s->pieces.count; i--;) {
        const uint32_t own = prefixes[pieces[i].prefix].names;
        if (i ? own < prefixes[pieces[i - 1].prefix].names &&
                    !is_common(s, &s->prefixes, pieces[i].prefix)
              : pieces[i].length > 1 && !is_common(s, &s->words, pieces[i].word))
            (void)keep(&pieces[i], &width);
    }
    bool has_capacity = true;
    for (piece *p = pieces; p < pieces + s->pieces.count; p++) {
        tally *word = &s->words.tallies.items[p->word];
        if (has_capacity && !p->is_kept && p->length > (p == pieces) && word->last != mark &&
            !is_common(s, &s->words, p->word))
            has_capacity = keep(p, &width);
        word->last = p->is_kept ? mark : word->last;
    }
}

/* Of the name that has been split. */
static bool is_mostly_common(const shortener *s) {
    size_t common = 0;
    for (size_t i = 0; i < s->pieces.count; i++)
        common += is_common(s, &s->words, s->pieces.items[i].word);
    return 3 * common > 2 * s->pieces.count && common < s->pieces.count;
}

static bool shorten_names(shortener *s, uint32_t node) {
    const char *label = get_label(s->net, node);
    bool ok = split_words(s, node);
    if (!ok || (!is_long(label) && !is_mostly_common(s)))
        return ok && pnc_append_bytes(s->context, &s->text, label, strlen(label));
    const piece *last = nullptr;
    choose_pieces(s, PNC_NONE - node);
    for (const piece *p = s->pieces.items; ok && p < s->pieces.items + s->pieces.count; p++) {
        if (!p->is_kept)
            continue;
        const char *between = !last ? "" : last + 1 == p ? last->text + last->length : "… ";
        const size_t separators_kept = last && last->with_separators - last->length > 1
                                           ? 2
                                           : last && last->with_separators > last->length;
        ok = pnc_append_bytes(s->context, &s->text, between,
                              last && last + 1 == p ? separators_kept : strlen(between)) &&
             pnc_append_bytes(s->context, &s->text, p->text, p->length);
        last = p;
    }
    return ok && ((last && !last->text[last->with_separators]) ||
                  pnc_append_bytes(s->context, &s->text, "…", strlen("…")));
}

static bool count_long_names(shortener *s) {
    bool ok = true;
    for (uint32_t node = 0; ok && node < s->net->places + s->net->transitions; node++) {
        if (!is_long(get_label(s->net, node)))
            continue;
        s->long_names++;
        ok = split_words(s, node);
        for (size_t i = 0; ok && i < s->pieces.count; i++) {
            count(&s->words.tallies.items[s->pieces.items[i].word], node);
            count(&s->prefixes.tallies.items[s->pieces.items[i].prefix], node);
        }
    }
    return ok;
}

/* `plain` counts the texts before any got a number or an id. */
static bool add_distinct(shortener *s, const counter *plain, uint32_t index, uint32_t node,
                         bool brief, pnc_strings *texts) {
    const size_t before = texts->ends.count;
    tally *t = &plain->tallies.items[index];
    uint32_t added = 0;
    s->text.count = 0;
    if (!pnc_append_bytes(s->context, &s->text, pnc_get_string(&plain->keys, index),
                          pnc_get_string_length(&plain->keys, index)))
        return false;
    for (bool suffix = t->names > 1; texts->ends.count == before; suffix = true) {
        const char *id = pnc_get_string(&s->net->ids, pnc_get_node(s->net, node)->id);
        char number[16];
        (void)snprintf(number, sizeof number, " #%u", ++t->last);
        if (suffix && brief) {
            if (!pnc_append_bytes(s->context, &s->text, number, strlen(number)))
                return false;
        } else if (suffix && (!pnc_append_bytes(s->context, &s->text, " (", 2) ||
                              !pnc_append_bytes(s->context, &s->text, id, strlen(id)) ||
                              !pnc_append_bytes(s->context, &s->text, ")", 1)))
            return false;
        if (!pnc_strings_add(s->context, texts, s->text.items, s->text.count, &added))
            return false;
    }
    return true;
}

static void free_counter(counter *c) {
    pnc_strings_free(&c->keys);
    pnc_free(c->tallies.items);
}

static bool name_nodes(shortener *s, uint32_t first, uint32_t nodes, bool brief,
                       pnc_strings *texts) {
    counter plain = {0};
    uint32_t *indices = nullptr;
    bool ok = PNC_NEW(s->context, indices, nodes);
    for (uint32_t i = 0; ok && i < nodes; i++) {
        const char *label = get_label(s->net, first + i);
        s->text.count = 0;
        ok = (brief && strlen(label) > ALWAYS_WHOLE
                  ? shorten_names(s, first + i)
                  : pnc_append_bytes(s->context, &s->text, label, strlen(label))) &&
             find_name(s->context, &plain, s->text.items, s->text.count, &indices[i]) &&
             pnc_charge_work(s->context, 32);
        if (ok)
            plain.tallies.items[indices[i]].names++;
    }
    for (uint32_t i = 0; ok && i < nodes; i++)
        ok = add_distinct(s, &plain, indices[i], first + i, brief, texts);
    free_counter(&plain);
    pnc_free(indices);
    return ok;
}

static bool name_by_ids(pnc_context *context, const pnc_net *net, pnc_names *names) {
    bool ok = true;
    for (uint32_t i = 0; ok && i < net->places + net->transitions; i++) {
        const char *id = pnc_get_string(&net->ids, pnc_get_node(net, i)->id);
        ok = pnc_strings_add(context, &names->texts[i >= net->places], id, strlen(id),
                             &(uint32_t){0});
    }
    return ok;
}

bool pnc_names_init(pnc_context *context, const pnc_net *net, pnc_naming naming, pnc_names *names) {
    const bool brief = naming == PNC_BRIEF_NAMES;
    shortener s = {.context = context, .net = net};
    names->net = net;
    if (naming == PNC_IDS_AS_NAMES)
        return name_by_ids(context, net, names);
    const bool ok = (!brief || count_long_names(&s)) &&
                    name_nodes(&s, 0, net->places, brief, &names->texts[0]) &&
                    name_nodes(&s, net->places, net->transitions, brief, &names->texts[1]);
    free_counter(&s.words);
    free_counter(&s.prefixes);
    pnc_free(s.pieces.items);
    pnc_free(s.text.items);
    return ok;
}

void pnc_names_free(pnc_names *names) {
    pnc_strings_free(&names->texts[0]);
    pnc_strings_free(&names->texts[1]);
}
