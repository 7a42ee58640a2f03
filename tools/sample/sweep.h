/* Evaluating a plan's points in order, a batch at a time, and the formats that they go to. */
#ifndef KW_TOOLS_SAMPLE_SWEEP_H
#define KW_TOOLS_SAMPLE_SWEEP_H

#include "tools/sample/plan.h"

typedef struct cli_point {
    const cli_grid *grid;
    double at[KW_MAX_DIRECTIONS];
    const double *partials; /* as kw_entity_eval lays them out */
    int dimension;
    cli_shape shape; /* only if it was asked for */
} cli_point;

typedef struct cli_sweep {
    int order;
    bool with_shape;
    void (*visit)(void *context, const cli_point *point);
    void *context;
} cli_sweep;

/* Visits the points that each grid keeps, u running fastest. A fault fails the call's output, and
 * a failed output ends the sweep. */
void cli_sweep_plan(const cli_plan *plan, const cli_sweep *sweep);

/* One number of a partial derivative; NaN if the point has no such partial or coordinate. */
double cli_point_partial(const cli_point *point, const int *powers, int coordinate);

typedef struct cli_sample_writer {
    void (*write)(const cli_plan *plan);
    /* For a file that could not be read; NULL if the message is enough. */
    void (*failure)(const cli_call *call, const char *file, const kw_error *error);
} cli_sample_writer;

extern const cli_sample_writer CLI_SAMPLE_CSV, CLI_SAMPLE_JSON, CLI_SAMPLE_VTK;

#endif
