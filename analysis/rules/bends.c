/* The rules about how a spline bends: too tightly, or to and fro. */
#include "analysis/rules/cells.h"

/* As a share of a cell. A climb keeps this far from a surface's sides, which may be poles. */
static const double SIDE_MARGIN = 0.25;
/* In 1/mm. A curve that bends less than this is straight, and its bending has no sense. */
static const double STRAIGHT = 1e-5;
enum { HALVINGS = 12, MOST_MOVES = 100, WAVY_SPANS = 3, ISO_LINES = 5, MOST_INFLECTIONS = 256 };

static kw_peak curvature_at(const kw_spline *spline, kw_uv uv) {
    static const kw_side SIDES[] = {KW_RIGHT, KW_RIGHT};
    if (spline->directions == 1) {
        kw_bend bend = kw_iso_bend(spline, 0, uv.at, SIDES);
        return (kw_peak){kw_length(bend.curvature), bend.point};
    }
    kw_vec3 partials[KW_SUUU];
    kw_surface_curvature found;
    kw_spline_vectors(spline, uv.at, SIDES, 2, partials);
    kw_partials_curvature(partials, &found);
    return (kw_peak){kw_max(found.principal[0], -found.principal[1]), found.point};
}

typedef struct tightest {
    kw_peak peak;
    kw_uv uv, cell;
} tightest;

static bool try_place(kw_inspector *inspector, const kw_specimen *specimen, kw_uv uv,
                      tightest *best) {
    kw_peak found = curvature_at(specimen->spline, uv);
    if (!(found.value > best->peak.value) || !kw_specimen_covers(inspector, specimen, uv))
        return false;
    best->peak = found;
    best->uv = uv;
    return true;
}

static void climb(kw_inspector *inspector, const kw_specimen *specimen, tightest *best) {
    double share = 0.5;
    for (int moves = 0, halvings = 0; moves < MOST_MOVES && halvings < HALVINGS; moves++) {
        bool moved = false;
        for (int way = 0; way < 2 * specimen->spline->directions; way++) {
            int d = way / 2;
            kw_interval range = kw_entity_range(specimen->entity, d);
            double margin = SIDE_MARGIN * best->cell.at[d];
            kw_uv uv = best->uv;
            uv.at[d] = kw_clamp(uv.at[d] + (way % 2 ? share : -share) * best->cell.at[d],
                                (kw_interval){range.low + margin, range.high - margin});
            moved |= try_place(inspector, specimen, uv, best);
        }
        share /= moved ? 1 : 2;
        halvings += !moved;
    }
}

static void try_row(kw_inspector *inspector, const kw_specimen *specimen, kw_cells row,
                    tightest *best) {
    for (kw_cells u = kw_cells_of(specimen, 0); kw_cells_next(&u);)
        if (try_place(inspector, specimen, kw_uv_of(u.t, row.t), best))
            best->cell = kw_uv_of(u.width, row.width);
}

void kw_inspect_radius(kw_inspector *inspector, const kw_specimen *specimen) {
    if (!kw_wants(inspector, KW_RULE_SMALL_RADIUS))
        return;
    tightest best = {.peak.value = STRAIGHT};
    if (specimen->spline->directions == 1)
        try_row(inspector, specimen, (kw_cells){0}, &best);
    else
        for (kw_cells v = kw_cells_of(specimen, 1); kw_cells_next(&v);)
            try_row(inspector, specimen, v, &best);
    if (best.cell.u == 0)
        return;
    climb(inspector, specimen, &best);
    kw_report(inspector, KW_RULE_SMALL_RADIUS, specimen->subject, 1 / best.peak.value,
              best.peak.point);
}

/* On a surface, only the part along its normal: an iso-line may wander on a plane. */
static kw_bend bend_along(const kw_spline *spline, int direction, kw_uv uv) {
    static const kw_side SIDES[] = {KW_RIGHT, KW_RIGHT};
    kw_bend bend = kw_iso_bend(spline, direction, uv.at, SIDES);
    if (spline->directions == 2) {
        kw_vec3 partials[KW_SUU];
        kw_spline_vectors(spline, uv.at, SIDES, 1, partials);
        kw_vec3 normal = kw_unit(kw_cross(partials[KW_SU], partials[KW_SV]));
        bend.curvature = kw_scale(kw_dot(bend.curvature, normal), normal);
    }
    return bend;
}

/* The binormal keeps its way along a bend of any angle, and turns round at an inflection. */
static void count_inflections(kw_inspector *inspector, const kw_specimen *specimen, int direction,
                              kw_uv uv, kw_peak *most) {
    size_t spans[MOST_INFLECTIONS], count = 0, oldest = 0;
    kw_vec3 last = {0, 0, 0};
    for (kw_cells cells = kw_cells_of(specimen, direction); kw_cells_next(&cells);) {
        uv.at[direction] = cells.t;
        kw_bend bend = bend_along(specimen->spline, direction, uv);
        if (!(kw_length(bend.curvature) > STRAIGHT))
            continue;
        kw_vec3 binormal = kw_cross(bend.tangent, bend.curvature);
        if (kw_dot(binormal, last) < 0 && kw_specimen_covers(inspector, specimen, uv)) {
            spans[count++ % MOST_INFLECTIONS] = cells.spans;
            while (count - oldest >= MOST_INFLECTIONS ||
                   spans[oldest % MOST_INFLECTIONS] + WAVY_SPANS <= cells.spans)
                oldest++;
            if ((double)(count - oldest) > most->value)
                *most = (kw_peak){(double)(count - oldest), bend.point};
        }
        last = binormal;
    }
}

void kw_inspect_waviness(kw_inspector *inspector, const kw_specimen *specimen) {
    if (!kw_wants(inspector, KW_RULE_WAVINESS))
        return;
    kw_peak most = {0};
    if (specimen->spline->directions == 1)
        count_inflections(inspector, specimen, 0, kw_uv_of(0, 0), &most);
    for (int n = 0; specimen->spline->directions == 2 && n < 2 * ISO_LINES; n++) {
        int d = n / ISO_LINES;
        kw_interval across = kw_entity_range(specimen->entity, 1 - d);
        double t = kw_mix(across.low, across.high, (n % ISO_LINES + 0.5) / ISO_LINES);
        count_inflections(inspector, specimen, d, kw_uv_of(t, t), &most);
    }
    kw_report(inspector, KW_RULE_WAVINESS, specimen->subject, most.value, most.point);
}
