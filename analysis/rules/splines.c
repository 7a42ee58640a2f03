/* The rules about a spline's numbers: its degrees, weights, knots and spans. Each gives one finding
 * for a spline, at its worst place. */
#include "analysis/knots/cover.h"
#include "analysis/knots/net.h"
#include "analysis/rules/inspect.h"

/* A strip of patches is looked at in this many places along it. */
enum { STRIP_PLACES = 9 };

bool kw_specimen_covers(kw_inspector *inspector, const kw_specimen *specimen, kw_uv uv) {
    if (specimen->use_count == 0)
        return true;
    if (specimen->spline->directions == 1)
        return kw_intervals_hold(&specimen->covered, uv.u);
    for (const kw_use *use = specimen->uses; use && use < specimen->uses + specimen->use_count;
         use++) {
        const kw_face_domain *found = kw_domains_get(inspector->audit->domains, use->part,
                                                     (size_t)(use->face - use->part->faces.items));
        inspector->failed |= !found;
        if (!found || found->failure || kw_domain_contains(&found->domain, uv))
            return true;
    }
    return false;
}

/* At t in one direction, and at a share of the range in the others. */
static kw_vec3 point_at(const kw_specimen *specimen, int direction, double t, kw_side side,
                        double share, kw_uv *uv) {
    double at[KW_MAX_DIRECTIONS] = {0};
    kw_side sides[] = {side, side, side};
    for (int d = 0; d < specimen->spline->directions; d++) {
        kw_interval range = kw_entity_range(specimen->entity, d);
        at[d] = d == direction ? t : kw_mix(range.low, range.high, share);
    }
    kw_vec3 point;
    kw_spline_vectors(specimen->spline, at, sides, 0, &point);
    *uv = kw_uv_of(at[0], at[1]);
    return point;
}

/* A place in the strip that is in use; NaN if there is none. */
static kw_vec3 used_place(kw_inspector *inspector, const kw_specimen *specimen, int direction,
                          kw_interval strip) {
    int places = specimen->spline->directions == 1 ? 1 : STRIP_PLACES;
    for (int i = 0; i < places; i++) {
        kw_uv uv;
        kw_vec3 point = point_at(specimen, direction, kw_mix(strip.low, strip.high, 0.5), KW_RIGHT,
                                 ((i + places / 2) % places + 0.5) / places, &uv);
        if (kw_specimen_covers(inspector, specimen, uv))
            return point;
    }
    return KW_NO_VECTOR;
}

/* The strip's greatest width in space, found no further than is needed to pass `enough`. */
static double width_up_to(const kw_specimen *specimen, int direction, kw_interval strip,
                          double enough) {
    int places = specimen->spline->directions == 1 ? 1 : STRIP_PLACES;
    double widest = 0;
    for (int i = 0; i < places && widest < enough; i++) {
        kw_uv uv;
        double share = (double)i / (STRIP_PLACES - 1);
        kw_vec3 middle =
            point_at(specimen, direction, kw_mix(strip.low, strip.high, 0.5), KW_RIGHT, share, &uv);
        widest = kw_max(
            widest,
            kw_distance(point_at(specimen, direction, strip.low, KW_RIGHT, share, &uv), middle) +
                kw_distance(middle,
                            point_at(specimen, direction, strip.high, KW_LEFT, share, &uv)));
    }
    return widest;
}

static void lower_least(kw_inspector *inspector, const kw_specimen *specimen, int direction,
                        kw_interval strip, double value, kw_peak *least) {
    if (!(value < least->value))
        return;
    kw_vec3 point = used_place(inspector, specimen, direction, strip);
    if (!isnan(point.x))
        *least = (kw_peak){value, point};
}

static void inspect_spans(kw_inspector *inspector, const kw_specimen *specimen) {
    kw_peak nearest = {.value = kw_limit_of(inspector, KW_RULE_INDISTINCT_KNOTS)};
    kw_peak shortest = {.value = kw_limit_of(inspector, KW_RULE_TINY_SPAN)};
    for (int d = 0; d < specimen->spline->directions; d++) {
        const kw_axis *axis = &specimen->spline->axes[d];
        kw_pieces p = kw_pieces_of(axis, kw_entity_range(specimen->entity, d));
        while (kw_pieces_next(&p)) {
            kw_interval span = {axis->knots[p.span], axis->knots[p.span + 1]};
            lower_least(inspector, specimen, d, p.piece,
                        kw_width(span) / kw_width(kw_axis_domain(axis)), &nearest);
            if (kw_wants(inspector, KW_RULE_TINY_SPAN))
                lower_least(inspector, specimen, d, p.piece,
                            width_up_to(specimen, d, span, shortest.value), &shortest);
        }
    }
    kw_report(inspector, KW_RULE_INDISTINCT_KNOTS, specimen->subject, nearest.value, nearest.point);
    kw_report(inspector, KW_RULE_TINY_SPAN, specimen->subject, shortest.value, shortest.point);
}

static void inspect_numbers(kw_inspector *inspector, const kw_specimen *specimen) {
    const kw_spline *spline = specimen->spline;
    double degree = 0, least = INFINITY, most = 0;
    for (int d = 0; d < spline->directions; d++)
        degree = kw_max(degree, spline->axes[d].degree);
    for (size_t i = 0; spline->weights && i < kw_spline_point_count(spline); i++) {
        least = kw_min(least, spline->weights[i]);
        most = kw_max(most, spline->weights[i]);
    }
    kw_uv uv;
    kw_vec3 middle = point_at(specimen, -1, 0, KW_RIGHT, 0.5, &uv);
    kw_report(inspector, KW_RULE_HIGH_DEGREE, specimen->subject, degree, middle);
    kw_report(inspector, KW_RULE_BAD_WEIGHTS, specimen->subject, most / least, middle);
}

void kw_inspect_spline(kw_inspector *inspector, const kw_entity *entity, const kw_use *uses,
                       size_t use_count) {
    kw_specimen specimen = {entity, uses ? uses->spline : entity->spline, uses, use_count,
                            .subject = {kw_spline_kind(entity->spline->directions),
                                        {entity->id, -1},
                                        uses ? uses->part->index : 0,
                                        kw_uses_are_hidden(entity, uses, use_count),
                                        NULL}};
    bool seam = false;
    if (entity->curve && !kw_cover_curve(uses, use_count, entity->curve->period,
                                         inspector->audit->options.gap, &specimen.covered, &seam))
        inspector->failed = true;
    inspect_numbers(inspector, &specimen);
    inspect_spans(inspector, &specimen);
    if (entity->curve || entity->surface) {
        kw_inspect_radius(inspector, &specimen);
        kw_inspect_waviness(inspector, &specimen);
    }
    if (entity->surface) {
        kw_inspect_folds(inspector, &specimen);
        kw_inspect_outline(inspector, &specimen);
    }
    free(specimen.covered.items);
}
