/* The stages of reading a file. Scanning records, and building the geometry that depends on no
 * other, are nearly all the work, and run on several threads. */
#include "io/iges/read.h"

#include "io/iges/reader.h"
#include "io/input/input.h"

/* Cards for one task, and the fewest for which a thread, and the pages of its arenas, pay. */
enum { TASK_CARDS = 512, CARDS_FOR_A_THREAD = 15000 };
/* Placing entities may cost this many times their cards, and this many cards more. */
enum { MOST_EXPANSION = 64, FREE_EXPANSION = 2000000 };

typedef struct stage {
    kw_iges_reader *reader;
    bool (*takes)(const kw_iges_reader *reader, const kw_iges_node *node);
    void (*run)(kw_iges_worker *w, kw_iges_node *node);
    KW_LIST(size_t) ends; /* of each task's nodes */
} stage;

bool kw_iges_detect(const char *bytes, size_t size) {
    return kw_iges_first_letter(bytes, size) != 0;
}

static bool has_failed(const kw_iges_worker *w) {
    return w->arena.failed || w->scratch.failed;
}

static bool run_task(void *context, size_t index, int worker) {
    const stage *s = context;
    kw_iges_worker *w = &s->reader->workers[worker];
    for (size_t n = index ? s->ends.items[index - 1] : 0; n < s->ends.items[index]; n++)
        if (s->takes(s->reader, &s->reader->nodes[n]))
            s->run(w, &s->reader->nodes[n]);
    return !has_failed(w);
}

static int threads_for(size_t cards, int most) {
    size_t useful = cards / CARDS_FOR_A_THREAD;
    return useful < 1 ? 1 : useful < (size_t)most ? (int)useful : most;
}

static bool run_stage(stage s) {
    const kw_iges_reader *reader = s.reader;
    size_t cards = 0, total = 0;
    bool listed = true;
    for (size_t n = 0; listed && n < reader->node_count; n++) {
        cards += s.takes(reader, &reader->nodes[n]) ? reader->nodes[n].entry->card_count : 0;
        if (cards >= TASK_CARDS || n + 1 == reader->node_count) {
            listed = KW_PUSH(&s.ends, n + 1);
            total += cards;
            cards = 0;
        }
    }
    int jobs = threads_for(total, reader->worker_count);
    bool done = listed && kw_parallel_for(jobs, s.ends.count, run_task, &s);
    free(s.ends.items);
    return done;
}

/* Splines wait until it is known in which space they are used, but damage cannot. */
static bool is_scanned_first(const kw_iges_reader *reader, const kw_iges_node *node) {
    const kw_iges_entry *entry = node->entry;
    bool last = entry->first_card + entry->card_count == reader->deck.count[KW_IGES_PARAMETERS];
    if (entry->damage != KW_IGES_SOUND)
        return true;
    return entry->type != 0 && (node->type->role != KW_IGES_SPLINE ||
                                (last && reader->deck.count[KW_IGES_TERMINATE] == 0));
}

static bool is_built(const kw_iges_reader *reader, const kw_iges_node *node) {
    /* Points, and the boundaries of faces, are built only for what asks for them as curves. */
    bool on_demand =
        kw_iges_is_points(node) || (node->child && node->type->curve == kw_iges_curve_on_surface);
    return (node->type->curve || node->type->surface) && !on_demand &&
           (node->shown || !reader->options.visible_only);
}

static bool is_built_leaf(const kw_iges_reader *reader, const kw_iges_node *node) {
    return (node->type->role == KW_IGES_LEAF || node->type->role == KW_IGES_SPLINE) &&
           is_built(reader, node);
}

static bool is_identity(const kw_uv_map *map) {
    kw_transform transform = kw_uv_map_transform(map);
    return kw_is_identity(&transform);
}

static kw_entity entity_of(kw_iges_worker *w, const kw_iges_node *node) {
    kw_entity entity = {.id = kw_iges_id(w, node),
                        .type = node->type->name,
                        .name = kw_iges_name(w, node),
                        .hidden = !node->shown};
    if (node->type->curve) {
        entity.parametric = !node->curves[KW_IGES_MODEL_SPACE];
        entity.curve = node->curves[entity.parametric];
    } else if (node->surface) {
        entity.surface = node->surface->surface;
        entity.map = is_identity(&node->surface->map) ? NULL : &node->surface->map;
    }
    if (node->type->role == KW_IGES_SPLINE)
        entity.spline = entity.curve     ? entity.curve->spline
                        : entity.surface ? entity.surface->spline
                                         : NULL;
    return entity;
}

static bool build_entities(kw_iges_worker *w) {
    kw_iges_reader *reader = w->reader;
    size_t count = 0;
    for (size_t n = 0; n < reader->node_count; n++)
        count += is_built(reader, &reader->nodes[n]);
    if (!KW_RESERVE(&reader->model->entities, count))
        return false;
    for (kw_iges_node *node = reader->nodes; node < reader->nodes + reader->node_count; node++) {
        if (!is_built(reader, node))
            continue;
        kw_iges_build(w, node);
        kw_entity entity = entity_of(w, node);
        if ((entity.curve || entity.surface) && !KW_PUSH(&reader->model->entities, entity))
            return false;
    }
    return !has_failed(w);
}

