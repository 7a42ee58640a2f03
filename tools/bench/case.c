#include "tools/bench/bench.h"

#include <stdlib.h>

enum { POINTS = 20, DEGREE = 3, STATE = 624 };

/* The Mersenne Twister. With it a C++ program that times another library can make the same case,
 * from std::mt19937(1) and std::uniform_real_distribution, and compare checksums. */
typedef struct twister {
    uint32_t state[STATE];
    size_t next;
} twister;

static twister seeded(void) {
    twister t = {{1}, 0};
    for (uint32_t i = 1; i < STATE; i++)
        t.state[i] = 1812433253U * (t.state[i - 1] ^ t.state[i - 1] >> 30) + i;
    return t;
}

static uint32_t next_word(twister *t) {
    const size_t i = t->next;
    t->next = (i + 1) % STATE;
    uint32_t y = (t->state[i] & 0x80000000U) | (t->state[t->next] & 0x7FFFFFFFU);
    y = t->state[i] = t->state[(i + 397) % STATE] ^ y >> 1 ^ (y & 1 ? 0x9908B0DFU : 0);
    y ^= y >> 11;
    y ^= y << 7 & 0x9D2C5680U;
    y ^= y << 15 & 0xEFC60000U;
    return y ^ y >> 18;
}

static double next_unit(twister *t) {
    double low = next_word(t);
    return (low + next_word(t) * 0x1p32) * 0x1p-64;
}

/* Control point (i, j, k) is at (i + 1, j + 1, k) and up to 1 higher; weights are 0.5 to 1.5. */
static kw_spline *make_spline(twister *random, int directions) {
    static double points[POINTS * POINTS * POINTS][3], weights[POINTS * POINTS * POINTS];
    double knots[POINTS + DEGREE + 1];
    for (int k = 0; k <= POINTS + DEGREE; k++)
        knots[k] = k < DEGREE ? 0 : k > POINTS ? 1 : (double)(k - DEGREE) / (POINTS - DEGREE);
    const kw_axis axis = {DEGREE, POINTS + DEGREE + 1, knots}, axes[] = {axis, axis, axis};
    size_t count = 0;
    for (int i = 0; i < POINTS; i++)
        for (int j = 0; j < (directions > 1 ? POINTS : 1); j++)
            for (int k = 0; k < (directions > 2 ? POINTS : 1); k++, count++) {
                const int n = i + POINTS * (j + POINTS * k);
                points[n][0] = i + 1;
                points[n][1] = j + 1;
                points[n][2] = k + next_unit(random);
                weights[n] = 0.5 + next_unit(random);
            }
    kw_error error;
    kw_spline *spline =
        kw_spline_create(directions, axes, 3, count, (double *)points, weights, &error);
    bench_require(spline, &error);
    return spline;
}

bench_case bench_case_make(int directions, size_t side, int order) {
    twister random = seeded();
    bench_case c = {make_spline(&random, directions), order, side, 1, NULL, NULL, NULL};
    for (int d = 0; d < directions; d++)
        c.count *= side;
    const size_t parameters = c.count * (size_t)directions;
    c.ticks = calloc(side + parameters, sizeof(double));
    c.results = aligned_alloc(64, BENCH_NUMBERS * sizeof(double));
    bench_require(c.ticks && c.results, NULL);
    c.scattered = c.ticks + side;
    for (size_t i = 0; i < side; i++)
        c.ticks[i] = (double)i / (double)(side - 1);
    for (size_t i = 0; i < parameters; i++)
        c.scattered[i] = next_unit(&random);
    return c;
}

void bench_case_free(bench_case *c) {
    kw_spline_free(c->spline);
    free(c->ticks);
    free(c->results);
}

double bench_sum(const bench_case *c, const double *partials, size_t places) {
    const size_t numbers = 3 * kw_partial_count(kw_spline_directions(c->spline), c->order);
    const double *z = partials + numbers - 4;
    double even = 0, odd = places % 2 ? z[(places - 1) * numbers] : 0;
    for (size_t n = 0; n + 1 < places; n += 2) {
        even += z[n * numbers];
        odd += z[(n + 1) * numbers];
    }
    return even + odd;
}
