#include "tools/report/place.h"

#include "analysis/curvature/curvature.h"

enum { CURVE = 1 << 1, SURFACE = 1 << 2, VOLUME = 1 << 3 };

const cli_field CLI_FIELDS[] = {
    {"tangent", offsetof(cli_shape, tangent), 3, CURVE},
    {"normal", offsetof(cli_shape, normal), 3, CURVE | SURFACE},
    {"curvature", offsetof(cli_shape, curvature), 1, CURVE},
    {"torsion", offsetof(cli_shape, torsion), 1, CURVE},
    {"k1", offsetof(cli_shape, k1), 1, SURFACE},
    {"k2", offsetof(cli_shape, k2), 1, SURFACE},
    {"gaussian", offsetof(cli_shape, gaussian), 1, SURFACE},
    {"mean", offsetof(cli_shape, mean), 1, SURFACE},
    {"jacobian", offsetof(cli_shape, jacobian), 1, VOLUME},
    {0},
};

static void fill_curve(cli_shape *shape, const kw_entity *entity, double t, kw_side side) {
    kw_curve_curvature curve;
    if (kw_entity_curve_curvature(entity, t, side, &curve, NULL) != KW_OK)
        return;
    shape->tangent = curve.tangent;
    shape->normal = curve.normal;
    shape->curvature = curve.curvature;
    shape->torsion = curve.torsion;
}

static void fill_surface(cli_shape *shape, const kw_entity *entity, const double *at,
                         const kw_side *sides, const kw_vec3 *partials) {
    kw_surface_curvature surface;
    if (!kw_partials_curvature(partials, &surface) &&
        kw_entity_surface_curvature(entity, at, sides, &surface, NULL) != KW_OK)
        return;
    shape->normal = surface.normal;
    shape->k1 = surface.principal[0];
    shape->k2 = surface.principal[1];
    shape->gaussian = surface.gaussian;
    shape->mean = surface.mean;
}

cli_shape cli_shape_at(const kw_entity *entity, const double *at, const kw_side *sides,
                       const double *partials) {
    cli_shape shape = {KW_NO_VECTOR, KW_NO_VECTOR, NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    int directions = kw_entity_directions(entity), dimension = kw_entity_dimension(entity);
    if (dimension > 3)
        return shape;
    kw_vec3 vectors[KW_SVV + 1] = {{0}};
    for (size_t p = 0; p < kw_partial_count(directions, cli_shape_order(directions)); p++) {
        double xyz[3] = {0};
        memcpy(xyz, partials + p * (size_t)dimension, (size_t)dimension * sizeof *xyz);
        vectors[p] = kw_load3(xyz);
    }
    if (directions == 1)
        fill_curve(&shape, entity, at[0], sides ? sides[0] : KW_RIGHT);
    else if (directions == 2)
        fill_surface(&shape, entity, at, sides, vectors);
    else
        shape.jacobian = kw_dot(vectors[1], kw_cross(vectors[2], vectors[3]));
    return shape;
}

void cli_json_shape(kw_json *json, int directions, const cli_shape *shape) {
    for (const cli_field *field = CLI_FIELDS; field->name; field++) {
        const double *value = cli_field_value(field, shape);
        if (cli_has_field(field, directions) && field->width == 3)
            kw_json_point(json, field->name, kw_load3(value));
        else if (cli_has_field(field, directions))
            kw_json_real(json, field->name, *value);
    }
}
