/* The first layer of the reader: where each instance of a file is, and its type. Parameters stay as
 * text until someone asks for them; see instance.h. */
#ifndef KW_IO_STEP_RECORDS_RECORDS_H
#define KW_IO_STEP_RECORDS_RECORDS_H

#include "geom/base/error.h"
#include "geom/base/list.h"
#include "io/step/records/types.h"

/* A record's place in the file's list of them; 0 is none. */
typedef uint32_t step_ref;
typedef KW_LIST(step_ref) step_refs;

enum { STEP_LONGEST_HEAD = 2047 };

/* Its text runs to the start of the next record. */
typedef struct step_record {
    int64_t id;
    uint64_t start : 44;  /* of its number sign */
    uint64_t head : 11;   /* bytes from there to its opening bracket; 0 if they are too many */
    uint64_t complex : 1; /* it is a list of parts */
    uint64_t type : 8;
} step_record;

/* What lies outside the instances. Each is NULL if the file has none. */
typedef struct step_frame {
    const char *name, *schema; /* the parameters of FILE_NAME and FILE_SCHEMA */
    const char *junk;          /* the first text among the instances that is not one */
    const char *end;           /* just past the end token */
    size_t junk_count;
} step_frame;

typedef struct step_file {
    const char *bytes;
    size_t size;
    step_dictionary dictionary;
    step_frame frame;

    /* In the file's order, with records of STEP_NONE first, among them, and at index `count`. */
    step_record *records;
    size_t count;
    step_refs repeats; /* records with the number of an earlier one; nothing refers to them */

    /* With `buckets` NULL, this is indexed by id less `least_id`, and has gaps. Otherwise it is in
     * order of id, and bucket (id - least_id) >> shift says where to start looking. */
    step_ref *by_id;
    size_t by_id_count;
    int64_t least_id, greatest_id;
    uint32_t *buckets;
    int shift;

    /* Records grouped by type, but for the types from STEP_POINT to just before STEP_CURVE, which
     * are many and are only ever reached from others. */
    step_ref *by_type;
    uint32_t type_starts[STEP_TYPE_COUNT + 1];
} step_file;

/* Where the first statement is; NULL if the bytes are not STEP. */
const char *kw_step_opening(const char *bytes, size_t size);

/* Fills in a file that has its bytes and is otherwise zero. Close it even if this fails. The
 * message does not name the file. */
kw_status kw_step_scan(step_file *file, int jobs, kw_error *error);

/* The second half of kw_step_scan. False when memory runs out. */
bool kw_step_index(step_file *file);

void kw_step_close(step_file *file);

step_ref kw_step_search(const step_file *file, int64_t id);

static inline step_ref step_find(const step_file *file, int64_t id) {
    if (id < file->least_id || id > file->greatest_id)
        return 0;
    return file->buckets ? kw_step_search(file, id) : file->by_id[id - file->least_id];
}

static inline step_type step_type_of(const step_file *file, step_ref ref) {
    return (step_type)file->records[ref].type;
}

static inline bool step_is(const step_file *file, step_ref ref, step_type type) {
    return step_is_a(step_type_of(file, ref), type);
}

static inline const char *step_start_of(const step_file *file, step_ref ref) {
    return file->bytes + file->records[ref].start;
}

/* A little past the record's end, so that its last bytes too can be read many at a time. */
static inline const char *step_limit_of(const step_file *file, step_ref ref) {
    size_t limit = (size_t)file->records[ref + 1].start + 32;
    return file->bytes + (limit < file->size ? limit : file->size);
}

typedef struct step_span {
    const step_ref *refs;
    size_t count;
} step_span;

/* The records of a type and its subtypes. */
step_span kw_step_all(const step_file *file, step_type type);

#endif
