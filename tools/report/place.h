/* What eval and sample know about one place on a curve, surface or volume, and eval's reports. */
#ifndef KW_TOOLS_REPORT_PLACE_H
#define KW_TOOLS_REPORT_PLACE_H

#include <knotwise/curvature.h>

#include "tools/command/entity.h"

/* What follows from the derivatives. Whatever does not apply, or is undefined, is NaN. */
typedef struct cli_shape {
    kw_vec3 tangent, normal;
    double curvature, torsion;
    double k1, k2, gaussian, mean;
    double jacobian;
} cli_shape;

typedef struct cli_field {
    const char *name;
    size_t offset;       /* in cli_shape */
    int width;           /* 1, or 3 for a vector */
    unsigned directions; /* bit n is set if geometry with n directions has it */
} cli_field;

/* Ends with a row of zeros. */
extern const cli_field CLI_FIELDS[];

static inline bool cli_has_field(const cli_field *field, int directions) {
    return field->directions >> directions & 1;
}

static inline const double *cli_field_value(const cli_field *field, const cli_shape *shape) {
    return (const double *)((const char *)shape + field->offset);
}

/* The order of the partials that cli_shape_at is given. */
static inline int cli_shape_order(int directions) {
    return 4 - directions;
}

cli_shape cli_shape_at(const kw_entity *entity, const double *at, const kw_side *sides,
                       const double *partials);

void cli_json_shape(kw_json *json, int directions, const cli_shape *shape);

typedef struct cli_basis {
    size_t count; /* 0 unless it was asked for */
    size_t *indices;
    double *values;
    double *spatial; /* derivatives by x, y and z, if `has_spatial` */
    int spatial_order;
    bool has_spatial;
} cli_basis;

typedef struct cli_evaluation {
    const cli_call *call;
    const kw_model *model;
    const kw_entity *entity;
    int order;
    kw_side sides[KW_MAX_DIRECTIONS];
    kw_json json;

    double at[KW_MAX_DIRECTIONS];
    double *partials;
    cli_shape shape;
    cli_basis basis;
} cli_evaluation;

typedef struct cli_eval_writer {
    void (*begin)(cli_evaluation *evaluation);
    void (*place)(cli_evaluation *evaluation);
    /* These two may be NULL. */
    void (*end)(cli_evaluation *evaluation);
    void (*failure)(const cli_call *call, const char *file, const kw_error *error);
} cli_eval_writer;

extern const cli_eval_writer CLI_EVAL_TEXT, CLI_EVAL_JSON;

#endif
