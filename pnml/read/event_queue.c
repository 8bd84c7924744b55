/* The threads pass a ring of slots round. A slot goes out with input and comes back with the events
 * that the parser found while it read that input. How far the reading is ahead thus never depends
 * on timing. */
#include "pnml/read/event_queue.h"

#include "base/thread.h"

#include <libxml/SAX2.h>
#include <pthread.h>
#include <string.h>

/* A thread is woken only for a BATCH of slots. A file of bare arcs has five bytes of events for
 * each of its own. All slots fit one huge page. */
static constexpr int SLOTS = 17;
static constexpr int BATCH = 8;
static constexpr int INPUT_SIZE = 1 << 14;
static constexpr int EVENTS_SIZE = 6 * INPUT_SIZE;
static constexpr int ATTRIBUTE_FIELDS = 5;

typedef enum { START, END, TEXT, COMMENT, ENTITY, FAULT } event_kind;

/* What follows it is padded to a multiple of its size. */
typedef struct {
    uint32_t kind : 3, size : 29;
    int line;
} event;

/* The attributes' values follow, and their fields hold offsets until they are replayed. */
typedef struct {
    const xmlChar *name, *prefix, *uri;
    int namespaces, count;

    union {
        const xmlChar *text;
        size_t offset;
    } fields[];
} start_tag;

typedef struct {
    size_t size, used;
    int names;
    char *events; /* `usual_events`, unless they were too many */
    alignas(start_tag) char usual_events[EVENTS_SIZE];
    char input[INPUT_SIZE];
} slot;

typedef struct {
    pnc_parse *parse;
    slot *slots;
    pthread_mutex_t lock; /* guards the next four */
    size_t filled, parsed, awaited;
    bool is_over;
    pthread_cond_t has_input, has_events;
    /* The parser's own */
    slot *current;
    xmlParserCtxtPtr parser;
    size_t taken, depth, text_depth; /* of the outermost open element with text, or 0 */
    bool lacks_memory;
    /* Events gather here first. Each small write to a line of the other core's would stall it. */
    char *events, *usual_events;
    size_t used, capacity;
} event_queue;

static size_t align_size(size_t size) {
    return (size + sizeof(event) - 1) / sizeof(event) * sizeof(event);
}

static bool enlarge_buffer(event_queue *r, size_t capacity) {
    const bool is_usual = r->events == r->usual_events;
    char *events = pnc_resize_block(nullptr, is_usual ? nullptr : r->events, r->used, capacity);
    if (!events)
        return false;
    r->events = is_usual ? memcpy(events, r->events, r->used) : events;
    r->capacity = capacity;
    return true;
}

static void deliver_slot(event_queue *r) {
    slot *s = r->current;
    if (r->events != r->usual_events)
        s->events = r->events;
    else
        memcpy(s->events, r->events, r->used);
    s->used = r->used;
    s->names = r->parser ? xmlDictSize(r->parser->dict) : 0;
    r->events = r->usual_events;
    r->capacity = EVENTS_SIZE;
    r->used = 0;
}

static void empty(slot *s) {
    if (s->events != s->usual_events)
        pnc_free(s->events);
    s->events = s->usual_events;
}

/* Storage for `size` bytes after a new event, or nullptr. */
static inline void *record_event(event_queue *r, event_kind kind, size_t size) {
    const size_t end = r->used + sizeof(event) + align_size(size);
    if (r->lacks_memory || (end > r->capacity && (size >> 29 || !enlarge_buffer(r, 2 * end)))) {
        r->lacks_memory = true;
        return nullptr;
    }
    event *added = (event *)(void *)(r->events + r->used);
    *added =
        (event){kind & 7U, size & 0x1FFFFFFFU, kind == END ? 0 : xmlSAX2GetLineNumber(r->parser)};
    r->used = end;
    return added + 1;
}

