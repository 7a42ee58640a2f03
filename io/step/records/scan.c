/* Records from bytes. The file is cut into chunks at what look like the starts of instances, and
 * the chunks are scanned at once. A cut may have fallen in a string or a comment; the chunk before
 * it then runs on past it, which shows that the chunk after must be scanned again. */
#include "io/step/records/records.h"

#include "geom/base/pages.h"
#include "geom/base/parallel.h"
#include "io/step/records/instance.h"
#include "io/step/records/statement.h"

#include <string.h>

enum { CHUNK_BYTES = 256 << 10 };
static const uint64_t MAX_BYTES = (UINT64_C(1) << 44) - 1;

typedef struct chunk {
    const char *start, *limit; /* it holds the statements that start in between */
    const char *stop;          /* where the statement after them starts */
    step_record *records;
    size_t room;
    step_frame frame;
} chunk;

typedef struct scan {
    step_file *file;
    chunk *chunks;
    size_t chunk_count;
} scan;

static bool is(const step_keyword *keyword, const char *text) {
    return strcmp(keyword->text, text) == 0;
}

const char *kw_step_opening(const char *bytes, size_t size) {
    enum { LONGEST_PREAMBLE = 4096 };
    const char *end = bytes + size, *at = step_skip_space(bytes, end);
    step_keyword word;
    const char *past = kw_step_read_keyword(at, end, &word);
    if (is(&word, "ISO-10303-21") ||
        ((is(&word, "HEADER") || is(&word, "STEP")) && step_expect(past, end, ';')))
        return at;
    /* Mail programs and download scripts leave lines of their own in front. */
    at = memmem(bytes, size < LONGEST_PREAMBLE ? size : LONGEST_PREAMBLE, "\nISO-10303-21;", 14);
    if (at)
        kw_step_read_keyword(step_skip_space(at + 14, end), end, &word);
    return at && is(&word, "HEADER") ? at + 1 : NULL;
}

static step_type type_of_parts(const step_file *file, const char *at, const char *end) {
    step_type type = STEP_OTHER;
    for (step_parts parts = {.at = at, .end = end}; kw_step_next_part(file, &parts);)
        type = parts.type > type ? parts.type : type;
    return type;
}

/* From just past the equals sign. */
static const char *scan_instance(const step_file *file, const char *at, step_record *record) {
    static const char COMMONEST[] = "CARTESIAN_POINT(";
    const char *end = file->bytes + file->size;
    step_type type = STEP_CARTESIAN_POINT;
    bool complex = false, whole;
    at = step_skip_space(at, end);
    if (end - at >= 16 && memcmp(at, COMMONEST, 16) == 0) {
        at += 15;
    } else {
        step_keyword word;
        at = step_skip_space(kw_step_read_keyword(at, end, &word), end);
        type = kw_step_type_named(&file->dictionary, &word);
        complex = word.length == 0 && at < end && *at == '(';
    }
    /* A reference to another file is an address in angle brackets. */
    const char *address_end = at < end && *at == '<'
                                  ? memchr(at, '>', end - at < 4096 ? (size_t)(end - at) : 4096)
                                  : NULL;
    const char *past = kw_step_skip_statement(address_end ? address_end : at, end, &whole);
    if (complex)
        type = type_of_parts(file, at + 1, past);
    size_t head = (size_t)(at - file->bytes) - record->start;
    record->head = (head <= STEP_LONGEST_HEAD ? head : 0) & STEP_LONGEST_HEAD;
    record->complex = complex;
    record->type = (whole && (address_end || *at == '(') ? type : STEP_BROKEN) & 0xFF;
    return past;
}

/* A statement that is not an instance. */
static const char *scan_frame(const char *at, const char *end, bool in_data, step_frame *frame) {
    step_keyword word;
    const char *rest = step_skip_space(kw_step_read_keyword(at, end, &word), end);
    if (is(&word, "END-ISO-10303-21") && rest < end && *rest == ';')
        return frame->end = rest + 1;
    if (strncmp(word.text, "SIGNATURE", 9) == 0) {
        const char *close = memmem(at, (size_t)(end - at), "ENDSEC", 6);
        return close ? close : end;
    }
    if (is(&word, "FILE_NAME") && !frame->name)
        frame->name = rest;
    if (is(&word, "FILE_SCHEMA") && !frame->schema)
        frame->schema = rest;
    bool whole, known = *at == ';' || *at == '@' || is(&word, "ENDSEC") || is(&word, "DATA");
    const char *past = kw_step_skip_statement(rest > at ? rest : at + (*at == '#'), end, &whole);
    if (in_data && !known && past < end && frame->junk_count++ == 0)
        frame->junk = at;
    return past;
}

/* Leaves the rest of its room as records of no type, which end the last instance. */
static void clear_from(const step_file *file, chunk *part, size_t count) {
    uint64_t stop = (uint64_t)(part->stop - file->bytes) & MAX_BYTES;
    for (; count < part->room; count++)
        part->records[count] = (step_record){.id = -1, .start = stop & MAX_BYTES};
}

