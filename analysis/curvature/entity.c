/* The public calls, which work in the file's own parameters and check their arguments. */
#include "analysis/curvature/curvature.h"
#include "geom/model/model.h"

/* Spreads `count` vectors of a lower dimension out to three coordinates, in place. */
static void widen(kw_vec3 *vectors, size_t count, int dimension) {
    const double *packed = (const double *)vectors;
    for (size_t n = count; dimension < 3 && n-- > 0;) {
        const double *own = packed + n * (size_t)dimension;
        vectors[n] = (kw_vec3){own[0], dimension > 1 ? own[1] : 0, 0};
    }
}

void kw_spline_vectors(const kw_spline *spline, const double *at, const kw_side *sides, int order,
                       kw_vec3 *partials) {
    if (spline->dimension == 3)
        kw_spline_partials(spline, at, sides, order, (double *)partials);
    else
        kw_spline_partials_of_three(spline, at, sides, order, 0, (double *)partials);
}

static kw_status check_kind(const kw_entity *entity, int directions, kw_error *error) {
    static const char *const KINDS[] = {"", "curve", "surface", "volume"};
    if (kw_entity_directions(entity) != directions)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "the curvature of a %s was asked of a %s",
                       KINDS[directions], KINDS[kw_entity_directions(entity)]);
    if (kw_entity_dimension(entity) > 3)
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "the spline has dimension %d; curvature needs 3 or less",
                       kw_entity_dimension(entity));
    return KW_OK;
}

static kw_status evaluate(const kw_entity *entity, const double *at, const kw_side *sides,
                          int order, kw_vec3 *partials, kw_error *error) {
    kw_status status = kw_entity_eval(entity, at, sides, order, (double *)partials, error);
    if (status == KW_OK)
        widen(partials, kw_partial_count(kw_entity_directions(entity), order),
              kw_entity_dimension(entity));
    return status;
}

static kw_interval piece_of(const kw_entity *entity, double t, kw_side side) {
    if (!entity->spline)
        return kw_entity_range(entity, 0);
    const kw_axis *axis = entity->spline->axes;
    size_t span = kw_axis_span(axis, t, side);
    return (kw_interval){axis->knots[span], axis->knots[span + 1]};
}

kw_status kw_entity_curve_curvature(const kw_entity *entity, double t, kw_side side,
                                    kw_curve_curvature *result, kw_error *error) {
    kw_vec3 derivatives[KW_LIMIT_ORDER + 1];
    kw_status status = check_kind(entity, 1, error);
    if (status != KW_OK)
        return status;
    kw_interval piece = piece_of(entity, t, side);
    double width = isfinite(kw_width(piece)) ? kw_width(piece) : 1;
    side = kw_side_within(piece, kw_clamp(t, piece), side);
    status = evaluate(entity, &t, &side, 3, derivatives, error);
    if (status != KW_OK)
        return status;
    kw_bend bend;
    if (!kw_bend_of(derivatives, width, &bend) &&
        evaluate(entity, &t, &side, KW_LIMIT_ORDER, derivatives, NULL) == KW_OK)
        bend = kw_bend_limit(derivatives, width, side);
    *result = kw_bend_curvature(&bend);
    return KW_OK;
}

kw_status kw_entity_surface_curvature(const kw_entity *entity, const double *at,
                                      const kw_side *sides, kw_surface_curvature *result,
                                      kw_error *error) {
    kw_vec3 partials[KW_LIMIT_PARTIALS];
    kw_status status = check_kind(entity, 2, error);
    if (status == KW_OK)
        status = evaluate(entity, at, sides, 2, partials, error);
    if (status != KW_OK || kw_partials_curvature(partials, result))
        return status;
    kw_interval ranges[] = {kw_entity_range(entity, 0), kw_entity_range(entity, 1)};
    kw_side taken[2];
    kw_uv inward = kw_step_inward(ranges, kw_uv_of(at[0], at[1]), sides, taken);
    if (evaluate(entity, at, taken, KW_LIMIT_ORDER, partials, NULL) == KW_OK)
        *result = kw_pole_curvature(partials, inward);
    return KW_OK;
}

kw_status kw_spline_curve_curvature(const kw_spline *spline, double t, kw_side side,
                                    kw_curve_curvature *result, kw_error *error) {
    return kw_entity_curve_curvature(&(kw_entity){.spline = spline}, t, side, result, error);
}

kw_status kw_spline_surface_curvature(const kw_spline *spline, const double *at,
                                      const kw_side *sides, kw_surface_curvature *result,
                                      kw_error *error) {
    return kw_entity_surface_curvature(&(kw_entity){.spline = spline}, at, sides, result, error);
}
