/* The suites that evaluate splines and their bases, on one thread. */
#include "geom/base/error.h"
#include "geom/spline/kernel/kernel.h"
#include "tools/bench/bench.h"

enum { TILE_COLUMNS = 100, SCATTERED_BLOCK = 1000 };

/* A case, and the kernel to take it; NULL for the public calls. */
typedef struct work {
    bench_case c;
    const kw_kernel *kernel;
} work;

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

static double tile(const work *w, const size_t *counts, const double *const *at) {
    const kw_kernel_job job = kw_kernel_job_of(w->c.spline, NULL, w->c.order);
    kw_error error = {0};
    bench_require(w->kernel ? w->kernel->grid(&job, counts, at, w->c.results)
                            : !kw_spline_eval_grid(job.spline, counts, at, NULL, job.order,
                                                   w->c.results, &error),
                  &error);
    return bench_sum(&w->c, w->c.results, counts[0] * counts[1]);
}

static double grid(const void *context) {
    const bench_case *c = context;
    const int directions = kw_spline_directions(c->spline);
    const size_t rows = BENCH_NUMBERS / (3 * kw_partial_count(directions, c->order) * TILE_COLUMNS);
    double sum = 0;
    for (size_t k = 0; k < (directions > 2 ? c->side : 1); k++)
        for (size_t j = 0; j < c->side; j += rows)
            for (size_t i = 0; i < c->side; i += TILE_COLUMNS)
                sum +=
                    tile(context,
                         (size_t[]){least(TILE_COLUMNS, c->side - i), least(rows, c->side - j), 1},
                         (const double *[]){c->ticks + i, c->ticks + j, c->ticks + k});
    return sum;
}

static double scattered(const void *context) {
    const work *w = context;
    const bench_case *c = &w->c;
    const kw_kernel_job job = kw_kernel_job_of(c->spline, NULL, c->order);
    kw_error error = {0};
    double sum = 0;
    for (size_t n = 0; n < c->count; n += SCATTERED_BLOCK) {
        const size_t count = least(SCATTERED_BLOCK, c->count - n);
        const double *at = c->scattered + n * (size_t)c->spline->directions;
        bench_require(w->kernel ? w->kernel->points(&job, count, at, c->results)
                                : !kw_spline_eval_points(c->spline, count, at, NULL, c->order,
                                                         c->results, &error),
                      &error);
        sum += bench_sum(c, c->results, count);
    }
    return sum;
}

static double single(const void *context) {
    const bench_case *c = context;
    kw_error error;
    double sum = 0;
    for (size_t n = 0; n < c->count; n++) {
        const double *at = c->scattered + n * (size_t)c->spline->directions;
        bench_require(!kw_spline_eval(c->spline, at, NULL, c->order, c->results, &error), &error);
        sum += bench_sum(c, c->results, 1);
    }
    return sum;
}

static double basis(const void *context) {
    enum { BLOCK = 8, MOST_ALIVE = 64 };
    const bench_case *c = context;
    size_t indices[BLOCK * MOST_ALIVE];
    kw_error error;
    double sum = 0;
    for (size_t n = 0; n < c->count; n += BLOCK) {
        const double *at = c->scattered + n * (size_t)c->spline->directions;
        bench_require(!kw_basis_eval_points(c->spline, least(BLOCK, c->count - n), at, NULL,
                                            c->order, indices, c->results, &error),
                      &error);
        sum += c->results[0];
    }
    return sum;
}

/* Reports a job's pace, unless the job is NULL. Returns its checksum. */
static double time_job(const char *who, const char *name, bench_job *job, const work *w) {
    if (!job)
        return 0;
    bench_result result = bench_run(job, w);
    char key[64];
    kw_print(key, sizeof key, "%s%s_points_per_s", who, name);
    bench_report(key, result.passes_per_s * (double)w->c.count);
    return result.checksum;
}

void bench_eval(char **arguments) {
    (void)arguments;
    work w = {bench_case_make(2, 1000, 2), NULL};
    double checksum = time_job("", "grid", grid, &w);
    bench_report("checksum", checksum + time_job("", "scattered", scattered, &w));
    bench_case_free(&w.c);
}

void bench_surfaces(char **arguments) {
    static const char *const PATHS[] = {"portable_", "avx2_", "avx512_"};
    (void)arguments;
    work w = {bench_case_make(2, 1000, 2), NULL};
    bench_report("checksum", time_job("", "single", single, &w));
    for (kw_vector_path path = KW_PORTABLE; path < KW_VECTOR_PATHS; path++) {
        w.kernel = kw_kernel_for(path);
        time_job(PATHS[path], "grid", w.kernel ? grid : NULL, &w);
        time_job(PATHS[path], "scattered", w.kernel ? scattered : NULL, &w);
    }
    time_job("sisl_", "grid", BENCH_SISL_GRID, &w);
    if (BENCH_SISL_SCATTERED)
        bench_report("sisl_checksum", time_job("sisl_", "scattered", BENCH_SISL_SCATTERED, &w));
    bench_case_free(&w.c);
}

void bench_curves(char **arguments) {
    (void)arguments;
    work w = {bench_case_make(1, 1000000, 2), NULL};
    time_job("", "scattered", scattered, &w);
    bench_report("checksum", time_job("", "single", single, &w));
    if (BENCH_SISL_SCATTERED)
        bench_report("sisl_checksum", time_job("sisl_", "scattered", BENCH_SISL_SCATTERED, &w));
    bench_case_free(&w.c);
}

void bench_volumes(char **arguments) {
    (void)arguments;
    work w = {bench_case_make(3, 100, 2), NULL};
    time_job("", "grid", grid, &w);
    time_job("", "scattered", scattered, &w);
    bench_report("checksum", time_job("", "single", single, &w));
    bench_case_free(&w.c);
}

void bench_basis(char **arguments) {
    static const char *const KINDS[] = {"curve", "surface", "volume"};
    static const size_t SIDES[] = {100000, 300, 30};
    (void)arguments;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        work w = {bench_case_make(d + 1, SIDES[d], 2), NULL};
        time_job("", KINDS[d], basis, &w);
        bench_case_free(&w.c);
    }
}
