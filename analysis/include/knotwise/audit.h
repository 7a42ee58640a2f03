/* Where a model is not smooth: at the knots inside its splines, and at the joints between its
 * faces, curves and volumes.
 *
 * Angles are degrees and curvatures 1/mm. A value that could not be measured is NaN. Points are in
 * the frame of their part, which is audited once however often it is placed. */
#ifndef KNOTWISE_AUDIT_H
#define KNOTWISE_AUDIT_H

#include <knotwise/model.h>

/* Orders of continuity below 0. */
enum { KW_ORDER_GAP = -1, KW_ORDER_UNKNOWN = -2 };

typedef struct kw_audit_options {
    size_t size;
    int jobs;               /* threads; 0 for one on each processor */
    double gap;             /* the two sides meet within this */
    double angle;           /* they are tangent within this */
    double crease;          /* an angle from this up is an intended edge */
    double curvature_share; /* G2: the jump is within this share of the sum of the two sizes, */
    double curvature_floor; /* or within this */
    double rate_share;      /* G3: likewise for the derivative of curvature by arc length, */
    double rate_floor;      /* in 1/mm^2 */
    double join_distance;   /* loose boundaries this close are paired; 0 to suit the model's size */
} kw_audit_options;

static inline kw_audit_options kw_audit_defaults(void) {
    kw_audit_options options = {sizeof options, 0, 0.01, 0.1, 5, 0.05, 1e-5, 0.1, 1e-7, 0};
    return options;
}

typedef enum kw_verdict {
    KW_VERDICT_SMOOTH = 0, /* the angle is within tolerance everywhere */
    KW_VERDICT_SHARP = 1,  /* at least the crease angle everywhere */
    KW_VERDICT_FADING = 2, /* from under the crease angle to over it */
    KW_VERDICT_KINK = 3,   /* over tolerance, and under the crease angle everywhere */
    KW_VERDICT_GAP = 4,
    KW_VERDICT_UNKNOWN = 5
} kw_verdict;

/* The largest value of a measure, and where it is. */
typedef struct kw_peak {
    double value;
    kw_vec3 point;
} kw_peak;

/* How two sides meet, over the whole length of a knot line or a joint. */
typedef struct kw_continuity {
    kw_verdict verdict;
    int g;              /* 0 to 3, KW_ORDER_GAP or KW_ORDER_UNKNOWN */
    const char *reason; /* why the verdict is unknown, or NULL */
    kw_peak gap, angle; /* the angle is 0 where smooth and 180 at a knife edge */
    kw_peak curvature;  /* the jump in curvature */
    kw_peak rate;       /* the jump in its derivative by arc length */
    double angle_min;
} kw_continuity;

/* An interior knot, a cluster of near-equal ones, or a closure seam. */
typedef struct kw_knot {
    int64_t id;     /* of the spline */
    size_t part;    /* see kw_audit_part_name; 0 if no part uses the spline */
    int directions; /* 1 for a curve, 2 for a surface, 3 for a volume */
    int direction;  /* 0 for u, 1 for v, 2 for w */
    double t;
    int degree, multiplicity;
    int guaranteed; /* degree - multiplicity, and at least -1 */
    int c;          /* up to the degree, KW_ORDER_GAP or KW_ORDER_UNKNOWN */
    bool seam;
    bool used; /* some face, edge or wire covers it; if not, it raises no finding */
    bool hidden;
    kw_continuity continuity;
    kw_vec3 point; /* where the measure that decides `g` is worst */
} kw_knot;

typedef enum kw_joint_kind {
    KW_JOINT_FACES = 0,
    KW_JOINT_CURVES = 1,
    KW_JOINT_VOLUMES = 2
} kw_joint_kind;

typedef struct kw_joint {
    kw_joint_kind kind;
    int64_t ids[2]; /* of the two faces, curves or volumes, the lower first */
    int64_t edge;   /* the id of the shared edge; -1 if they were paired by geometry */
    size_t part;
    double length; /* 0 between curves; NaN between volumes, which meet over an area */
    bool flipped;  /* the file turns the two faces' normals against each other */
    bool hidden;
    kw_continuity continuity;
} kw_joint;

