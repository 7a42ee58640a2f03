/* From records to the model. read.c runs the stages in the order in which they are declared here.
 *
 * A function that returns NULL or false has either given its node a fault, or run out of memory,
 * which the worker's arena remembers. */
#ifndef KW_IO_IGES_READER_H
#define KW_IO_IGES_READER_H

#include "geom/base/parallel.h"
#include "io/iges/records/directory.h"
#include "io/iges/records/global.h"
#include "io/iges/types.h"
#include "io/source.h"

/* What a pointer makes of the entity that it points at; see the layouts in types.h. */
typedef struct kw_iges_link {
    uint32_t node;
    char kind;
} kw_iges_link;

/* The kind of a link from a record with no layout, which counts only where there is no other. */
enum { KW_IGES_GUESSED = '?' };

/* A surface as the file sees it. */
struct kw_iges_surface {
    const kw_surface *surface;
    kw_uv_map map;        /* from the file's parameters to the surface's */
    bool unparameterised; /* the standard gives it no parameters of its own */
};

typedef enum kw_iges_progress { KW_IGES_UNBUILT, KW_IGES_BUILDING, KW_IGES_BUILT } kw_iges_progress;

struct kw_iges_node {
    const kw_iges_entry *entry;
    const kw_iges_type *type;
    const double *fields; /* 0 is the type, so that they are numbered as in the standard */
    const kw_iges_link *links;
    uint32_t field_count, link_count;
    uint32_t own_fields; /* those before the pointers to its properties; 0 if not known */
    const char *text;    /* its first string; of a spline, its Name property */
    const char *fault;   /* why it is skipped, without a subject */

    union {
        const kw_curve *curves[2]; /* by space */
        const kw_iges_surface *surface;
        struct kw_iges_slot *slots; /* of a vertex list or an edge list */
    };
    kw_part *part;      /* that holds it, for instances to place */
    uint64_t weight;    /* cards in it and all that it is built on, counting each use */
    uint32_t placed_in; /* 1 + the index of the part that it was last put in */
    uint8_t height;     /* levels of geometry below it */
    uint8_t progress[2];

    bool used[2];     /* by space */
    bool claimed : 1; /* by a link that is no guess */
    bool child : 1;   /* is a piece of another entity, and does not stand alone */
    bool member : 1;  /* shows only through instances */
    bool shown : 1;   /* is visible, or a piece of something visible */
    bool cut_off : 1; /* the file ends before it, or before something that it needs */
    bool unterminated : 1, miscounted : 1;
    bool empty;       /* a hole with no curves */
    bool ignored : 1; /* is annotation, or has no bounds */
};

/* What one thread works with. Worker 0 also runs the stages that are not parallel. */
struct kw_iges_worker {
    struct kw_iges_reader *reader;
    kw_arena arena;   /* becomes the model's */
    kw_arena scratch; /* lasts while the file is read */
    kw_iges_record record;
    KW_LIST(kw_iges_link) links;
    int depth;
};

/* How a file orients the faces of its shells. */
typedef enum kw_iges_dialect {
    KW_IGES_STANDARD,
    KW_IGES_LOOPS_BY_FACE, /* a face's flag turns its normal, but not its loops */
    /* Likewise; and normals point into the material, and a revolution's has the angle first. */
    KW_IGES_CATIA
} kw_iges_dialect;

typedef KW_LIST(const kw_curve *) kw_iges_curves;

typedef struct kw_iges_reader {
    kw_model *model;
    kw_read_options options;
    bool mapped; /* as in kw_source */
    kw_iges_deck deck;
    kw_iges_global global;
    kw_iges_directory directory;
    kw_iges_node *nodes;
    size_t node_count;
    kw_iges_worker *workers;
    int worker_count;
    kw_iges_dialect dialect;

    /* Entities can be used many times over, so the work of placing them has a limit. */
    uint64_t budget;
    bool overspent;
    int nesting;                      /* of the groups that are being placed */
    uint32_t frames;                  /* how many have been numbered */
    KW_LIST(kw_iges_node *) unfilled; /* have a part that is still empty */
    KW_LIST(kw_coedge) coedges;       /* of the loop that is being read */
    kw_iges_curves pieces[2];         /* of its composite curves, by space */
} kw_iges_reader;

/* Where a parent puts its children. */
struct kw_iges_frame {
    kw_part *part;
    kw_transform transform; /* in millimetres */
    uint32_t number;        /* 0 if nothing is moved; else one for each transform */
    bool hidden;
};

static inline int64_t kw_iges_id(const kw_iges_worker *w, const kw_iges_node *node) {
    return 2 * (node - w->reader->nodes) + 1;
}

/* A record that ends early leaves the rest of its fields to their default. */
static inline double kw_iges_real(const kw_iges_node *node, size_t field) {
    return field < node->field_count ? node->fields[field] : 0;
}

/* For a field that the layout has checked as a count. */
static inline size_t kw_iges_size(const kw_iges_node *node, size_t field) {
    return (size_t)kw_iges_real(node, field);
}

static inline kw_vec3 kw_iges_vector(const kw_iges_node *node, size_t field) {
    return (kw_vec3){kw_iges_real(node, field), kw_iges_real(node, field + 1),
                     kw_iges_real(node, field + 2)};
}

/* NULL if the pointer leads to no entry. */
static inline kw_iges_node *kw_iges_node_at(const kw_iges_reader *reader, double pointer) {
    if (!(pointer >= 1 && pointer < 2 * (double)reader->node_count))
        return NULL;
    size_t index = (size_t)pointer / 2;
    return (double)(2 * index + 1) == pointer ? &reader->nodes[index] : NULL;
}

