/* All that can be done with a model, as a table, for tests that must reach all of it. */
#ifndef KW_TESTS_SUPPORT_STAGES_H
#define KW_TESTS_SUPPORT_STAGES_H

#include "geom/model/model.h"

typedef struct trial {
    const kw_model *model;
    int jobs;
    uint64_t digest; /* of every bit of the results; all NaNs count as one */
    kw_error error;  /* its status is KW_OK unless the stage failed */
} trial;

typedef struct stage {
    const char *name;
    void (*run)(trial *t, const char *name);
    unsigned one_in; /* a fuzz target runs it on one input in so many */
} stage;

/* Ends with a row of zeros. The first row digests the model itself. */
extern const stage STAGES[];

trial run_stage(const stage *row, const kw_model *model, int jobs);

uint64_t digest_bytes(uint64_t digest, const void *bytes, size_t size);

#endif
