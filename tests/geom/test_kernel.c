#include "geom/base/list.h"
#include "tests/support/check.h"
#include "tests/support/oracle.h"

/* The AVX-512 kernel's source, compiled for whatever processor runs the test. */
#define LANES 8
#define TARGET
#define UNTUNED
#include "geom/spline/kernel/instance.h"

#include <knotwise/batch.h>

enum { COLUMNS = 37, ROWS = 5, LAYERS = 2, PLACES = COLUMNS * ROWS * LAYERS };
enum { MOST_NUMBERS = 35 * 4 };

/* Some places of a spline, as a grid and as a list. */
typedef struct sampling {
    size_t counts[KW_MAX_DIRECTIONS], count;
    double along[KW_MAX_DIRECTIONS][COLUMNS], places[PLACES * KW_MAX_DIRECTIONS];
    const double *at[KW_MAX_DIRECTIONS];
    kw_side sides[KW_MAX_DIRECTIONS];
} sampling;

static void sample(uint64_t *seed, const kw_spline *spline, sampling *s) {
    static const int MOST[] = {COLUMNS, ROWS, LAYERS};
    assert_true(spline->directions <= KW_MAX_DIRECTIONS);
    s->count = 1;
    for (int d = 0; d < spline->directions; d++) {
        s->counts[d] = (size_t)random_int(seed, 1, MOST[d]);
        s->count *= s->counts[d];
        s->at[d] = s->along[d];
        s->sides[d] = random_int(seed, 0, 1) ? KW_LEFT : KW_RIGHT;
        for (size_t i = 0; i < s->counts[d]; i++) {
            double place[KW_MAX_DIRECTIONS] = {0};
            random_place(seed, spline, place);
            s->along[d][i] = place[d];
        }
        if (random_int(seed, 0, 2))
            kw_sort(s->along[d], s->counts[d], sizeof(double), kw_compare_doubles);
    }
    double *next = s->places;
    for (size_t n = 0; n < s->count; n++) {
        size_t rest = n;
        for (int d = 0; d < spline->directions; rest /= s->counts[d++])
            *next++ = s->along[d][rest % s->counts[d]];
    }
}

static kw_spline *any_spline(uint64_t *seed, int trial, int dimension) {
    return random_spline(seed, (spline_recipe){1 + trial % 3, dimension, trial % 5 ? 3 : 7,
                                               trial % 2, trial % 7 == 0});
}

/* Exactly as much room as the results need, so that the sanitizer sees any overrun. */
static double *one_by_one(const kw_spline *spline, const sampling *s, int order, size_t *bytes) {
    size_t numbers = kw_partial_count(spline->directions, order) * (size_t)spline->dimension;
    *bytes = s->count * numbers * sizeof(double);
    double *results = malloc(*bytes);
    assert_non_null(results);
    for (size_t n = 0; n < s->count; n++)
        assert_int_equal(kw_spline_eval(spline, s->places + n * (size_t)spline->directions,
                                        s->sides, order, results + n * numbers, NULL),
                         KW_OK);
    return results;
}

TEST(kernels_agree_with_the_general_code) {
    uint64_t seed = 1;
    for (int trial = 0; trial < 3000; trial++) {
        kw_spline *spline = any_spline(&seed, trial, 3);
        int order = random_int(&seed, 0, KW_KERNEL_ORDER);
        double at[KW_MAX_DIRECTIONS], got[MOST_NUMBERS], want[MOST_NUMBERS], size = 1;
        random_place(&seed, spline, at);
        at[0] += trial % 10 == 0 ? random_real(&seed, -0.02, 0.02) : 0;
        kw_side sides[] = {(kw_side)(trial / 3 % 2), (kw_side)(trial / 6 % 2), KW_LEFT};

        kw_spline_partials(spline, at, sides, order, got);

        kw_spline_partials_general(spline, at, sides, order, want);
        size_t numbers = 3 * kw_partial_count(spline->directions, order);
        for (size_t n = 0; n < numbers; n++)
            size = kw_max(size, fabs(want[n]));
        for (size_t n = 0; n < numbers; n++)
            assert_near(got[n], want[n], 1e-13 * size);
        kw_spline_free(spline);
    }
}

static void check_kernel(const kw_kernel *kernel, const kw_kernel_job *job, const sampling *s) {
    size_t bytes;
    double *want = one_by_one(job->spline, s, job->order, &bytes), *got = malloc(bytes);
    assert_non_null(got);
    assert_true(kernel->place(job, s->places, got));
    assert_memory_equal(got, want, bytes / s->count);
    assert_true(kernel->points(job, s->count, s->places, memset(got, 0xFF, bytes)));
    assert_memory_equal(got, want, bytes);
    if (job->spline->directions > 1) {
        assert_true(kernel->grid(job, s->counts, s->at, memset(got, 0xFF, bytes)));
        assert_memory_equal(got, want, bytes);
    }
    free(want);
    free(got);
}

