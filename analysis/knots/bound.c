/* Across a line that is C(k-1), the only partial of order k that jumps is the one taken k times
 * across, by some D. The jump in curvature (k = 2) or in its rate (k = 3) is then |n . D| / h^k,
 * with h the part of the first derivative across that is at right angles to the line.
 *
 * On a span, that derivative and D lie in the hulls of their control points, and the line's
 * direction in the cone of its control polygon's legs. In a frame (x across, y along, z normal)
 * fitted to the span, those hulls are thin, and interval arithmetic on them is close. */
#include "analysis/knots/place.h"

static kw_vec3 larger_sizes(kw_vec3 most, kw_vec3 a) {
    return (kw_vec3){kw_max(most.x, fabs(a.x)), kw_max(most.y, fabs(a.y)),
                     kw_max(most.z, fabs(a.z))};
}

static kw_vec3 in_axes(const kw_vec3 *axes, kw_vec3 a) {
    return (kw_vec3){kw_dot(a, axes[0]), kw_dot(a, axes[1]), kw_dot(a, axes[2])};
}

double kw_leading_jump_bound(const kw_net *net, size_t span) {
    const kw_cut *cut = &net->cut;
    int degree = cut->spline->axes[1 - cut->direction].degree, k = cut->site.guaranteed + 1;
    size_t size = kw_column_size(cut);
    const kw_quad *column = kw_net_column(net, span - (size_t)degree);
    const kw_quad *last = column + (size_t)degree * size;
    kw_vec3 along = kw_sub(kw_quad_vector(last[0]), kw_quad_vector(column[0])), axes[3];
    kw_vec3 normal = kw_cross(kw_add(kw_quad_vector(column[1]), kw_quad_vector(last[1])), along);
    axes[1] = kw_scale(1 / kw_length(along), along);
    axes[2] = kw_scale(1 / kw_length(normal), normal);
    axes[0] = kw_cross(axes[1], axes[2]);

    kw_vec3 across = {0, 0, 0}, jump = {0, 0, 0}, slope = {0, 0, 0};
    double least = INFINITY;
    for (; column <= last; column += size) {
        kw_vec3 own = in_axes(axes, kw_quad_vector(column[1]));
        least = kw_min(least, own.x);
        across = larger_sizes(across, own);
        jump =
            larger_sizes(jump, in_axes(axes, kw_sub(kw_quad_vector(column[k]),
                                                    kw_quad_vector(column[cut->order + 1 + k]))));
        if (column == last)
            break;
        kw_vec3 leg =
            in_axes(axes, kw_sub(kw_quad_vector(column[size]), kw_quad_vector(column[0])));
        if (!(leg.y > 0))
            return INFINITY;
        slope = larger_sizes(slope, kw_scale(1 / leg.y, leg));
    }
    /* The normal is (y r - z, z p - x r, x - y p) for a derivative (x, y, z) and a line (p, 1, r).
     */
    double upright = least - across.y * slope.x;
    if (!(upright > 0.1 * across.x))
        return INFINITY;
    double lean = (across.y * slope.z + across.z) * jump.x +
                  (across.z * slope.x + across.x * slope.z) * jump.y;
    double per_height = (1 + (slope.x * slope.x + slope.z * slope.z) / 2) / upright;
    return (jump.z + lean / upright) * per_height * per_height * (k == 3 ? per_height : 1);
}
