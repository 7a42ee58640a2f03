/* The second layer of the reader, which makes a model of one file's records. structure/ decides on
 * one thread what belongs in which part, and leaves a job for each face and wire. geometry/ then
 * does those jobs on many. */
#ifndef KW_IO_STEP_READER_H
#define KW_IO_STEP_READER_H

#include "io/source.h"
#include "io/step/records/instance.h"

/* Millimetres and radians in one unit of a representation context. */
typedef struct step_units {
    double length, angle;
} step_units;

/* An index into the reader's units. The first two are fixed: no conversion at all, for curves in a
 * surface's parameters, and the units of whatever has no context to state them. */
typedef uint8_t step_units_id;
enum { STEP_PARAMETRIC, STEP_FALLBACK, STEP_MAX_UNITS = 256 };

/* What geometry is built for. Each runs to its end before the next starts, so the one that an
 * entity is first built in does not depend on the threads. */
typedef enum step_phase { STEP_VISIBLE, STEP_HIDDEN, STEP_ASIDE, STEP_UNUSED } step_phase;

typedef struct step_fault {
    step_ref ref;
    const char *cause; /* with no subject: "has 11 knots ..." */
} step_fault;

typedef struct step_report {
    kw_note_kind kind;
    step_fault fault;
    step_ref lost;    /* what the fault keeps out of the model, if more than itself */
    bool general;     /* one note may stand for all instances of the type with this cause */
    const char *type; /* of a general one, filled in when notes are written */
} step_report;

/* What one thread reads with. Faults stick: once there is one, every call that takes the worker
 * does nothing and returns zero, so a builder need only look before it uses what it has read. */
typedef struct step_worker {
    struct step_reader *reader;
    const step_file *file;
    kw_arena arena, scratch; /* the model takes over the first */
    const step_fault *fault;
    KW_LIST(step_report) reports;
    uint64_t effort; /* bytes of records read */

    step_units_id units;
    step_phase phase;
    int depth;                  /* of geometry built on geometry */
    struct step_node *building; /* the innermost such */
    bool made_polygons;
    char apart[64]; /* keeps two workers out of one cache line */
} step_worker;

typedef enum step_job_kind { STEP_JOB_FACE, STEP_JOB_WIRE } step_job_kind;

/* Fills in one of a part's faces or wires, which so far has only the label that it inherits. */
typedef struct step_job {
    kw_part *part;
    uint32_t slot;
    step_ref ref;
    step_job_kind kind;
    step_phase phase;
    step_units_id units;
    bool reversed;
} step_job;

/* How an item is shown. */
typedef struct step_look {
    step_ref style; /* a styled item */
    int32_t level;
    bool hidden;
} step_look;

/* A part whose shape is in another file. */
typedef struct step_reference {
    kw_part *part;
    const char *name; /* as written */
    kw_note note;     /* where it is written */
    const char *from; /* the real path of the file that it is written in; NULL for the first */
} step_reference;
typedef KW_LIST(step_reference) step_references;

typedef struct step_reader {
    step_file file;
    kw_model *model;
    const kw_read_options *options;
    const char *name; /* as in kw_part's `file` */
    step_worker *workers;
    int worker_count;
    uint64_t max_effort;

    step_units units[STEP_MAX_UNITS];
    size_t unit_count;
    bool states_units;

    /* Each has an entry for every record. What a mark means depends on the record's type. */
    uint32_t *marks;
    uint32_t *look_of; /* an index into `looks`, whose first is the plain look */
    _Atomic(const struct step_node *) *nodes;

    KW_LIST(step_look) looks;
    KW_LIST(step_job) jobs;
    size_t first_part; /* in the model's list; those from here on are this file's */
    step_references *references;
} step_reader;

static inline const step_units *step_units_in(const step_worker *w) {
    return &w->reader->units[w->units];
}

static inline int64_t step_id(const step_worker *w, step_ref ref) {
    return w->file->records[ref].id;
}

/* Whether reading cannot go on, for lack of memory or because the limit on effort is passed. */
static inline bool step_must_stop(const step_worker *w) {
    return w->arena.failed || w->scratch.failed || w->effort > w->reader->max_effort;
}

#endif