TEST(every_path_and_entry_gives_the_same_bits) {
    uint64_t seed = 2;
    for (int trial = 0; trial < 240; trial++) {
        kw_spline *spline = any_spline(&seed, trial, 3);
        while (trial % 6 < 3 && spline->directions == 2 &&
               (spline->axes[0].degree != 3 || spline->axes[1].degree != 3)) {
            kw_spline_free(spline);
            spline = any_spline(&seed, trial + 3 * random_int(&seed, 0, 1), 3);
        }
        sampling s = {0};
        sample(&seed, spline, &s);
        int order = random_int(&seed, 0, spline->directions == 3 ? 2 : 3);
        kw_kernel_job job = kw_kernel_job_of(spline, s.sides, order);
        check_kernel(&INSTANCE, &job, &s);
        for (kw_vector_path path = KW_PORTABLE; path < KW_VECTOR_PATHS; path++)
            if (kw_kernel_for(path))
                check_kernel(kw_kernel_for(path), &job, &s);
        kw_spline_free(spline);
    }
}

static void check_batches(const kw_spline *spline, const sampling *s, int order) {
    size_t bytes;
    double *want = one_by_one(spline, s, order, &bytes), *got = malloc(bytes);
    assert_non_null(got);
    assert_false(kw_spline_eval_points(spline, s->count, s->places, s->sides, order, got, NULL));
    assert_memory_equal(got, want, bytes);
    memset(got, 0xFF, bytes);
    assert_false(kw_spline_eval_grid(spline, s->counts, s->at, s->sides, order, got, NULL));
    assert_memory_equal(got, want, bytes);
    for (size_t n = 0; n < bytes / sizeof *got; n++)
        assert_true(isfinite(got[n]));
    free(want);
    free(got);
}

TEST(batches_take_any_dimension_and_order) {
    uint64_t seed = 3;
    for (int trial = 0; trial < 60; trial++) {
        kw_spline *spline = any_spline(&seed, trial, random_int(&seed, 1, 4));
        sampling s = {0};
        sample(&seed, spline, &s);
        check_batches(spline, &s, random_int(&seed, 0, 4));
        kw_spline_free(spline);
    }
}

TEST(a_grid_wider_than_a_strip_has_no_seam) {
    enum { WIDE = 1001 };
    uint64_t seed = 4;
    kw_spline *spline = random_spline(&seed, (spline_recipe){2, 3, 5, true, false});
    static double u[WIDE], grid[2][WIDE][9];
    kw_interval across = kw_axis_domain(&spline->axes[0]), v = kw_axis_domain(&spline->axes[1]);
    for (int i = 0; i < WIDE; i++)
        u[i] = kw_mix(across.high, across.low, i / (WIDE - 1.0));
    const double *at[] = {u, (double[]){v.low, v.high}};

    assert_false(kw_spline_eval_grid(spline, (size_t[]){WIDE, 2}, at, NULL, 1, **grid, NULL));

    for (int n = 0; n < 2 * WIDE; n++) {
        double want[9];
        kw_spline_eval(spline, (double[]){u[n % WIDE], n < WIDE ? v.low : v.high}, NULL, 1, want,
                       NULL);
        assert_memory_equal(grid[n / WIDE][n % WIDE], want, sizeof want);
    }
    kw_spline_free(spline);
}

/* Knot k is at k / 2, so that knots are double and, for an odd count, the end spans are empty. */
static kw_spline *bicubic(uint64_t *seed, size_t count, bool rational) {
    enum { MOST = 110 };
    static double knots[MOST + 4], points[4 * MOST * 3], weights[4 * MOST];
    for (size_t k = 0; k < count + 4; k++)
        knots[k] = floor((double)(k + count % 2) / 2);
    for (size_t n = 0; n < 4 * count * 3; n++)
        weights[n / 3] = points[n] = random_real(seed, 0.5, 2);
    kw_axis axes[] = {{3, count + 4, knots}, {3, 8, (double[]){0, 0, 0, 0, 1, 1, 1, 1}}};
    kw_spline *spline =
        kw_spline_create(2, axes, 3, 4 * count, points, rational ? weights : NULL, NULL);
    assert_non_null(spline);
    return spline;
}

