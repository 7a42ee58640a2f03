/* The file's own view of its geometry: its ids, its words and its parameters. */
#include "geom/model/model.h"

int64_t kw_entity_id(const kw_entity *entity) {
    return entity->id;
}

const char *kw_entity_type(const kw_entity *entity) {
    return entity->type;
}

const char *kw_entity_name(const kw_entity *entity) {
    return entity->name ? entity->name : "";
}

int kw_entity_directions(const kw_entity *entity) {
    return entity->spline ? entity->spline->directions : entity->curve ? 1 : 2;
}

int kw_entity_dimension(const kw_entity *entity) {
    return entity->spline ? entity->spline->dimension : 3;
}

const kw_spline *kw_entity_spline(const kw_entity *entity) {
    return entity->spline;
}

static kw_uv_map map_of(const kw_entity *entity) {
    return entity->map ? *entity->map : kw_uv_scaling(1, 1);
}

kw_interval kw_entity_range(const kw_entity *entity, int direction) {
    if (direction < 0 || direction >= kw_entity_directions(entity))
        return (kw_interval){NAN, NAN};
    if (!entity->curve && !entity->surface)
        return kw_axis_domain(&entity->spline->axes[direction]);
    kw_uv_map map = map_of(entity);
    int d = map.swap ? 1 - direction : direction;
    kw_interval own = entity->curve ? entity->curve->range : entity->surface->range[d];
    /* Adding zero turns -0 into 0. */
    return kw_between((own.low - map.shift[d]) / map.scale[d] + 0.0,
                      (own.high - map.shift[d]) / map.scale[d] + 0.0);
}

/* Any angle is a place on a circle; a spline has only its domain. */
static kw_status check_parameters(const kw_entity *entity, double *at, kw_error *error) {
    for (int direction = 0; direction < kw_entity_directions(entity); direction++) {
        int d = map_of(entity).swap ? 1 - direction : direction;
        double period = entity->curve     ? entity->curve->period
                        : entity->surface ? entity->surface->period[d]
                                          : 0;
        kw_interval range =
            period > 0 ? (kw_interval){-INFINITY, INFINITY} : kw_entity_range(entity, direction);
        kw_status status = kw_parameter_check(range, direction, &at[direction], error);
        if (status != KW_OK)
            return status;
    }
    return KW_OK;
}

static void eval_analytic(const kw_entity *entity, kw_uv at, const kw_side *sides, int order,
                          double *partials) {
    int directions = kw_entity_directions(entity);
    kw_uv_map map = map_of(entity);
    kw_uv uv = kw_uv_map_apply(&map, at);
    kw_side own_sides[2] = {KW_RIGHT, KW_RIGHT};
    for (int d = 0; d < directions; d++) {
        bool left = sides && sides[map.swap ? 1 - d : d] == KW_LEFT;
        own_sides[d] = left != (map.scale[d] < 0) ? KW_LEFT : KW_RIGHT;
    }
    kw_vec3 own[KW_MAX_SURFACE_PARTIALS];
    if (entity->curve)
        kw_curve_eval(entity->curve, uv.u, own_sides[0], order, own);
    else
        kw_surface_eval(entity->surface, uv, own_sides, order, own);
    for (int n[KW_MAX_DIRECTIONS] = {0}; n[0] + n[1] <= order; kw_partial_next(directions, n)) {
        int i = n[map.swap], j = n[!map.swap];
        double factor = pow(map.scale[0], i) * pow(map.scale[1], j);
        kw_store3(partials, kw_scale(factor, own[kw_partial_at(directions, i, j, 0)]));
        partials += 3;
    }
}

kw_status kw_entity_eval(const kw_entity *entity, const double *at, const kw_side *sides, int order,
                         double *partials, kw_error *error) {
    if (entity->spline)
        return kw_spline_eval(entity->spline, at, sides, order, partials, error);
    kw_uv inside = kw_uv_of(at[0], entity->surface ? at[1] : 0);
    kw_status status = kw_order_check(order, error);
    if (status == KW_OK)
        status = check_parameters(entity, inside.at, error);
    if (status == KW_OK)
        eval_analytic(entity, inside, sides, order, partials);
    return status;
}
