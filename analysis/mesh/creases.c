/* The places of a face that have more than one normal: its creases and its poles. */
#include "analysis/curvature/curvature.h"
#include "analysis/mesh/mesher.h"

/* A jump of this share of the allowed angle makes a crease. Triangles can straddle a smaller one.
 */
static const double CREASE_SHARE = 0.25;
/* A share of the domain that is enough to pick one side of a line. */
static const double NUDGE = 1e-9;
enum { MOST_PROBES = 16 };

/* Every knot line is probed: doubled control points make a crease at any multiplicity. */
static bool is_crease(const kw_mesh_face *face, int d, double t) {
    const kw_surface *surface = face->domain.face->surface;
    size_t cells = face->spans.lines[1 - d].count - 1;
    size_t probes = cells < MOST_PROBES / 2 ? 2 * cells : MOST_PROBES;
    double nudge = NUDGE * kw_width(face->domain.bounds[d]);
    for (size_t k = 0; k < probes; k++) {
        const double *cell = face->spans.lines[1 - d].items + k * cells / probes;
        kw_uv below, above;
        below.at[1 - d] = above.at[1 - d] = kw_mix(cell[0], cell[1], k % 2 ? 0.8 : 0.2);
        below.at[d] = t - nudge;
        above.at[d] = t + nudge;
        if (kw_distance(kw_surface_normal_at(surface, below, NULL),
                        kw_surface_normal_at(surface, above, NULL)) >
            CREASE_SHARE * face->limits.turn)
            return true;
    }
    return false;
}

static bool add_creases(kw_mesh_face *face, int d) {
    kw_interval bounds = face->domain.bounds[d];
    double margin = 2 * face->domain.slack.at[d], last = bounds.low;
    bool done = KW_PUSH(&face->creases.lines[d], bounds.low);
    for (size_t i = 1; i + 1 < face->spans.lines[d].count && done; i++) {
        double t = face->spans.lines[d].items[i];
        if (t > last + margin && t < bounds.high - margin && is_crease(face, d, t)) {
            done = KW_PUSH(&face->creases.lines[d], t);
            last = t;
        }
    }
    return done && KW_PUSH(&face->creases.lines[d], bounds.high);
}

kw_status kw_find_creases(kw_mesh_face *face) {
    face->creased = !kw_surface_is_analytic(face->domain.face->surface);
    kw_status status = kw_grid_fill(&face->spans, &face->domain, false);
    if (status != KW_OK || !face->creased)
        return status;
    return add_creases(face, 0) && add_creases(face, 1) ? KW_OK : KW_ERROR_MEMORY;
}

size_t kw_crease_at(const kw_mesh_face *face, int d, double t) {
    if (!face->creased)
        return SIZE_MAX;
    const double *lines = face->creases.lines[d].items;
    size_t i = kw_grid_cell(&face->creases, d, t);
    i += lines[i + 1] - t < t - lines[i];
    return fabs(t - lines[i]) <= face->domain.slack.at[d] ? i : SIZE_MAX;
}

kw_uv kw_off_crease(const kw_mesh_face *face, kw_uv uv, kw_uv towards) {
    for (int d = 0; d < 2; d++) {
        size_t i = kw_crease_at(face, d, uv.at[d]), last = face->creases.lines[d].count - 1;
        if (i == SIZE_MAX)
            continue;
        double line = face->creases.lines[d].items[i];
        /* A bound is only within the slack of any crease that the boundary follows. */
        if (i == 0 || i == last)
            uv.at[d] = line + (i ? -1 : 1) * face->domain.slack.at[d];
        else
            uv.at[d] =
                line + copysign(NUDGE * kw_width(face->domain.bounds[d]), towards.at[d] - line);
    }
    return uv;
}

int kw_free_direction(const kw_mesh_face *face, kw_uv uv) {
    for (int i = 0; i < face->poles.count; i++) {
        int d = face->poles.items[i].direction;
        double off = kw_nearest_period(uv.at[d] - face->poles.items[i].at,
                                       face->domain.face->surface->period[d], 0);
        if (fabs(off) <= face->domain.slack.at[d])
            return 1 - d;
    }
    return -1;
}
