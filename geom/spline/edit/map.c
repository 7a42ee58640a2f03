/* Affine and perspective maps, which act on the control points alone. */
#include "geom/spline/edit/edit.h"

static double row_times(const double *row, int dimension, const double *point) {
    double sum = 0;
    for (int c = 0; c < dimension; c++)
        sum += row[c] * point[c];
    return sum + row[dimension];
}

static kw_spline *mapped(const kw_spline *spline, int dimension, const double *matrix,
                         bool perspective, kw_error *error) {
    if (!spline)
        return NULL;
    if (dimension < 1) {
        kw_error_set(error, KW_ERROR_ARGUMENT, "the map has dimension %d; it needs at least 1",
                     dimension);
        return NULL;
    }
    kw_spline *made = kw_spline_blank(spline->directions, spline->axes, dimension,
                                      perspective || spline->weights, error);
    const size_t columns = (size_t)spline->dimension + 1;
    double first_divisor = 1;
    for (size_t i = 0; made && i < kw_spline_point_count(spline); i++) {
        const double *point = kw_control_point(spline, i);
        double divisor =
            perspective ? row_times(matrix + (size_t)dimension * columns, spline->dimension, point)
                        : 1;
        first_divisor = i == 0 ? divisor : first_divisor;
        if (!(first_divisor > 0 ? divisor > 0 : divisor < 0)) {
            kw_error_set(error, KW_ERROR_GEOMETRY,
                         "the divisor is %.16g at control point %zu and %.16g at the first; it "
                         "must keep one sign",
                         divisor, i, first_divisor);
            return kw_spline_replace(made, NULL);
        }
        for (size_t c = 0; c < (size_t)dimension; c++)
            kw_control_point(made, i)[c] =
                row_times(matrix + c * columns, spline->dimension, point) / divisor;
        if (made->weights)
            made->weights[i] = kw_control_weight(spline, i) * fabs(divisor);
    }
    return kw_spline_checked(made, error);
}

kw_spline *kw_spline_affine(const kw_spline *spline, int dimension, const double *matrix,
                            kw_error *error) {
    return mapped(spline, dimension, matrix, false, error);
}

kw_spline *kw_spline_perspective(const kw_spline *spline, int dimension, const double *matrix,
                                 kw_error *error) {
    return mapped(spline, dimension, matrix, true, error);
}

bool kw_is_in_space(const kw_spline *spline, kw_error *error) {
    if (spline && spline->dimension != 3)
        kw_error_set(error, KW_ERROR_ARGUMENT, "the spline has dimension %d; this needs 3",
                     spline->dimension);
    return spline && spline->dimension == 3;
}

kw_spline *kw_spline_transform(const kw_spline *spline, const kw_transform *transform,
                               kw_error *error) {
    if (!kw_is_in_space(spline, error))
        return NULL;
    const kw_vec3 x = transform->x, y = transform->y, z = transform->z, origin = transform->origin;
    const double matrix[] = {x.x, y.x,      z.x, origin.x, x.y, y.y,
                             z.y, origin.y, x.z, y.z,      z.z, origin.z};
    return kw_spline_affine(spline, 3, matrix, error);
}
