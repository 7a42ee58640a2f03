/* The map from parameters to space: its Jacobian, and the basis differentiated through it. */
#include "geom/base/error.h"
#include "geom/base/transform.h"
#include "geom/spline/partials.h"
#include "geom/spline/spline.h"

#include <knotwise/basis.h>

/* A determinant this small beside the product of its columns' lengths is rounding. */
static const double SINGULAR = 1e-14;
/* A slope this small beside the largest is that of a plane whose coordinates were printed. */
static const double LEVEL = 1e-9;

/* The partials of three coordinates from `coordinate` on; zero past the last. */
static void coordinate_partials(const kw_spline *spline, const double *at, const kw_side *sides,
                                int order, int coordinate, kw_vec3 *partials) {
    if (spline->dimension == 3)
        kw_spline_partials(spline, at, sides, order, (double *)partials);
    else
        kw_spline_partials_of_three(spline, at, sides, order, (size_t)coordinate,
                                    (double *)partials);
}

/* The Jacobian of the first coordinates, one for each direction, made up to three by the identity.
 */
static kw_transform square_jacobian(int directions, const kw_vec3 *partials) {
    kw_transform jacobian = kw_identity();
    if (directions == 1) {
        jacobian.x.x = partials[1].x;
    } else if (directions == 2) {
        jacobian.x = (kw_vec3){partials[1].x, partials[1].y, 0};
        jacobian.y = (kw_vec3){partials[2].x, partials[2].y, 0};
    } else {
        jacobian = (kw_transform){.x = partials[1], .y = partials[2], .z = partials[3]};
    }
    return jacobian;
}

/* Rotates one more row of the Jacobian into its triangular factor. The product of that factor's
 * diagonal is the element of measure, with none of the cancellation of the Gram determinant. */
static void add_row(int directions, double *row, double triangle[][KW_MAX_DIRECTIONS]) {
    for (int d = 0; d < directions; d++) {
        double length = hypot(triangle[d][d], row[d]);
        if (length == 0)
            continue;
        double c = triangle[d][d] / length, s = row[d] / length;
        triangle[d][d] = length;
        for (int e = d + 1; e < directions; e++) {
            double above = triangle[d][e];
            triangle[d][e] = c * above + s * row[e];
            row[e] = c * row[e] - s * above;
        }
    }
}

kw_status kw_spline_jacobian(const kw_spline *spline, const double *at, const kw_side *sides,
                             double *jacobian, double *determinant, kw_error *error) {
    double inside[KW_MAX_DIRECTIONS] = {0}, triangle[KW_MAX_DIRECTIONS][KW_MAX_DIRECTIONS] = {{0}};
    kw_status status = kw_place_check(spline, at, inside, error);
    if (status != KW_OK)
        return status;
    const int directions = spline->directions;
    kw_vec3 partials[1 + KW_MAX_DIRECTIONS] = {{0}};
    for (int c = 0; c < spline->dimension; c++) {
        if (c % 3 == 0)
            coordinate_partials(spline, inside, sides, 1, c, partials);
        double row[KW_MAX_DIRECTIONS] = {0};
        for (int d = 0; d < directions; d++) {
            row[d] = ((const double *)partials)[3 * (1 + d) + c % 3];
            if (jacobian)
                *jacobian++ = row[d];
        }
        if (spline->dimension > directions)
            add_row(directions, row, triangle);
    }
    kw_transform square = square_jacobian(directions, partials);
    double measure = 1;
    for (int d = 0; d < directions; d++)
        measure *= triangle[d][d];
    if (determinant)
        *determinant = spline->dimension == directions ? kw_determinant(&square) : measure;
    return KW_OK;
}

