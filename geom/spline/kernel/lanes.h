/* The vector types of one instance of the kernel, and the shapes that it is specialised for. */
#ifndef KW_GEOM_SPLINE_KERNEL_LANES_H
#define KW_GEOM_SPLINE_KERNEL_LANES_H

#include "geom/base/vector.h"
#include "geom/spline/kernel/kernel.h"
#include "geom/spline/partials.h"

#include <string.h>

/* One number for each of several places. */
typedef double lanes __attribute__((vector_size(8 * LANES)));
typedef int64_t lane_bits __attribute__((vector_size(8 * LANES)));
/* The three weighted coordinates of one point and its weight, in as few vectors as hold them. */
enum { PART_SIZE = LANES == 2 ? 2 : 4, PARTS = 4 / PART_SIZE };
typedef double part __attribute__((vector_size(8 * PART_SIZE)));
typedef int64_t part_bits __attribute__((vector_size(8 * PART_SIZE)));
typedef struct quad {
    part parts[PARTS];
} quad;
typedef double pair __attribute__((vector_size(16), aligned(8), may_alias));

#define FUNCTION static __attribute__((noinline)) TARGET

/* Loops whose bounds are constants after inlining vanish, and their arrays become registers. That
 * only costs time to compile where nothing is tuned. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) || !defined(__OPTIMIZE__) ||     \
    defined(FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
#define UNTUNED
#endif
#ifndef UNTUNED
#define INLINE static inline __attribute__((always_inline)) TARGET
#define FOR_UNROLLED(...) _Pragma("GCC unroll 16") for (__VA_ARGS__)
#define FOR_IN_FOURS(...) _Pragma("GCC unroll 4") for (__VA_ARGS__)
#else
#define INLINE static inline TARGET
#define FOR_UNROLLED(...) for (__VA_ARGS__)
#define FOR_IN_FOURS(...) for (__VA_ARGS__)
#endif

/* Makes the compiler finish a value here and forget what it has loaded. Left alone, it starts every
 * sum at once and spills most of them. */
#if defined(__x86_64__) && !defined(UNTUNED)
#define SETTLE(value) __asm__ volatile("" : : "v"(value) : "memory")
#else
#define SETTLE(value) (void)0
#endif

#ifdef __clang__
#define SHUFFLE(bits, a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(bits, a, b, ...) __builtin_shuffle(a, b, (bits){__VA_ARGS__})
#endif

#if LANES == 2
#define LANE_LIST(of) of(0), of(1)
#elif LANES == 4
#define LANE_LIST(of) of(0), of(1), of(2), of(3)
#else
#define LANE_LIST(of) of(0), of(1), of(2), of(3), of(4), of(5), of(6), of(7)
#endif

enum {
    ORDERS = KW_KERNEL_ORDER + 1,
    MOST_WIDTH = KW_MAX_DEGREE + 1,
    MOST_PARTIALS = 10, /* of a surface to order 3, or of a volume to order 2 */
    MOST_ACROSS = 6     /* of those, the ones not taken in u */
};

INLINE lanes choose(lane_bits which, lanes set, lanes clear) {
    return (lanes)((which & (lane_bits)set) | (~which & (lane_bits)clear));
}

/* Constant in each specialised function. */
typedef struct form {
    int directions, order;
    bool cubic; /* in every direction */
} form;

/* The forms, as X(name, directions, order, cubic). */
#define FORMS_TO_2(X, name, directions, cubic)                                                     \
    X(name##_0, directions, 0, cubic)                                                              \
    X(name##_1, directions, 1, cubic) X(name##_2, directions, 2, cubic)
#define FORMS_TO_3(X, name, directions, cubic)                                                     \
    FORMS_TO_2(X, name, directions, cubic) X(name##_3, directions, 3, cubic)
#define GRID_FORMS(X)                                                                              \
    FORMS_TO_3(X, surface, 2, false) FORMS_TO_3(X, bicubic, 2, true) FORMS_TO_2(X, volume, 3, false)
#define ALL_FORMS(X) GRID_FORMS(X) FORMS_TO_3(X, curve, 1, false)

/* A job's place in that list. */
INLINE int form_index(const kw_kernel_job *job) {
    const kw_spline *spline = job->spline;
    if (spline->directions != 2)
        return (spline->directions == 3 ? 8 : 11) + job->order;
    return (spline->axes[0].degree == 3 && spline->axes[1].degree == 3 ? 4 : 0) + job->order;
}

INLINE int partial_count(int directions, int order) {
    return directions ? kw_partial_at(directions, order + 1, 0, 0) : 1;
}

/* How often partial n is taken in direction d. */
INLINE int power(int directions, int n, int d) {
    static const unsigned char POWERS[KW_MAX_DIRECTIONS][KW_MAX_DIRECTIONS][MOST_PARTIALS] = {
        {{0, 1, 2, 3}},
        {{0, 1, 0, 2, 1, 0, 3, 2, 1, 0}, {0, 0, 1, 0, 1, 2, 0, 1, 2, 3}},
        {{0, 1, 0, 0, 2, 1, 1, 0, 0, 0},
         {0, 0, 1, 0, 0, 1, 0, 2, 1, 0},
         {0, 0, 0, 1, 0, 0, 1, 0, 1, 2}}};
    return POWERS[directions - 1][d][n];
}

/* What is left of partial n without u, as a place in the list for one direction fewer. */
INLINE int across(int directions, int n) {
    if (directions == 1)
        return 0;
    return kw_partial_at(directions - 1, power(directions, n, 1), power(directions, n, 2), 0);
}

/* The factor of partial m of the divisor in Leibniz's rule for partial n; 0 if it has no part. */
INLINE int leibniz(int directions, int n, int m) {
    static const unsigned char BINOMIALS[ORDERS][ORDERS] = {{1}, {1, 1}, {1, 2, 1}, {1, 3, 3, 1}};
    return BINOMIALS[power(directions, n, 0)][power(directions, m, 0)] *
           BINOMIALS[power(directions, n, 1)][power(directions, m, 1)] *
           BINOMIALS[power(directions, n, 2)][power(directions, m, 2)];
}

/* The partial that it multiplies there. */
INLINE int remainder_of(int directions, int n, int m) {
    return kw_partial_at(directions, power(directions, n, 0) - power(directions, m, 0),
                         power(directions, n, 1) - power(directions, m, 1),
                         power(directions, n, 2) - power(directions, m, 2));
}

/* kw_partials_divide for either vector type, once both lists are scaled to make divisor[0] 1. That
 * keeps the scaling out of the chain of dependent steps. */
#define DEFINE_DIVIDE(type)                                                                        \
    INLINE void divide_##type(form f, type partials[], const type divisor[]) {                     \
        const int count = partial_count(f.directions, f.order);                                    \
        FOR_UNROLLED (int n = 1; n < count; n++) {                                                 \
            FOR_UNROLLED (int m = count - 1; m > 0; m--) {                                         \
                const double factor = leibniz(f.directions, n, m);                                 \
                if (factor != 0)                                                                   \
                    partials[n] -=                                                                 \
                        factor * divisor[m] * partials[remainder_of(f.directions, n, m)];          \
            }                                                                                      \
        }                                                                                          \
    }

DEFINE_DIVIDE(part)
DEFINE_DIVIDE(lanes)

#endif