static bool read_records(kw_iges_reader *reader) {
    int jobs =
        threads_for(reader->deck.count[KW_IGES_PARAMETERS], kw_worker_count(reader->options.jobs));
    reader->workers = calloc((size_t)jobs, sizeof *reader->workers);
    for (; reader->workers && reader->worker_count < jobs; reader->worker_count++) {
        kw_iges_worker *w = &reader->workers[reader->worker_count];
        w->reader = reader;
        w->arena.hungry = w->scratch.hungry = jobs > 1;
    }
    if (!reader->workers ||
        !kw_iges_global_read(&reader->global, &reader->deck, &reader->workers->record,
                             reader->model) ||
        !kw_iges_directory_read(&reader->directory, &reader->deck))
        return false;
    /* The Directory is two thirds of a file of small entities, and is not needed again. */
    if (reader->mapped && reader->deck.stride && reader->deck.count[KW_IGES_PARAMETERS] > 0)
        kw_drop_pages(kw_iges_card_at(&reader->deck, KW_IGES_DIRECTORY, 0).text,
                      kw_iges_card_at(&reader->deck, KW_IGES_PARAMETERS, 0).text);
    reader->nodes = KW_NEW(&reader->workers->scratch, kw_iges_node, reader->directory.count);
    if (!reader->nodes)
        return false;
    reader->node_count = reader->directory.count;
    for (size_t n = 0; n < reader->node_count; n++) {
        const kw_iges_entry *entry = reader->nodes[n].entry = &reader->directory.items[n];
        reader->nodes[n].type = kw_iges_type_of(entry->type, entry->form);
    }
    return run_stage((stage){.reader = reader, .takes = is_scanned_first, .run = kw_iges_scan});
}

/* False when memory runs out. */
static bool read_model(kw_iges_reader *reader) {
    reader->budget =
        FREE_EXPANSION + MOST_EXPANSION * (uint64_t)reader->deck.count[KW_IGES_PARAMETERS];
    if (!read_records(reader) || !kw_iges_find_uses(reader) ||
        !run_stage((stage){.reader = reader, .takes = is_built_leaf, .run = kw_iges_build}) ||
        !build_entities(reader->workers))
        return false;
    kw_iges_find_dialect(reader->workers);
    kw_iges_assemble(reader->workers);
    kw_iges_write_notes(reader->workers);
    return !has_failed(reader->workers);
}

static kw_status check_sections(const kw_iges_deck *deck, const char *file, kw_error *error) {
    static const char *const NAMES[] = {"Start", "Global", "Directory"};
    if (deck->count[KW_IGES_PARAMETERS] > 0 ||
        (deck->count[KW_IGES_TERMINATE] > 0 && deck->count[KW_IGES_DIRECTORY] == 0))
        return deck->count[KW_IGES_PARAMETERS] == 0 || deck->count[KW_IGES_DIRECTORY] > 0
                   ? KW_OK
                   : KW_FAIL(error, KW_ERROR_FORMAT, "%s:%u: the file has no Directory section",
                             file, kw_iges_card_at(deck, KW_IGES_PARAMETERS, 0).line);
    kw_iges_section last = KW_IGES_DIRECTORY;
    while (last > KW_IGES_START && deck->count[last] == 0)
        last--;
    uint32_t line = deck->count[last] ? kw_iges_card_at(deck, last, deck->count[last] - 1).line : 1;
    if (deck->count[KW_IGES_TERMINATE] > 0)
        return KW_FAIL(error, KW_ERROR_FORMAT, "%s:%u: the file has no Parameter section", file,
                       line);
    return KW_FAIL(error, KW_ERROR_FORMAT,
                   "%s:%u: the file is cut short in its %s section, before any geometry", file,
                   line, NAMES[last]);
}

static void release(kw_iges_reader *reader) {
    for (int i = 0; i < reader->worker_count; i++) {
        kw_iges_worker *w = &reader->workers[i];
        kw_arena_adopt(&reader->model->arena, &w->arena);
        kw_arena_free(&w->scratch);
        kw_iges_record_free(&w->record);
        free(w->links.items);
    }
    free(reader->workers);
    free(reader->deck.listed.items);
    free(reader->directory.items);
    free(reader->unfilled.items);
    free(reader->coedges.items);
    free(reader->pieces[0].items);
    free(reader->pieces[1].items);
}

kw_status kw_iges_read(const kw_source *source, kw_model *model, kw_error *error) {
    kw_iges_reader reader = {.model = model, .options = source->options, .mapped = source->mapped};
    const char *file = model->facts.file;
    kw_error fault;
    kw_status status = kw_iges_deck_split(&reader.deck, source->bytes, source->size, &fault);
    if (status != KW_OK)
        kw_error_set(error, status, "%s: %s", file, fault.message);
    else
        status = check_sections(&reader.deck, file, error);
    if (status == KW_OK && !read_model(&reader))
        status = KW_FAIL(error, KW_ERROR_MEMORY, "%s: out of memory", file);
    else if (reader.overspent)
        status = KW_FAIL(error, KW_ERROR_LIMIT,
                         "%s: entities are used over and over, past the limit of %d times the "
                         "file's size",
                         file, MOST_EXPANSION);
    release(&reader);
    return status;
}
