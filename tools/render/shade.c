#include "tools/render/shade.h"

static const uint32_t PLAIN = 0xD6DBE3, DARK_STRIPE = 0x1A1A1A, LIGHT_STRIPE = 0xF7F7F7,
                      UNDEFINED = 0x999999;
static const kw_vec3 KEY_LIGHT = {-0.42, 0.66, 0.62};

/* s a + t b, channel by channel. */
static uint32_t blend(double s, uint32_t a, double t, uint32_t b) {
    uint32_t sum = 0;
    for (int shift = 0; shift < 24; shift += 8)
        sum |= (uint32_t)kw_clamp(s * (a >> shift & 255) + t * (b >> shift & 255) + 0.5,
                                  (kw_interval){0, 255})
               << shift;
    return sum;
}

uint32_t map_colour(shading_style style, double share) {
    const uint32_t *ramp = style == STYLE_RADIUS ? SEQUENTIAL_RAMP : DIVERGING_RAMP;
    double at = (RAMP_STOPS - 1) * kw_clamp(share, (kw_interval){0, 1});
    int stop = (int)kw_min(at, RAMP_STOPS - 2);
    return blend(1 - (at - stop), ramp[stop], at - stop, ramp[stop + 1]);
}

/* Curvature counts as positive where the surface bulges towards the eye. */
static uint32_t mapped(const shading *s, double a, double b) {
    if (isnan(a + b))
        return UNDEFINED;
    if (s->style == STYLE_GAUSSIAN)
        return map_colour(s->style,
                          0.5 + 0.5 * copysign(sqrt(fabs(a * b) / s->scales.gaussian), a * b));
    if (s->style == STYLE_MEAN)
        return map_colour(s->style, 0.5 + 0.25 * (a + b) / s->scales.mean);
    kw_interval radii = s->scales.radius;
    return map_colour(s->style,
                      log(1 / kw_max(fabs(a), fabs(b)) / radii.low) / log(radii.high / radii.low));
}

/* The surface as a mirror inside a sphere that is painted in bands of latitude. */
static uint32_t zebra(const shading *s, kw_vec3 n) {
    double phase = s->stripes *
                   acos(kw_clamp(2 * n.z * kw_dot(n, s->stripe_axis), (kw_interval){-1, 1})) /
                   KW_PI;
    return fabs(phase - floor(phase) - 0.5) > 0.25 ? LIGHT_STRIPE : DARK_STRIPE;
}

uint32_t shade(const shading *s, kw_vec3 normal, const double *curvatures) {
    double facing = normal.z < 0 ? -1 : 1;
    kw_vec3 n = kw_length(normal) > 0 ? kw_scale(facing, kw_unit(normal)) : (kw_vec3){0, 0, 1};
    if (s->style == STYLE_ZEBRA)
        return zebra(s, n);
    double light = 0.5 + 0.28 * n.z + 0.27 * kw_max(kw_dot(n, KEY_LIGHT), 0);
    if (s->style == STYLE_CONTINUITY)
        return blend(light, PLAIN, 0, 0);
    return blend(0.7 + 0.3 * light, mapped(s, -facing * curvatures[0], -facing * curvatures[1]), 0,
                 0);
}
