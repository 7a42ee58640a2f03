/* cmocka, with assertions for numbers and vectors, and seeded random numbers. */
#ifndef KW_TESTS_SUPPORT_CHECK_H
#define KW_TESTS_SUPPORT_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include "geom/base/vector.h"

/* cmocka does not declare that a failed assertion never returns. */
#ifdef __clang_analyzer__
#undef assert_true
#undef assert_non_null
#define assert_true(condition) ((condition) ? (void)0 : abort())
#define assert_non_null(pointer) assert_true((pointer) != NULL)
#endif

#define TEST(name) static void name(void **state __attribute__((unused)))

/* The tolerance is absolute, and NaN always fails. */
#define assert_near(got, want, tolerance) check_near(got, want, tolerance, #got, __FILE__, __LINE__)
#define assert_point(got, want, tolerance)                                                         \
    check_point(got, want, tolerance, #got, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)

void check_near(double got, double want, double tolerance, const char *what, const char *file,
                int line);
void check_point(kw_vec3 got, kw_vec3 want, double tolerance, const char *what, const char *file,
                 int line);
void check_contains(const char *text, const char *part, const char *file, int line);

static inline kw_vec3 xyz(double x, double y, double z) {
    return (kw_vec3){x, y, z};
}

/* Each advances the seed. The integer may be either end. */
double random_real(uint64_t *seed, double low, double high);
int random_int(uint64_t *seed, int low, int high);

#endif