/* A stretch of a face's boundary with no partner. */
typedef struct kw_free_edge {
    int64_t face, edge; /* the edge is -1 if the boundary has no id */
    size_t part;
    double length;
    kw_vec3 start, middle, end;
    bool in_solid; /* the face belongs to a solid, which should have no free edge */
    bool hidden;
} kw_free_edge;

typedef enum kw_jacobian_kind {
    KW_JACOBIAN_VANISHES = 0,   /* 0 somewhere, as on a collapsed edge, and never negative */
    KW_JACOBIAN_FOLDED = 1,     /* of both signs: the volume passes through itself */
    KW_JACOBIAN_LEFT_HANDED = 2 /* negative, and nowhere positive */
} kw_jacobian_kind;

/* A volume whose Jacobian determinant is not positive everywhere. */
typedef struct kw_jacobian_fault {
    int64_t id;
    size_t part;
    kw_jacobian_kind kind;
    double least, most; /* of the determinant */
    double at[3];       /* the parameters where it is least */
    kw_vec3 point;
} kw_jacobian_fault;

typedef struct kw_audit kw_audit;

/* The model must outlive the audit. NULL options are the defaults. Returns NULL on failure. */
KW_API kw_audit *kw_audit_model(const kw_model *model, const kw_audit_options *options,
                                kw_error *error);

/* Accepts NULL. */
KW_API void kw_audit_free(kw_audit *audit);

/* The options in force, with the join distance that was used. */
KW_API const kw_audit_options *kw_audit_tolerances(const kw_audit *audit);

KW_API size_t kw_audit_knot_count(const kw_audit *audit);
KW_API const kw_knot *kw_audit_knot(const kw_audit *audit, size_t index);
KW_API size_t kw_audit_joint_count(const kw_audit *audit);
KW_API const kw_joint *kw_audit_joint(const kw_audit *audit, size_t index);
KW_API size_t kw_audit_free_edge_count(const kw_audit *audit);
KW_API const kw_free_edge *kw_audit_free_edge(const kw_audit *audit, size_t index);
KW_API size_t kw_audit_jacobian_fault_count(const kw_audit *audit);
KW_API const kw_jacobian_fault *kw_audit_jacobian_fault(const kw_audit *audit, size_t index);

/* How the two sides meet at one place along a joint. */
typedef struct kw_station {
    double distance; /* along the joint, from its start */
    kw_vec3 point;
    double gap, angle, curvature, rate; /* as in kw_continuity; NaN at a pole */
    double curvature_limit;             /* the largest jump in curvature that is still G2 here */
} kw_station;

/* Stations in order along one joint, close enough to plot, with its peaks among them. */
typedef struct kw_deviation kw_deviation;

/* Measures the joint again. One between curves or volumes has a single station, with its largest
 * values and no limit. Returns NULL on failure. */
KW_API kw_deviation *kw_audit_deviation(const kw_audit *audit, size_t joint, kw_error *error);

/* Accepts NULL. */
KW_API void kw_deviation_free(kw_deviation *deviation);

KW_API size_t kw_deviation_station_count(const kw_deviation *deviation);
KW_API const kw_station *kw_deviation_station(const kw_deviation *deviation, size_t index);

/* Geometry that was read and could not be audited, such as a face whose loops bound nothing. */
KW_API size_t kw_audit_note_count(const kw_audit *audit);
KW_API const kw_note *kw_audit_note(const kw_audit *audit, size_t index);

/* The name of the part that a knot, joint or free edge is in; "" if it has none. */
KW_API const char *kw_audit_part_name(const kw_audit *audit, size_t part);

/* Whether one falls short of G0, G1, G2 or G3. An unused knot never does, nor a sharp or fading
 * joint; what could not be measured always does. */
KW_API bool kw_knot_fails(const kw_knot *knot, int required);
KW_API bool kw_joint_fails(const kw_joint *joint, int required);

/* "smooth", "sharp" and so on. */
KW_API const char *kw_verdict_name(kw_verdict verdict);

#endif
