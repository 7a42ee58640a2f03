/* STEP files of any size, each large in one way. */
#ifndef KW_TOOLS_BENCH_MODELS_H
#define KW_TOOLS_BENCH_MODELS_H

struct bench_step;

typedef struct bench_model {
    const char *name;
    int size; /* at full scale: control points, faces, holes, edges or instances */
    void (*write)(struct bench_step *step, int size);
    const char *spared; /* a job that it has nothing for, or that is known to be quadratic on it */
} bench_model;

/* Ends with a row that has no name. */
extern const bench_model BENCH_MODELS[];

void bench_model_write(const bench_model *model, int size, const char *path);

#endif
