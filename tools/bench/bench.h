/* The benchmark. A suite times its jobs and reports figures, which become lines of JSON. */
#ifndef KW_TOOLS_BENCH_BENCH_H
#define KW_TOOLS_BENCH_BENCH_H

#include <knotwise/knotwise.h>

/* One pass of a job. Returns a checksum of what it computed. */
typedef double bench_job(const void *context);

typedef struct bench_result {
    double passes_per_s, checksum;
} bench_result;

/* The mean over as many passes as fill a quarter of a second, by the wall clock. */
bench_result bench_run(bench_job *job, const void *context);

/* Seconds on the wall clock. */
double bench_now(void);

/* These add to the current line, which the end of the suite ends too. */
void bench_report(const char *key, double value);
void bench_label(const char *key, const char *text);
void bench_end_line(void);

/* Ends the program with the error's message; NULL stands for running out of memory. */
_Noreturn void bench_fail(const kw_error *error);

static inline void bench_require(bool done, const kw_error *error) {
    if (!done)
        bench_fail(error);
}

/* A rational cubic spline with 20 control points each way, and places to evaluate it at. */
typedef struct bench_case {
    kw_spline *spline;
    int order;
    size_t side, count; /* the grid has `side` places each way, and `count` in all */
    double *ticks;      /* `side` even parameters from 0 to 1 */
    double *scattered;  /* `count` random places */
    double *results;    /* room for BENCH_NUMBERS */
} bench_case;

/* Results are taken a block at a time, as a program that streams them would. */
enum { BENCH_NUMBERS = 36000 };

bench_case bench_case_make(int directions, size_t side, int order);
void bench_case_free(bench_case *c);

/* The checksum of a case: the sum over its places of one number among the partials, the z of the
 * last but one. */
double bench_sum(const bench_case *c, const double *partials, size_t places);

/* The same work by SISL. NULL if the benchmark was built without it. */
extern bench_job *const BENCH_SISL_SCATTERED;
extern bench_job *const BENCH_SISL_GRID;

/* The suites. Each takes the arguments after its name. */
void bench_eval(char **arguments);
void bench_curves(char **arguments);
void bench_surfaces(char **arguments);
void bench_volumes(char **arguments);
void bench_basis(char **arguments);
void bench_machine(char **arguments);
void bench_import(char **arguments);
void bench_audit(char **arguments);
void bench_mesh(char **arguments);
void bench_export(char **arguments);
void bench_growth(char **arguments);
void bench_write(char **arguments);

#endif