static void record_bytes(event_queue *r, event_kind kind, const void *bytes, size_t size) {
    void *capacity = record_event(r, kind, size);
    if (capacity)
        memcpy(capacity, bytes, size);
}

static void on_start(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int count,
                     int defaulted_count, const xmlChar **attributes) {
    event_queue *r = data;
    const size_t fields = ATTRIBUTE_FIELDS * (size_t)count;
    size_t offset = sizeof(start_tag) + fields * sizeof *attributes, size = offset;
    (void)namespaces, (void)defaulted_count;
    r->depth++;
    /* The byte after a value tells whether it was decoded, so it goes along. */
    for (size_t i = 0; i < fields; i += ATTRIBUTE_FIELDS)
        size += (size_t)(attributes[i + 4] - attributes[i + 3]) + 1;
    start_tag *tag = record_event(r, START, size);
    if (!tag)
        return;
    *tag = (start_tag){name, prefix, uri, namespace_count, count};
    for (size_t i = 0; i < fields; i += ATTRIBUTE_FIELDS) {
        const size_t length = (size_t)(attributes[i + 4] - attributes[i + 3]);
        memcpy(&tag->fields[i], &attributes[i], 3 * sizeof *attributes);
        memcpy((char *)tag + offset, attributes[i + 3], length + 1);
        tag->fields[i + 3].offset = offset;
        tag->fields[i + 4].offset = offset + length;
        offset += length + 1;
    }
}

static void on_end(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
    event_queue *r = data;
    (void)name, (void)prefix, (void)uri;
    if (r->text_depth == r->depth--)
        r->text_depth = 0;
    record_event(r, END, 0);
}

/* Eight bytes at a time: adding 0x5F sets the top bit of a byte above the space. */
static bool is_blank(const xmlChar *text, size_t length) {
    const uint64_t ones = UINT64_MAX / 0xFF;
    uint64_t word = 0, others = 0;
    for (; length >= sizeof word; text += sizeof word, length -= sizeof word) {
        memcpy(&word, text, sizeof word);
        others |= word | (word + 0x5F * ones);
    }
    while (length--)
        others |= (uint64_t)(*text++ > ' ') << 7;
    return !(others & 0x80 * ones);
}

/* The first in a slot is passed on in any case, as a sign of progress. */
static void on_text(void *data, const xmlChar *text, int length) {
    event_queue *r = data;
    if (!r->text_depth && !is_blank(text, (size_t)length))
        r->text_depth = r->depth;
    if (r->text_depth || !r->used)
        record_bytes(r, TEXT, text, (size_t)length);
}

static void on_comment(void *data, const xmlChar *text) {
    record_bytes(data, COMMENT, text ? (const char *)text : "", (size_t)xmlStrlen(text) + 1);
}

static void on_unparsed_entity(void *data, const xmlChar *name, const xmlChar *, const xmlChar *,
                               const xmlChar *) {
    record_bytes(data, ENTITY, name, (size_t)xmlStrlen(name) + 1);
    xmlStopParser(((event_queue *)data)->parser);
}

static void on_entity(void *data, const xmlChar *name, int type, const xmlChar *public_id,
                      const xmlChar *system_id,
                      xmlChar *content) { // NOLINT(readability-non-const-parameter): libxml2's type
    (void)type;
    on_unparsed_entity(data, name, public_id, system_id, content);
}

static void on_error(void *data, pnc_xml_error *error) {
    /* Before libxml2 2.13 these come with other `data`. */
    if (error->domain == XML_FROM_DTD || error->domain == XML_FROM_VALID ||
        error->domain == XML_FROM_NAMESPACE || !((event_queue *)data)->parser)
        return;
    const char *message = error->message ? error->message : "";
    xmlError *copy = record_event(data, FAULT, sizeof *copy + strlen(message) + 1);
    if (!copy)
        return;
    *copy = (xmlError){
        .domain = error->domain, .code = error->code, .level = error->level, .line = error->line};
    memcpy(copy + 1, message, strlen(message) + 1);
}

