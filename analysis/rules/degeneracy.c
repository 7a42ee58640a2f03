/* The rules about where a surface has no normal: folds, collapsed sides and flat corners. */
#include "analysis/rules/cells.h"

/* In millimetres. Two normals this close together are at one place. */
static const double ONE_PLACE = 1e-4;
enum { MOST_HALVINGS = 40, MOST_FOLLOWED = 256, SIDE_STEPS = 16 };

typedef struct sample {
    kw_uv uv;
    kw_vec3 point, normal; /* of any length */
} sample;

typedef struct fold_search {
    kw_inspector *inspector;
    const kw_specimen *specimen;
    kw_peak worst;
    int followed;
} fold_search;

static sample sample_at(const kw_specimen *specimen, kw_uv uv) {
    kw_vec3 partials[KW_SUU];
    kw_spline_vectors(specimen->spline, uv.at, NULL, 1, partials);
    return (sample){uv, partials[KW_S], kw_cross(partials[KW_SU], partials[KW_SV])};
}

static double turn_between(const sample *a, const sample *b) {
    return kw_angle(a->normal, b->normal) / KW_DEGREE;
}

/* Follows the half in which the normal turns more. A tight bend then straightens out, and a fold
 * does not. The two sides of a fold lie on each other, so the middle must come close as well. */
static void follow(fold_search *search, sample a, sample b) {
    double limit = kw_limit_of(search->inspector, KW_RULE_FOLDED_SURFACE);
    if (search->followed >= MOST_FOLLOWED || (limit >= 90 && !(kw_dot(a.normal, b.normal) < 0)))
        return;
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
        if (!(turn_between(&a, &b) > limit))
            return;
        /* Not quite half, since at the very fold there is no normal. */
        sample middle = sample_at(search->specimen, kw_uv_mix(a.uv, b.uv, 0.4871));
        if (kw_distance(a.point, middle.point) + kw_distance(middle.point, b.point) < ONE_PLACE)
            break;
        *(turn_between(&a, &middle) > turn_between(&middle, &b) ? &b : &a) = middle;
    }
    double turn = turn_between(&a, &b);
    if (!kw_specimen_covers(search->inspector, search->specimen, a.uv) ||
        !kw_specimen_covers(search->inspector, search->specimen, b.uv))
        return;
    search->followed++;
    if (turn > search->worst.value)
        search->worst = (kw_peak){turn, a.point};
}

void kw_inspect_folds(kw_inspector *inspector, const kw_specimen *specimen) {
    if (!kw_wants(inspector, KW_RULE_FOLDED_SURFACE))
        return;
    fold_search search = {.inspector = inspector, .specimen = specimen};
    KW_LIST(sample) row = {0}; /* each place holds the sample below it until it is replaced */
    for (kw_cells v = kw_cells_of(specimen, 1); !inspector->failed && kw_cells_next(&v);) {
        size_t i = 0;
        for (kw_cells u = kw_cells_of(specimen, 0); kw_cells_next(&u); i++) {
            sample here = sample_at(specimen, kw_uv_of(u.t, v.t));
            if (i == row.count && !KW_PUSH(&row, here)) {
                inspector->failed = true;
                break;
            }
            if (i > 0)
                follow(&search, row.items[i - 1], here);
            follow(&search, row.items[i], here);
            row.items[i] = here;
        }
    }
    free(row.items);
    kw_report(inspector, KW_RULE_FOLDED_SURFACE, specimen->subject, search.worst.value,
              search.worst.point);
}

/* The side on which `direction` is at its low (0) or high (1) end. Returns whether it collapses. */
static bool inspect_side(kw_inspector *inspector, const kw_specimen *specimen, int direction,
                         int end) {
    const kw_interval *ranges = specimen->entity->surface->range;
    double length = 0, limit = kw_limit_of(inspector, KW_RULE_DEGENERATE_BOUNDARY);
    sample places[SIDE_STEPS + 1];
    for (int i = 0; i <= SIDE_STEPS; i++) {
        kw_uv uv;
        uv.at[direction] = end ? ranges[direction].high : ranges[direction].low;
        uv.at[1 - direction] =
            kw_mix(ranges[1 - direction].low, ranges[1 - direction].high, (double)i / SIDE_STEPS);
        places[i] = sample_at(specimen, uv);
        length += i ? kw_distance(places[i - 1].point, places[i].point) : 0;
        if (!(length < limit))
            return false;
    }
    for (int i = 0; i <= SIDE_STEPS; i++)
        if (kw_specimen_covers(inspector, specimen, places[i].uv)) {
            kw_report(inspector, KW_RULE_DEGENERATE_BOUNDARY, specimen->subject, length,
                      places[0].point);
            break;
        }
    return true;
}

static void inspect_corner(kw_inspector *inspector, const kw_specimen *specimen, int u_end,
                           int v_end) {
    const kw_interval *ranges = specimen->entity->surface->range;
    kw_uv uv =
        kw_uv_of(u_end ? ranges[0].high : ranges[0].low, v_end ? ranges[1].high : ranges[1].low);
    kw_side sides[] = {u_end ? KW_LEFT : KW_RIGHT, v_end ? KW_LEFT : KW_RIGHT};
    kw_bend in_u = kw_iso_bend(specimen->spline, 0, uv.at, sides),
            in_v = kw_iso_bend(specimen->spline, 1, uv.at, sides);
    double angle = kw_angle(in_u.tangent, in_v.tangent) / KW_DEGREE;
    angle = kw_min(angle, 180 - angle);
    if (kw_rule_trips(inspector->profile, KW_RULE_DEGENERATE_CORNER, angle) &&
        kw_specimen_covers(inspector, specimen, uv))
        kw_report(inspector, KW_RULE_DEGENERATE_CORNER, specimen->subject, angle, in_u.point);
}

void kw_inspect_outline(kw_inspector *inspector, const kw_specimen *specimen) {
    bool collapsed[2][2];
    for (int n = 0; n < 4; n++)
        collapsed[n / 2][n % 2] = inspect_side(inspector, specimen, n / 2, n % 2);
    for (int n = 0; n < 4; n++)
        if (!collapsed[0][n % 2] && !collapsed[1][n / 2])
            inspect_corner(inspector, specimen, n % 2, n / 2);
}