TEST(a_long_list_on_a_bicubic_has_the_bits_of_single_places) {
    enum { LONG = 301 };
    static const size_t COUNTS[] = {6, 7, 20, 21, 109, 110};
    static double at[LONG][2], got[LONG * 30];
    uint64_t seed = 6;
    for (int trial = 0; trial < 48; trial++) {
        kw_spline *spline = bicubic(&seed, COUNTS[trial % 6], trial / 6 % 2);
        const kw_side sides[] = {random_int(&seed, 0, 1) ? KW_LEFT : KW_RIGHT, KW_RIGHT};
        const kw_kernel_job job = {spline, sides, trial / 12};
        const size_t numbers = 3 * kw_partial_count(2, job.order);
        for (int n = 0; n < LONG; n++)
            random_place(&seed, spline, at[n]);

        for (int own = 0; own < 2; own++) {
            assert_true(
                own ? INSTANCE.points(&job, LONG, *at, got)
                    : !kw_spline_eval_points(spline, LONG, *at, sides, job.order, got, NULL));
            for (size_t n = 0; n < LONG; n++) {
                double want[30];
                assert_false(kw_spline_eval(spline, at[n], sides, job.order, want, NULL));
                assert_memory_equal(got + n * numbers, want, numbers * sizeof *want);
            }
        }
        kw_spline_free(spline);
    }
}

TEST(a_bad_parameter_is_found_anywhere_in_a_list) {
    enum { COUNT = 14 };
    static const double BAD[] = {NAN, -NAN, INFINITY, -1e9, 1e9};
    uint64_t seed = 7;
    for (int directions = 1; directions <= KW_MAX_DIRECTIONS; directions++) {
        kw_spline *spline = random_spline(&seed, (spline_recipe){directions, 3, 3, true, false});
        double at[COUNT * KW_MAX_DIRECTIONS], got[COUNT * 3];
        for (int n = 0; n < COUNT; n++)
            random_place(&seed, spline, at + n * directions);
        for (int n = 0; n < COUNT * directions; n++) {
            const double good = at[n];
            for (size_t k = 0; k < KW_COUNT_OF(BAD); k++) {
                at[n] = BAD[k];
                assert_int_equal(kw_spline_eval_points(spline, COUNT, at, NULL, 0, got, NULL),
                                 KW_ERROR_ARGUMENT);
            }
            at[n] = good;
        }
        kw_spline_free(spline);
    }
}

TEST(a_span_too_narrow_to_invert_is_still_evaluated) {
    uint64_t seed = 5;
    kw_axis axes[] = {{1, 5, (double[]){0, 0, 1e-310, 1, 1}}, {0, 2, (double[]){0, 1}}};
    kw_spline *spline =
        kw_spline_create(2, axes, 3, 3, (double[]){0, 0, 0, 2, 0, 0, 2, 2, 0}, NULL, NULL);
    sampling s = {0};
    sample(&seed, spline, &s);
    s.places[0] = s.along[0][0] = 0;
    for (size_t n = 0; n < s.count; n += s.counts[0])
        s.places[2 * n] = 0;
    check_batches(spline, &s, 0);
    kw_vec3 middle;
    kw_spline_eval(spline, (double[]){0.5e-310, 0.5}, NULL, 0, &middle.x, NULL);
    assert_point(middle, xyz(1, 0, 0), 1e-12);
    kw_spline_free(spline);
}

TEST(a_bad_parameter_is_quoted_and_nothing_is_written) {
    kw_axis axis = {1, 4, (double[]){0, 0, 1, 1}};
    kw_spline *line = kw_spline_create(1, &axis, 3, 2, (double[]){0, 0, 0, 1, 2, 3}, NULL, NULL);
    double got[6] = {7};
    kw_error error;

    assert_int_equal(kw_spline_eval_points(line, 2, (double[]){0, 1.25}, NULL, 0, got, &error),
                     KW_ERROR_ARGUMENT);
    assert_contains(error.message, "1.25");
    assert_true(kw_spline_eval_points(line, 2, (double[]){0, NAN}, NULL, 0, got, &error));
    assert_near(got[0], 7, 0);

    assert_false(kw_spline_eval_points(line, 0, NULL, NULL, 0, NULL, NULL));
    assert_false(kw_spline_eval_points(line, 1, (double[]){1 + 1e-13}, NULL, 0, got, NULL));
    assert_point(kw_load3(got), xyz(1, 2, 3), 0);
    kw_spline_free(line);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(kernels_agree_with_the_general_code),
        cmocka_unit_test(every_path_and_entry_gives_the_same_bits),
        cmocka_unit_test(batches_take_any_dimension_and_order),
        cmocka_unit_test(a_grid_wider_than_a_strip_has_no_seam),
        cmocka_unit_test(a_long_list_on_a_bicubic_has_the_bits_of_single_places),
        cmocka_unit_test(a_bad_parameter_is_found_anywhere_in_a_list),
        cmocka_unit_test(a_span_too_narrow_to_invert_is_still_evaluated),
        cmocka_unit_test(a_bad_parameter_is_quoted_and_nothing_is_written)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
