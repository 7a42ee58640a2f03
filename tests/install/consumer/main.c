/* Both C and C++. The read brings in every dependency of the library. */
#include <knotwise/knotwise.h>

#include <stdio.h>

int main(void) {
    kw_error error;
    if (kw_read_memory("no model", 8, "text", NULL, &error) || error.status != KW_ERROR_FORMAT)
        return 1;
    double length = 0;
    kw_spline *circle = kw_make_circle(NULL, 1, &error);
    if (!circle ||
        kw_spline_length(circle, kw_axis_domain(kw_spline_axis(circle, 0)), &length, &error))
        return 1;
    printf("%s: %.9f\n", kw_version(), length);
    kw_spline_free(circle);
    return 0;
}