/* Hands the current slot back, if there is one, and waits for the next. False once all is over. */
static bool acquire_next_slot(event_queue *r, bool is_last) {
    if (r->current)
        deliver_slot(r);
    pthread_mutex_lock(&r->lock);
    r->parsed += r->current != nullptr;
    r->is_over |= is_last;
    if (r->parsed >= r->awaited || r->is_over)
        pthread_cond_signal(&r->has_events);
    while (r->parsed == r->filled && !r->is_over)
        pthread_cond_wait(&r->has_input, &r->lock);
    const bool goes_on = !r->is_over;
    r->current = goes_on ? &r->slots[r->parsed % SLOTS] : nullptr;
    pthread_mutex_unlock(&r->lock);
    r->taken = 0;
    return goes_on;
}

static int on_read(void *data, char *buffer, int capacity) {
    event_queue *r = data;
    if (r->current && r->current->size && r->taken == r->current->size)
        acquire_next_slot(r, false);
    if (!r->current || r->lacks_memory)
        return 0;
    const size_t left = r->current->size - r->taken,
                 size = left < (size_t)capacity ? left : (size_t)capacity;
    memcpy(buffer, r->current->input + r->taken, size);

    r->taken += size;
    return (int)size;
}

static void on_stray_error(void *data, pnc_xml_error *error) {
    *(bool *)data |= error->code == XML_ERR_NO_MEMORY;
}

pnc_error_handler pnc_catch_stray_errors(bool *lacks_memory) {
    const pnc_error_handler former = {xmlStructuredErrorContext, xmlStructuredError};
    xmlSetStructuredErrorFunc(lacks_memory, on_stray_error);
    return former;
}

static void *run_parser(void *data) {
    event_queue *r = data;
    pnc_parse *parse = r->parse;
    xmlSAXHandler sax = {.initialized = XML_SAX2_MAGIC,
                         .startElementNs = on_start,
                         .endElementNs = on_end,
                         .characters = on_text,
                         .ignorableWhitespace = on_text,
                         .cdataBlock = on_text,
                         .comment = on_comment,
                         .entityDecl = on_entity,
                         .unparsedEntityDecl = on_unparsed_entity,
                         .serror = on_error};
    if (acquire_next_slot(r, false)) {
        (void)pnc_catch_stray_errors(&r->lacks_memory);
        r->parser = xmlCreateIOParserCtxt(&sax, r, on_read, nullptr, r, XML_CHAR_ENCODING_NONE);
        r->lacks_memory |= !r->parser || !parse->prepare(parse->data, r->parser);
        parse->is_well_formed = !r->lacks_memory && xmlParseDocument(r->parser) == 0;
    }
    acquire_next_slot(r, true);
    return nullptr;
}

static void replay_start(const pnc_parse *parse, start_tag *tag) {
    for (size_t i = 0; i < ATTRIBUTE_FIELDS * (size_t)tag->count; i += ATTRIBUTE_FIELDS) {
        tag->fields[i + 3].text = (const xmlChar *)tag + tag->fields[i + 3].offset;
        tag->fields[i + 4].text = (const xmlChar *)tag + tag->fields[i + 4].offset;
    }
    parse->sax->startElementNs(parse->data, tag->name, tag->prefix, tag->uri, tag->namespaces,
                               nullptr, tag->count, 0, (const xmlChar **)(void *)tag->fields);
}

