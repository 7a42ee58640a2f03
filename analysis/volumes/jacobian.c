/* Samples each cell of a volume, and walks downhill from the lowest sample of every cell that may
 * hold the least determinant. */
#include "analysis/curvature/curvature.h"
#include "analysis/knots/net.h"
#include "analysis/volumes/volumes.h"
#include "geom/base/parallel.h"

/* Beside the largest determinant, one this small is zero with rounding in it. */
static const double VANISHED = 1e-9;
enum { MOST_STEPS = 12, HALVINGS = 20, MOST_MOVES = 200 };

typedef struct place {
    double at[3];
    double determinant;
    kw_vec3 point;
} place;

typedef struct search {
    const kw_spline *spline;
    kw_interval cell[3];
    int steps[3];
    place least;
    double most;
} search;

static void measure(search *s, place *p) {
    kw_side sides[3];
    kw_vec3 partials[4];
    for (int d = 0; d < 3; d++)
        sides[d] = kw_side_within(s->cell[d], p->at[d], KW_RIGHT);
    kw_spline_vectors(s->spline, p->at, sides, 1, partials);
    p->point = partials[0];
    p->determinant = kw_dot(partials[1], kw_cross(partials[2], partials[3]));
    s->most = kw_max(p->determinant, s->most);
    if (p->determinant < s->least.determinant)
        s->least = *p;
}

static void descend(search *s, place from) {
    double share = 0.5;
    for (int moves = 0, halvings = 0; moves < MOST_MOVES && halvings < HALVINGS; moves++) {
        double before = from.determinant;
        for (int way = 0; way < 6; way++) {
            int d = way / 2;
            place next = from;
            double step = (way % 2 ? share : -share) * kw_width(s->cell[d]) / s->steps[d];
            next.at[d] = kw_clamp(from.at[d] + step, s->cell[d]);
            measure(s, &next);
            from = next.determinant < from.determinant ? next : from;
        }
        if (from.determinant == before) {
            share /= 2;
            halvings++;
        }
    }
}

static void search_cell(search *s) {
    place lowest = {.determinant = INFINITY};
    double highest = -INFINITY;
    for (int n = 0; n < (s->steps[0] + 1) * (s->steps[1] + 1) * (s->steps[2] + 1); n++) {
        place p;
        for (int d = 0, rest = n; d < 3; rest /= s->steps[d++] + 1)
            p.at[d] = kw_mix(s->cell[d].low, s->cell[d].high,
                             (double)(rest % (s->steps[d] + 1)) / s->steps[d]);
        measure(s, &p);
        lowest = p.determinant < lowest.determinant ? p : lowest;
        highest = kw_max(p.determinant, highest);
    }
    double promise = lowest.determinant - (highest - lowest.determinant) / 4;
    if (promise < kw_min(s->least.determinant, 0))
        descend(s, lowest);
}

static void search_cells(search *s, int direction) {
    const kw_axis *axis = &s->spline->axes[direction];
    for (kw_pieces p = kw_pieces_of(axis, kw_axis_domain(axis)); kw_pieces_next(&p);) {
        s->cell[direction] = p.piece;
        if (direction > 0)
            search_cells(s, direction - 1);
        else
            search_cell(s);
    }
}

/* The determinant's degree is nearly three times the volume's. */
static bool search_volume(void *context, size_t index, int worker) {
    (void)worker;
    search *s = (search *)context + index;
    for (int d = 0; d < 3; d++) {
        int steps = kw_span_steps(s->spline, d, s->spline->weights != NULL);
        s->steps[d] = steps < MOST_STEPS ? steps : MOST_STEPS;
    }
    search_cells(s, 2);
    return true;
}

static bool record(kw_audit *audit, const kw_part *part, const kw_volume *volume, const search *s) {
    double least = s->least.determinant, zero = VANISHED * kw_max(fabs(least), fabs(s->most));
    if (least > zero)
        return true;
    kw_jacobian_kind kind = least >= -zero   ? KW_JACOBIAN_VANISHES
                            : s->most > zero ? KW_JACOBIAN_FOLDED
                                             : KW_JACOBIAN_LEFT_HANDED;
    const double *at = s->least.at;
    kw_jacobian_fault fault = {volume->id, part->index,           kind,          least,
                               s->most,    {at[0], at[1], at[2]}, s->least.point};
    return KW_PUSH(&audit->jacobian_faults, fault);
}

static bool audit_part(kw_audit *audit, const kw_part *part) {
    search *searches = calloc(part->volumes.count, sizeof *searches);
    if (!searches)
        return false;
    for (size_t i = 0; i < part->volumes.count; i++)
        searches[i] = (search){.spline = part->volumes.items[i].spline,
                               .least = {.determinant = INFINITY, .point = KW_NO_VECTOR},
                               .most = -INFINITY};
    bool done = kw_parallel_for(audit->options.jobs, part->volumes.count, search_volume, searches);
    for (size_t i = 0; done && i < part->volumes.count; i++)
        done = record(audit, part, &part->volumes.items[i], &searches[i]);
    free(searches);
    return done;
}

bool kw_audit_jacobians(kw_audit *audit) {
    for (size_t p = 0; p < audit->model->parts.count; p++) {
        const kw_part *part = audit->model->parts.items[p];
        if (part->volumes.count > 0 && !audit_part(audit, part))
            return false;
    }
    return true;
}