/* Whether no coordinate past the first few, one for each direction, changes here. */
static bool is_level(const kw_spline *spline, const double *at, const kw_side *sides,
                     const kw_vec3 *first) {
    kw_vec3 later[1 + KW_MAX_DIRECTIONS] = {{0}};
    for (int c = spline->directions; c < spline->dimension; c++) {
        if (c % 3 == 0)
            coordinate_partials(spline, at, sides, 1, c, later);
        const double *partials = (const double *)(c < 3 ? first : later);
        for (int d = 1; d <= spline->directions; d++)
            if (fabs(partials[3 * d + c % 3]) > LEVEL * kw_length(first[d]))
                return false;
    }
    return true;
}

/* The chain rule for one function, whose partials lie `stride` apart. `by_space` holds the
 * gradients of u, v and w. */
static void to_space(int directions, int order, const kw_vec3 *map, const kw_vec3 *by_space,
                     size_t stride, double *values) {
    double gradient[3] = {0}, hessian[3][3] = {{0}};
    kw_vec3 slope = {0};
    for (int d = 0; d < directions; d++)
        slope = kw_add_scaled(slope, values[(size_t)(1 + d) * stride], by_space[d]);
    kw_store3(gradient, slope);
    for (int d = 0; d < directions && order > 1; d++) {
        kw_vec3 row = {0};
        for (int e = 0; e < directions; e++) {
            int n = kw_second_partial_at(directions, d, e);
            row =
                kw_add_scaled(row, values[(size_t)n * stride] - kw_dot(slope, map[n]), by_space[e]);
        }
        const double factors[] = {by_space[d].x, by_space[d].y, by_space[d].z};
        for (int c = 0; c < 3; c++)
            kw_store3(hessian[c], kw_add_scaled(kw_load3(hessian[c]), factors[c], row));
    }
    for (int d = 0; d < directions; d++) {
        values[(size_t)(1 + d) * stride] = gradient[d];
        for (int e = d; e < directions && order > 1; e++)
            values[(size_t)kw_second_partial_at(directions, d, e) * stride] = hessian[d][e];
    }
}

static kw_status check_spatial(const kw_spline *spline, int order, kw_error *error) {
    if (order < 0 || order > 2)
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "derivatives by x, y and z have order 0, 1 or 2, not %d", order);
    if (spline->dimension < spline->directions)
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "the spline has dimension %d; a map of %d directions needs as many",
                       spline->dimension, spline->directions);
    return KW_OK;
}

kw_status kw_basis_eval_spatial(const kw_spline *spline, const double *at, const kw_side *sides,
                                int order, size_t *indices, double *values, double *determinant,
                                kw_error *error) {
    double inside[KW_MAX_DIRECTIONS] = {0};
    kw_status status = check_spatial(spline, order, error);
    if (status == KW_OK)
        status = kw_place_check(spline, at, inside, error);
    if (status != KW_OK)
        return status;
    const int directions = spline->directions;
    kw_vec3 map[KW_SECOND_ORDER_PARTIALS] = {{0}};
    coordinate_partials(spline, inside, sides, order > 1 ? 2 : 1, 0, map);
    if (!is_level(spline, inside, sides, map))
        return KW_FAIL(error, KW_ERROR_GEOMETRY,
                       "the spline has %d directions, but more than its first %d coordinates vary",
                       directions, directions);
    kw_transform j = square_jacobian(directions, map);
    double volume = kw_determinant(&j);
    if (!(fabs(volume) > SINGULAR * kw_length(j.x) * kw_length(j.y) * kw_length(j.z)))
        return KW_FAIL(error, KW_ERROR_GEOMETRY,
                       "the Jacobian is singular here; its determinant is %g", volume);
    const kw_vec3 by_space[] = {kw_scale(1 / volume, kw_cross(j.y, j.z)),
                                kw_scale(1 / volume, kw_cross(j.z, j.x)),
                                kw_scale(1 / volume, kw_cross(j.x, j.y))};
    status = kw_basis_eval(spline, inside, sides, order, indices, values, error);
    size_t alive = kw_basis_count(spline);
    for (size_t i = 0; i < alive && order > 0; i++)
        to_space(directions, order, map, by_space, alive, values + i);
    if (determinant)
        *determinant = volume;
    return status;
}