static void replay_events(const pnc_context *context, pnc_parse *parse, slot *s) {
    const xmlSAXHandler *sax = parse->sax;
    for (size_t at = 0; at < s->used && !pnc_is_stopped(context);) {
        event *e = (event *)(void *)(s->events + at);
        void *body = e + 1;
        at += sizeof *e + align_size(e->size);
        if (e->kind == END) {
            sax->endElementNs(parse->data, nullptr, nullptr, nullptr);
            continue;
        }
        parse->line = e->line;
        if (e->kind == START) {
            replay_start(parse, body);
        } else if (e->kind == TEXT) {
            sax->characters(parse->data, body, (int)e->size);
        } else if (e->kind == COMMENT) {
            sax->comment(parse->data, body);
        } else if (e->kind == ENTITY) {
            sax->unparsedEntityDecl(parse->data, body, nullptr, nullptr, nullptr);
        } else {
            ((xmlError *)body)->message = (char *)body + sizeof(xmlError);
            sax->serror(parse->data, body);
        }
    }
    parse->names = s->names > parse->names ? s->names : parse->names;
}

/* Waits for some slots, and returns how many have been parsed in all. */
static size_t wait_for_slot(event_queue *r, size_t replayed) {
    pthread_mutex_lock(&r->lock);
    r->awaited = replayed + BATCH < r->filled ? replayed + BATCH : r->filled;
    while (r->parsed == replayed && !r->is_over)
        pthread_cond_wait(&r->has_events, &r->lock);
    const size_t parsed = r->parsed;
    r->awaited = SIZE_MAX;
    pthread_mutex_unlock(&r->lock);
    return parsed;
}

static void serve(pnc_context *context, event_queue *r) {
    pnc_parse *parse = r->parse;
    pnc_error ahead = {0}; /* of the reading; it counts only when the parser has come so far */
    bool ended = false;
    for (size_t replayed = 0; !pnc_is_stopped(context); replayed++) {
        while (!ended && r->filled < replayed + SLOTS) {
            slot *s = &r->slots[r->filled % SLOTS];
            empty(s);
            s->size = (size_t)parse->read(parse->data, s->input, INPUT_SIZE);
            ended = !s->size;
            if (context->error.status == PNC_EXHAUSTED)
                return;
            ahead = context->error;
            (void)pnc_clear_error(context, ahead.status);
            pthread_mutex_lock(&r->lock);
            r->filled++;
            pthread_cond_signal(&r->has_input);
            pthread_mutex_unlock(&r->lock);
        }
        if (wait_for_slot(r, replayed) == replayed)
            return;
        if (ahead.status != PNC_OK && replayed + 1 == r->filled)
            context->error = ahead;
        replay_events(context, parse, &r->slots[replayed % SLOTS]);
    }
}

bool pnc_event_queue_parse(pnc_context *context, pnc_parse *parse) {
    event_queue r = {
        .parse = parse,
        .slots = pnc_reallocate_memory(context, nullptr, 0, SLOTS * sizeof(slot) + EVENTS_SIZE),
        .capacity = EVENTS_SIZE,
        .awaited = SIZE_MAX,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .has_input = PTHREAD_COND_INITIALIZER,
        .has_events = PTHREAD_COND_INITIALIZER};
    pthread_t thread;
    if (!r.slots)
        return true;
    for (slot *s = r.slots; s < r.slots + SLOTS; s++)
        s->events = s->usual_events;
    r.events = r.usual_events = (char *)(r.slots + SLOTS);
    xmlInitParser();
    const bool started = pnc_start_thread(context, &thread, run_parser, &r);
    if (started) {
        serve(context, &r);
        pthread_mutex_lock(&r.lock);
        r.is_over = true;
        pthread_cond_signal(&r.has_input);
        pthread_mutex_unlock(&r.lock);
        pthread_join(thread, nullptr);
    }
    parse->parser = r.parser;
    parse->lacks_memory = r.lacks_memory;
    for (slot *s = r.slots; s < r.slots + SLOTS; s++)
        empty(s);
    if (r.events != r.usual_events)
        pnc_free(r.events);
    pthread_cond_destroy(&r.has_input);
    pthread_cond_destroy(&r.has_events);
    pthread_mutex_destroy(&r.lock);
    pnc_free(r.slots);
    return started;
}
