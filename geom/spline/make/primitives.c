/* The box and the round shapes. Each round one is a profile in the xz plane, turned about z. */
#include "geom/base/transform.h"
#include "geom/spline/make/make.h"

/* Takes the profile. */
static kw_spline *about_z(kw_spline *profile, const kw_transform *place, kw_error *error) {
    kw_spline *turn = profile ? kw_make_circle(NULL, 1, error) : NULL;
    kw_spline *made =
        kw_spline_turned(profile, (kw_vec3){0}, (kw_vec3){0, 0, 1}, turn, true, error);
    kw_spline_free(turn);
    kw_spline_free(profile);
    return kw_spline_placed(made, place, error);
}

/* Takes a profile, and fills it in from its image under `to_core`. */
static kw_spline *filled(kw_spline *profile, kw_transform to_core, kw_error *error) {
    kw_spline *core = kw_spline_transform(profile, &to_core, error);
    kw_spline *section = kw_make_ruled(core, profile, error);
    kw_spline_free(core);
    return kw_spline_replace(profile, section);
}

static kw_spline *cone_profile(double bottom, double top, double height, kw_error *error) {
    if ((bottom != 0 && !kw_is_size("radius", bottom, error)) ||
        ((top != 0 || bottom == 0) && !kw_is_size("radius", top, error)) ||
        !kw_is_size("height", height, error))
        return NULL;
    return kw_make_line((kw_vec3){bottom, 0, 0}, (kw_vec3){top, 0, height}, error);
}

static kw_spline *round_profile(double centre, double radius, kw_interval angles, kw_error *error) {
    const kw_transform upright = {{1, 0, 0}, {0, 0, 1}, {0, -1, 0}, {centre, 0, 0}};
    return kw_make_arc(&upright, radius, angles, error);
}

static kw_spline *sphere_profile(double radius, kw_error *error) {
    return round_profile(0, radius, (kw_interval){-KW_PI / 2, KW_PI / 2}, error);
}

static kw_spline *torus_profile(double major, double minor, kw_error *error) {
    if (!kw_is_size("major radius", major, error) || !kw_is_size("minor radius", minor, error))
        return NULL;
    if (minor > major) {
        kw_error_set(error, KW_ERROR_ARGUMENT,
                     "the minor radius, %.16g, is over the major one, %.16g", minor, major);
        return NULL;
    }
    return round_profile(major, minor, (kw_interval){0, KW_TURN}, error);
}

kw_spline *kw_make_cone(const kw_transform *place, double bottom, double top, double height,
                        kw_error *error) {
    return about_z(cone_profile(bottom, top, height, error), place, error);
}

kw_spline *kw_make_solid_cone(const kw_transform *place, double bottom, double top, double height,
                              kw_error *error) {
    const kw_transform to_axis = {.z.z = 1};
    return about_z(filled(cone_profile(bottom, top, height, error), to_axis, error), place, error);
}

kw_spline *kw_make_cylinder(const kw_transform *place, double radius, double height,
                            kw_error *error) {
    return kw_make_cone(place, radius, radius, height, error);
}

kw_spline *kw_make_solid_cylinder(const kw_transform *place, double radius, double height,
                                  kw_error *error) {
    return kw_make_solid_cone(place, radius, radius, height, error);
}

kw_spline *kw_make_sphere(const kw_transform *place, double radius, kw_error *error) {
    return about_z(sphere_profile(radius, error), place, error);
}

kw_spline *kw_make_solid_sphere(const kw_transform *place, double radius, kw_error *error) {
    return about_z(filled(sphere_profile(radius, error), kw_scaling(0), error), place, error);
}

kw_spline *kw_make_torus(const kw_transform *place, double major, double minor, kw_error *error) {
    return about_z(torus_profile(major, minor, error), place, error);
}

kw_spline *kw_make_solid_torus(const kw_transform *place, double major, double minor,
                               kw_error *error) {
    const kw_transform to_core = {.origin.x = major};
    return about_z(filled(torus_profile(major, minor, error), to_core, error), place, error);
}

kw_spline *kw_make_solid_box(const kw_transform *place, kw_vec3 size, kw_error *error) {
    if (!kw_is_size("size in x", size.x, error) || !kw_is_size("size in y", size.y, error) ||
        !kw_is_size("size in z", size.z, error))
        return NULL;
    kw_spline *box = kw_make_line((kw_vec3){0}, (kw_vec3){size.x, 0, 0}, error);
    box = kw_spline_replace(box, kw_make_extruded(box, (kw_vec3){0, size.y, 0}, error));
    box = kw_spline_replace(box, kw_make_extruded(box, (kw_vec3){0, 0, size.z}, error));
    return kw_spline_placed(box, place, error);
}

kw_spline *kw_make_box_face(const kw_transform *place, kw_vec3 size, int face, kw_error *error) {
    if (face < 0 || face > 5) {
        kw_error_set(error, KW_ERROR_ARGUMENT, "a box has faces 0 to 5, not %d", face);
        return NULL;
    }
    const int direction = face / 2, end = face % 2;
    kw_spline *made = kw_make_solid_box(place, size, error);
    made = kw_spline_replace(made, kw_spline_boundary(made, direction, end, error));
    /* The two directions that are left turn about +x, -y or +z. */
    bool outwards = end != (direction == 1);
    return outwards ? made : kw_spline_replace(made, kw_spline_reverse(made, 0, error));
}