static bool scan_chunk(void *context, size_t index, int worker) {
    (void)worker;
    const step_file *file = ((scan *)context)->file;
    chunk *part = &((scan *)context)->chunks[index];
    const char *end = file->bytes + file->size, *at = part->start;
    size_t count = 0;
    bool in_data = index > 0;
    part->frame = (step_frame){0};
    while (!part->frame.end && (at = step_skip_space(at, end)) < part->limit) {
        step_record record = {.start = (uint64_t)(at - file->bytes) & MAX_BYTES};
        const char *body = step_read_head(at, end, &record.id);
        if (body && count < part->room) {
            at = scan_instance(file, body, &record);
            part->records[count++] = record;
            in_data = true;
        } else {
            in_data |= *at == '#';
            at = scan_frame(at, end, in_data, &part->frame);
        }
    }
    part->stop = at;
    clear_from(file, part, count);
    return true;
}

/* The first likely start of an instance in the chunk's share of the bytes; NULL if none. */
static const char *find_cut(const char *at, const char *end) {
    const char *limit = end - at > CHUNK_BYTES ? at + CHUNK_BYTES : end;
    int64_t id;
    while ((at = memchr(at, ';', (size_t)(limit - at)))) {
        at = step_skip_blanks(at + 1, limit);
        const char *past = at < limit && *at == '#' ? step_read_id(at + 1, limit, &id) : NULL;
        if (past && (past = step_skip_blanks(past, limit)) < limit && *past == '=')
            return at;
    }
    return NULL;
}

static void cut_into_chunks(scan *s, const char *opening) {
    const char *end = s->file->bytes + s->file->size;
    s->chunks[s->chunk_count++] = (chunk){.start = opening, .limit = end};
    for (size_t offset = CHUNK_BYTES; offset < (size_t)(end - opening); offset += CHUNK_BYTES) {
        const char *cut = find_cut(opening + offset, end);
        if (!cut)
            continue;
        s->chunks[s->chunk_count - 1].limit = cut;
        s->chunks[s->chunk_count++] = (chunk){.start = cut, .limit = end};
    }
}

static bool size_chunk(void *context, size_t index, int worker) {
    (void)worker;
    chunk *part = &((scan *)context)->chunks[index];
    part->room = kw_step_count_equals_signs(part->start, part->limit) + 1;
    return true;
}

static kw_status share_out_records(scan *s, kw_error *error) {
    step_file *file = s->file;
    size_t count = 1;
    for (size_t i = 0; i < s->chunk_count; i++)
        count += s->chunks[i].room;
    if (count > INT32_MAX)
        return KW_FAIL(error, KW_ERROR_LIMIT, "has more than the limit of %d instances", INT32_MAX);
    file->records = kw_pages_alloc(count + 1, sizeof *file->records);
    if (!file->records)
        return kw_out_of_memory(error);
    file->count = 1;
    for (size_t i = 0; i < s->chunk_count; i++) {
        s->chunks[i].records = file->records + file->count;
        file->count += s->chunks[i].room;
    }
    file->records[0].id = -1;
    file->records[count] = (step_record){.id = -1, .start = file->size & MAX_BYTES};
    return KW_OK;
}

static void join_chunks(scan *s) {
    step_frame *whole = &s->file->frame;
    for (size_t i = 0; i < s->chunk_count; i++) {
        chunk *part = &s->chunks[i];
        if (whole->end) {
            part->stop = whole->end;
            clear_from(s->file, part, 0);
            continue;
        }
        if (i > 0 && part[-1].stop != part->start) {
            part->start = part[-1].stop;
            scan_chunk(s, i, 0);
        }
        whole->name = whole->name ? whole->name : part->frame.name;
        whole->schema = whole->schema ? whole->schema : part->frame.schema;
        whole->junk = whole->junk ? whole->junk : part->frame.junk;
        whole->junk_count += part->frame.junk_count;
        whole->end = part->frame.end;
    }
}

kw_status kw_step_scan(step_file *file, int jobs, kw_error *error) {
    const char *opening = kw_step_opening(file->bytes, file->size);
    if (!opening)
        return KW_FAIL(error, KW_ERROR_FORMAT, "is not a STEP file");
    if (file->size > MAX_BYTES)
        return KW_FAIL(error, KW_ERROR_LIMIT, "is larger than the limit of 16 TiB");
    scan s = {.file = file, .chunks = calloc(file->size / CHUNK_BYTES + 1, sizeof *s.chunks)};
    if (!s.chunks)
        return kw_out_of_memory(error);
    kw_step_dictionary_fill(&file->dictionary);
    cut_into_chunks(&s, opening);
    kw_parallel_for(jobs, s.chunk_count, size_chunk, &s);
    kw_status status = share_out_records(&s, error);
    if (status == KW_OK) {
        kw_parallel_for(jobs, s.chunk_count, scan_chunk, &s);
        join_chunks(&s);
    }
    free(s.chunks);
    if (status == KW_OK && !kw_step_index(file))
        return kw_out_of_memory(error);
    return status;
}

void kw_step_close(step_file *file) {
    kw_pages_free(file->records);
    free(file->repeats.items);
    kw_pages_free(file->by_id);
    free(file->buckets);
    free(file->by_type);
}