/* Marks the worker as out of memory unless `done`, which it returns. */
static inline bool kw_iges_allocated(kw_iges_worker *w, bool done) {
    w->arena.failed |= !done;
    return done;
}

/* scan.c */

/* Keeps the fields and links of any node but a spline, which is scanned only as it is built. */
void kw_iges_scan(kw_iges_worker *w, kw_iges_node *node);
/* Puts the node's fields in the worker's record. */
bool kw_iges_load(kw_iges_worker *w, kw_iges_node *node);
/* Whether the loaded record has numbers from field 1 up to `end`, at least. */
bool kw_iges_has_numbers(kw_iges_worker *w, kw_iges_node *node, double end);
/* The name among the pointers that follow an entity's own fields, from `end` on; NULL if none. */
const char *kw_iges_name_property(const kw_iges_reader *reader, const double *fields, size_t count,
                                  size_t end);

/* uses.c */

/* Works out which nodes stand alone, in which space each is used, and whether it is shown. */
bool kw_iges_find_uses(kw_iges_reader *reader);
bool kw_iges_is_group(const kw_iges_node *node);
bool kw_iges_is_annotation(const kw_iges_node *node);
bool kw_iges_is_definition(const kw_iges_node *node);
/* Whether a node is hidden as a member of `owner`, or standing alone if that is NULL. */
bool kw_iges_is_blanked_in(const kw_iges_node *member, const kw_iges_node *owner);

/* geometry.c */

enum { KW_IGES_ANY_TYPE = -1 };

/* Builds a curve in each space in which it is used, or a surface. */
void kw_iges_build(kw_iges_worker *w, kw_iges_node *node);
/* The node that a field points at, if it is sound and of this type; else a fault of `node`. */
kw_iges_node *kw_iges_follow(kw_iges_worker *w, kw_iges_node *node, size_t field, int type);
/* As kw_iges_follow for any curve or surface, with its own matrix applied. A point is a curve of
 * no length. */
const kw_curve *kw_iges_curve_at(kw_iges_worker *w, kw_iges_node *node, size_t field,
                                 kw_iges_space space);
const kw_curve *kw_iges_bounded_curve_at(kw_iges_worker *w, kw_iges_node *node, size_t field,
                                         kw_iges_space space);
const kw_iges_surface *kw_iges_surface_at(kw_iges_worker *w, kw_iges_node *node, size_t field);
/* Each returns the curve itself where nothing changes. */
kw_curve *kw_iges_moved(kw_iges_worker *w, kw_curve *curve, const kw_transform *by);
const kw_curve *kw_iges_on_map(kw_iges_worker *w, const kw_curve *pcurve, const kw_uv_map *map);
/* The chain of matrices that starts at `pointer`, for points that are already in the space. */
bool kw_iges_matrix(kw_iges_worker *w, kw_iges_node *node, double pointer, kw_iges_space space,
                    kw_transform *matrix);
/* From the numbers in the node's own fields to the space: its unit, then its matrix. */
bool kw_iges_placement(kw_iges_worker *w, kw_iges_node *node, kw_iges_space space,
                       kw_transform *placement);
double kw_iges_unit(const kw_iges_worker *w, kw_iges_space space);
/* Takes from the budget; false once that is spent. */
bool kw_iges_spend(kw_iges_reader *reader, uint64_t cost);

/* splines.c */

/* Moves a new spline into its space, checks it, and gives the node its name from the loaded record,
 * in which the spline's own fields stop at `end`. */
bool kw_iges_finish_spline(kw_iges_worker *w, kw_iges_node *node, kw_iges_space space,
                           kw_spline *spline, size_t end);

/* curves.c */

/* Point n of a point list (type 106), as its fields have it. */
kw_vec3 kw_iges_listed_point(const kw_iges_node *node, size_t n);

/* dialect.c */

void kw_iges_find_dialect(kw_iges_worker *w);

/* assembly.c */

/* Puts all that stands alone in the root part, and the members of each definition in its part. */
void kw_iges_assemble(kw_iges_worker *w);
/* Puts one node in a frame's part, unless it is there already. */
void kw_iges_place(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *parent);
/* The frame that a node gives its children. */
bool kw_iges_enter(kw_iges_worker *w, kw_iges_node *node, const kw_iges_frame *parent,
                   kw_iges_frame *frame);

/* wires.c */

/* Whether it is one point or many, and no curve. */
bool kw_iges_is_points(const kw_iges_node *node);
/* Adds a curve that is in the frame already, if it is not NULL. */
void kw_iges_add_wire(kw_iges_worker *w, const kw_iges_node *node, const kw_curve *curve,
                      const kw_iges_frame *frame);

/* instances.c */

/* Places the part that holds `placed`, as an instance with the id and label of `node`. */
bool kw_iges_add_instance(kw_iges_worker *w, kw_iges_node *node, kw_iges_node *placed,
                          const kw_iges_frame *frame, const kw_transform *transform);

/* label.c */

/* NULL if it has none. */
const char *kw_iges_name(kw_iges_worker *w, const kw_iges_node *node);
kw_label kw_iges_label(kw_iges_worker *w, const kw_iges_node *node, bool hidden);
/* Gives the label the node's colour, if it has one. */
void kw_iges_colour(const kw_iges_reader *reader, const kw_iges_node *node, kw_label *label);

/* notes.c */

/* Gives the node a fault, unless it has one. Returns NULL. */
void *kw_iges_fail(kw_iges_worker *w, kw_iges_node *node, const char *format, ...) KW_PRINTF(3, 4);
/* The fault of a node that cannot do without one that has failed. */
void *kw_iges_fail_with(kw_iges_worker *w, kw_iges_node *node, const kw_iges_node *needed);
/* Notes all that was skipped, ignored or odd. */
void kw_iges_write_notes(kw_iges_worker *w);

#endif
