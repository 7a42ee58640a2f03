#include "tests/support/check.h"

#include <string.h>

void check_near(double got, double want, double tolerance, const char *what, const char *file,
                int line) {
    if (got == want || fabs(got - want) <= tolerance)
        return;
    print_error("%s is %.17g, not within %g of %.17g\n", what, got, tolerance, want);
    _fail(file, line);
}

void check_point(kw_vec3 got, kw_vec3 want, double tolerance, const char *what, const char *file,
                 int line) {
    if (kw_distance(got, want) <= tolerance)
        return;
    print_error("%s is (%.17g, %.17g, %.17g), not within %g of (%.17g, %.17g, %.17g)\n", what,
                got.x, got.y, got.z, tolerance, want.x, want.y, want.z);
    _fail(file, line);
}

void check_contains(const char *text, const char *part, const char *file, int line) {
    if (text && strstr(text, part))
        return;
    print_error("\"%s\" is not in \"%s\"\n", part, text ? text : "(null)");
    _fail(file, line);
}

double random_real(uint64_t *seed, double low, double high) {
    /* The high bits of a 64-bit linear congruential generator, with Knuth's constants. */
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return low + (high - low) * ldexp((double)(*seed >> 11), -53);
}

int random_int(uint64_t *seed, int low, int high) {
    return low + (int)random_real(seed, 0, high - low + 1);
}
