/* What knotwise sample covers: a grid of parameters on each piece of geometry. */
#ifndef KW_TOOLS_SAMPLE_PLAN_H
#define KW_TOOLS_SAMPLE_PLAN_H

#include "analysis/audit/domains.h"
#include "tools/report/place.h"

typedef struct cli_sample_request {
    KW_LIST(int64_t) ids;                  /* none for all of the model */
    size_t counts[KW_MAX_DIRECTIONS];      /* 0 for the defaults */
    kw_interval ranges[KW_MAX_DIRECTIONS]; /* for the first `range_count` directions */
    int range_count, order;
    bool trimmed; /* leave out points that no face or edge covers */
} cli_sample_request;

/* A face on a surface, or an edge or a wire on a curve. */
typedef struct cli_use {
    size_t entity; /* its index in the model; SIZE_MAX for a face's surface that is no entity */
    size_t position;
    const kw_part *part;
    const kw_face *face;
    const kw_edge *edge;     /* of a curve's use; NULL for a wire, which is all of the curve */
    const kw_domain *domain; /* of the face, once it is needed; NULL if it has none */
    kw_interval stretch;     /* of the edge, likewise */
} cli_use;

typedef struct cli_grid {
    kw_entity entity;
    int directions;
    size_t counts[KW_MAX_DIRECTIONS]; /* 1 in a direction that it lacks */
    kw_interval ranges[KW_MAX_DIRECTIONS];
    cli_use *uses;
    size_t use_count;
    bool trimmed; /* some points may be left out */
} cli_grid;

typedef struct cli_plan {
    const cli_call *call;
    const kw_model *model;
    const cli_sample_request *request;
    KW_LIST(cli_grid) grids;
    KW_LIST(cli_use) uses;
    kw_domains *domains;
    unsigned kinds;            /* bit n is set if some grid has n directions */
    int directions, dimension; /* the most of any grid */
    bool complete;
} cli_plan;

/* Fills a plan that has its call, model and request. Geometry that cannot be sampled gets a message
 * and makes the plan incomplete; it fails if there is nothing to write. `error` is not NULL. */
kw_status cli_plan_make(cli_plan *plan, kw_error *error);
void cli_plan_free(cli_plan *plan);

/* The parameter at a step along one direction; exactly the range's ends at the first and last. */
double cli_grid_parameter(const cli_grid *grid, int direction, size_t step);

/* Whether the place is written, and not trimmed away. */
bool cli_grid_keeps(const cli_grid *grid, const double *at);

#endif
