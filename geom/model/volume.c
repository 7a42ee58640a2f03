#include "geom/model/volume.h"

#include <knotwise/edit.h>

/* By the Jacobian at places spread through the volume, so that one fold does not decide. */
static bool is_left_handed(const kw_spline *spline) {
    static const double SHARES[] = {0.17, 0.53, 0.87};
    double sum = 0;
    for (int n = 0; n < 27; n++) {
        const int picks[] = {n % 3, n / 3 % 3, n / 9};
        double at[3], partials[4 * 3];
        for (int d = 0; d < 3; d++) {
            kw_interval domain = kw_axis_domain(&spline->axes[d]);
            at[d] = kw_mix(domain.low, domain.high, SHARES[picks[d]]);
        }
        kw_spline_partials(spline, at, (kw_side[]){KW_RIGHT, KW_RIGHT, KW_RIGHT}, 1, partials);
        sum += kw_dot(kw_load3(partials + 3),
                      kw_cross(kw_load3(partials + 6), kw_load3(partials + 9)));
    }
    return sum < 0;
}

static const kw_surface *side_of(kw_arena *arena, int64_t id, const kw_spline *spline, int side) {
    kw_spline *boundary = kw_spline_boundary(spline, side / 2, side % 2, NULL);
    kw_surface *surface =
        boundary ? kw_surface_spline(arena, kw_spline_clone(arena, boundary)) : NULL;
    kw_spline_free(boundary);
    if (surface)
        surface->id = id;
    return surface;
}

bool kw_part_add_volume(kw_arena *arena, kw_part *part, int64_t id, const kw_spline *spline) {
    kw_volume volume = {id, spline, part->solids.count};
    kw_solid solid = {.id = id, .first_shell = part->shells.count, .shell_count = 1};
    kw_shell shell = {id, part->faces.count, KW_VOLUME_SIDES, true};
    bool left_handed = is_left_handed(spline);
    for (int side = 0; side < KW_VOLUME_SIDES; side++) {
        /* The normal of a side of v is Su x Sw, which points against Sv. */
        bool points_up = left_handed == (side / 2 == 1);
        kw_face face = {.id = id,
                        .surface = side_of(arena, id, spline, side),
                        .reversed = points_up != side % 2};
        if (!face.surface || !KW_PUSH(&part->faces, face))
            return false;
    }
    return KW_PUSH(&part->shells, shell) && KW_PUSH(&part->solids, solid) &&
           KW_PUSH(&part->volumes, volume);
}
