/* Finding records by instance number and by type. */
#include "io/step/records/records.h"

#include "geom/base/pages.h"

_Static_assert(STEP_TYPE_COUNT <= 256, "a record holds its type in a byte");

/* Ids are a table's index as long as it is no more than this many times their number. */
enum { MAX_SPARSENESS = 8 };

typedef struct numbered {
    int64_t id;
    step_ref ref;
} numbered;

static bool is_grouped(size_t type) {
    return type != STEP_NONE && (type < STEP_POINT || type >= STEP_CURVE);
}

/* Finds the range of the ids, and counts the records of each type. */
static void survey(step_file *file, uint32_t *counts) {
    int64_t least = INT64_MAX, greatest = -1;
    for (size_t ref = 0; ref < file->count; ref++) {
        const step_record *record = &file->records[ref];
        counts[record->type]++;
        least = (uint64_t)record->id < (uint64_t)least ? record->id : least;
        greatest = record->id > greatest ? record->id : greatest;
    }
    file->least_id = least;
    file->greatest_id = greatest;
}

static bool index_dense_ids(step_file *file) {
    file->by_id_count = (size_t)(file->greatest_id - file->least_id) + 1;
    file->by_id = kw_pages_alloc(file->by_id_count, sizeof *file->by_id);
    if (!file->by_id)
        return false;
    for (step_ref ref = 1; ref < file->count; ref++) {
        if (file->records[ref].type == STEP_NONE)
            continue;
        step_ref *slot = &file->by_id[file->records[ref].id - file->least_id];
        if (!*slot)
            *slot = ref;
        else if (!KW_PUSH(&file->repeats, ref))
            return false;
    }
    return true;
}

static int compare_numbered(const void *first, const void *second) {
    const numbered *a = first, *b = second;
    return a->id != b->id ? KW_COMPARE(a->id, b->id) : KW_COMPARE(a->ref, b->ref);
}

static bool list_in_order(step_file *file, size_t count) {
    numbered *all = calloc(count, sizeof *all);
    if (!all)
        return false;
    bool rising = true, done = true;
    for (size_t ref = 1, n = 0; ref < file->count; ref++)
        if (file->records[ref].type != STEP_NONE) {
            all[n] = (numbered){file->records[ref].id, (step_ref)ref};
            rising &= n == 0 || all[n - 1].id <= all[n].id;
            n++;
        }
    if (!rising)
        kw_sort(all, count, sizeof *all, compare_numbered);
    for (size_t i = 0; i < count && done; i++)
        if (i == 0 || all[i].id != all[i - 1].id)
            file->by_id[file->by_id_count++] = all[i].ref;
        else
            done = KW_PUSH(&file->repeats, all[i].ref);
    free(all);
    return done;
}

static size_t bucket_of(const step_file *file, int64_t id) {
    return (size_t)((uint64_t)(id - file->least_id) >> file->shift);
}

static bool index_sparse_ids(step_file *file, size_t count) {
    while ((uint64_t)(file->greatest_id - file->least_id) >> file->shift >= count)
        file->shift++;
    file->by_id = kw_pages_alloc(count, sizeof *file->by_id);
    file->buckets = calloc(count + 1, sizeof *file->buckets);
    if (!file->by_id || !file->buckets || !list_in_order(file, count))
        return false;
    for (size_t i = 0; i < file->by_id_count; i++)
        file->buckets[bucket_of(file, file->records[file->by_id[i]].id) + 1]++;
    for (size_t i = 0; i < count; i++)
        file->buckets[i + 1] += file->buckets[i];
    return true;
}

step_ref kw_step_search(const step_file *file, int64_t id) {
    const uint32_t *bucket = &file->buckets[bucket_of(file, id)];
    for (size_t low = bucket[0], high = bucket[1]; low < high;) {
        size_t middle = low + (high - low) / 2;
        int64_t found = file->records[file->by_id[middle]].id;
        if (found == id)
            return file->by_id[middle];
        if (found < id)
            low = middle + 1;
        else
            high = middle;
    }
    return 0;
}

static bool group_by_type(step_file *file, uint32_t *counts) {
    for (size_t i = 0; i < file->repeats.count; i++)
        counts[file->records[file->repeats.items[i]].type]--;
    uint32_t next[STEP_TYPE_COUNT], total = 0;
    for (size_t type = 0; type < STEP_TYPE_COUNT; type++) {
        next[type] = total;
        file->type_starts[type + 1] = total += is_grouped(type) ? counts[type] : 0;
    }
    file->by_type = calloc((size_t)total + 1, sizeof *file->by_type);
    if (!file->by_type)
        return false;
    for (step_ref ref = 1; ref < file->count; ref++) {
        const step_record *record = &file->records[ref];
        if (is_grouped(record->type) &&
            (file->repeats.count == 0 || step_find(file, record->id) == ref))
            file->by_type[next[record->type]++] = ref;
    }
    return true;
}

bool kw_step_index(step_file *file) {
    uint32_t counts[STEP_TYPE_COUNT] = {0};
    survey(file, counts);
    size_t count = file->count - counts[STEP_NONE];
    if (count > 0) {
        bool dense = (uint64_t)(file->greatest_id - file->least_id) / MAX_SPARSENESS < count;
        if (!(dense ? index_dense_ids(file) : index_sparse_ids(file, count)))
            return false;
    }
    return group_by_type(file, counts);
}

step_span kw_step_all(const step_file *file, step_type type) {
    size_t past = type + 1;
    while (past < STEP_TYPE_COUNT && step_is_a((step_type)past, type))
        past++;
    return (step_span){file->by_type + file->type_starts[type],
                       file->type_starts[past] - file->type_starts[type]};
}
