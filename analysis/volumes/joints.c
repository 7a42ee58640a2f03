/* Two sides are a joint if some of the inside of one lies on the other. The one that lies the more
 * fully on its partner is scanned, and each place on it is matched by projection, so the two need
 * share neither knots nor directions nor edges. */
#include <knotwise/edit.h>

#include "analysis/continuity/sheet.h"
#include "analysis/knots/net.h"
#include "analysis/volumes/volumes.h"
#include "geom/base/box_tree.h"
#include "geom/base/parallel.h"
#include "geom/shape/project.h"

enum { SIDES = 6, GRID = 5 };
/* The cosine between the normals of two sides that lie on each other, and do not just cross. */
static const double FACING = 0.9;

typedef struct side {
    const kw_volume *volume;
    int direction, end;
    const kw_surface *surface;
} side;

typedef struct pair {
    const side *scanned, *partner;
    double reach;
    kw_uv guess; /* on the partner */
    bool joined;
    kw_continuity continuity;
} pair;

typedef struct survey {
    const kw_audit_options *tolerances;
    kw_arena arena;
    side *sides;
    kw_box *boxes;
    KW_LIST(pair) pairs;
} survey;

static bool make_sides(survey *s, const kw_part *part) {
    s->sides = KW_NEW(&s->arena, side, SIDES * part->volumes.count);
    s->boxes = KW_NEW(&s->arena, kw_box, SIDES * part->volumes.count);
    for (size_t n = 0; s->sides && s->boxes && n < SIDES * part->volumes.count; n++) {
        side *own = &s->sides[n];
        *own = (side){&part->volumes.items[n / SIDES], (int)(n % SIDES / 2), (int)(n % 2), NULL};
        kw_spline *made = kw_spline_boundary(own->volume->spline, own->direction, own->end, NULL);
        own->surface = made ? kw_surface_spline(&s->arena, kw_spline_clone(&s->arena, made)) : NULL;
        kw_spline_free(made);
        if (!own->surface)
            return false;
        s->boxes[n] = kw_net_box(own->surface->spline);
    }
    return !s->arena.failed;
}

static bool find_candidates(survey *s, size_t count) {
    kw_box_tree tree = {0};
    double reach = s->tolerances->join_distance;
    bool done = kw_box_tree_build(&tree, s->boxes, count);
    for (size_t n = 0; done && n < count; n++) {
        kw_box_search near;
        for (kw_box_search_start(&near, &tree, s->boxes[n], reach);
             done && kw_box_search_next(&near);)
            if (near.index / SIDES > n / SIDES)
                done =
                    KW_PUSH(&s->pairs, (pair){&s->sides[n], &s->sides[near.index], .reach = reach});
    }
    kw_box_tree_free(&tree);
    return done;
}

/* Whether a point is over the surface, and not past its edge. */
static bool is_over(const kw_surface *surface, kw_surface_foot foot, kw_vec3 point,
                    kw_vec3 *normal) {
    *normal = kw_surface_normal_at(surface, foot.uv, NULL);
    double aside = kw_length(kw_reject(kw_sub(point, foot.point), *normal));
    return aside <= kw_max(0.5 * foot.distance, 1e4 * kw_foot_rounding(point));
}

/* How many places of a grid inside one side lie on another. */
static int places_on(const survey *s, const side *own, const side *other) {
    double reach = s->tolerances->join_distance;
    const kw_interval *range = own->surface->range;
    int count = 0;
    for (int n = 0; n < GRID * GRID; n++) {
        int column = n % GRID, row = n / GRID;
        kw_uv uv = kw_uv_of(kw_mix(range[0].low, range[0].high, (column + 0.5) / GRID),
                            kw_mix(range[1].low, range[1].high, (row + 0.5) / GRID));
        kw_vec3 point = kw_surface_point(own->surface, uv), normal;
        if (kw_box_distance_squared(s->boxes[other - s->sides], point) > reach * reach)
            continue;
        kw_surface_foot foot = kw_surface_foot_of(other->surface, point, reach);
        count += foot.distance <= reach && is_over(other->surface, foot, point, &normal) &&
                 fabs(kw_dot(normal, kw_surface_normal_at(own->surface, uv, NULL))) > FACING;
    }
    return count;
}

/* The iso-curve that leaves the volume through this place on its side. */
static kw_bend bend_outward(const side *own, kw_uv uv, const kw_side *own_sides) {
    const kw_spline *spline = own->volume->spline;
    kw_interval domain = kw_axis_domain(&spline->axes[own->direction]);
    double at[3];
    kw_side sides[3];
    at[own->direction] = own->end ? domain.high : domain.low;
    sides[own->direction] = own->end ? KW_LEFT : KW_RIGHT;
    for (int which = 0; which < 2; which++) {
        int d = kw_direction_along(own->direction, which);
        sides[d] = own_sides ? own_sides[which] : KW_RIGHT;
        at[d] = kw_wrap(uv.at[which], own->surface->range[which], sides[d]);
    }
    kw_bend bend = kw_iso_bend(spline, own->direction, at, sides);
    return own->end ? bend : kw_bend_reversed(bend);
}

static kw_jump probe(void *context, kw_uv uv, const kw_side *sides) {
    pair *p = context;
    const kw_surface *surface = p->partner->surface;
    kw_bend before = bend_outward(p->scanned, uv, sides);
    kw_surface_foot foot = kw_surface_foot_near(surface, before.point, p->guess);
    if (!(foot.distance <= p->reach))
        foot = kw_surface_foot_of(surface, before.point, p->reach);
    p->guess = foot.uv;
    kw_vec3 normal;
    if (!is_over(surface, foot, before.point, &normal)) {
        kw_jump beyond = kw_jump_unmeasured(foot.point);
        beyond.gap = 0;
        return beyond;
    }
    kw_bend after = kw_bend_reversed(bend_outward(p->partner, foot.uv, NULL));
    return kw_curve_jump(&before, &after);
}

static bool measure_pair(void *context, size_t index, int worker) {
    (void)worker;
    const survey *s = context;
    pair *p = &s->pairs.items[index];
    const side *a = p->scanned, *b = p->partner;
    int a_on_b = places_on(s, a, b), b_on_a = places_on(s, b, a);
    p->joined = a_on_b + b_on_a > 0;
    if (!p->joined)
        return true;
    bool finer =
        kw_spline_point_count(b->surface->spline) > kw_spline_point_count(a->surface->spline);
    if (b_on_a > a_on_b || (b_on_a == a_on_b && finer)) {
        p->scanned = b;
        p->partner = a;
    }
    const kw_spline *spline = p->scanned->surface->spline;
    const kw_axis *axes[] = {&spline->axes[0], &spline->axes[1]};
    int steps[] = {kw_span_steps(spline, 0, true), kw_span_steps(spline, 1, true)};
    p->guess = kw_uv_of(p->partner->surface->range[0].low, p->partner->surface->range[1].low);
    p->continuity = kw_scan_sheet(axes, steps, s->tolerances, probe, p);
    return true;
}

static bool audit_part(kw_audit *audit, const kw_part *part) {
    survey s = {.tolerances = &audit->options};
    bool done = make_sides(&s, part) && find_candidates(&s, SIDES * part->volumes.count) &&
                kw_parallel_for(audit->options.jobs, s.pairs.count, measure_pair, &s);
    for (size_t i = 0; done && i < s.pairs.count; i++) {
        const pair *p = &s.pairs.items[i];
        int64_t a = p->scanned->volume->id, b = p->partner->volume->id;
        kw_joint_record record = {.joint = {.kind = KW_JOINT_VOLUMES,
                                            .ids = {a < b ? a : b, a < b ? b : a},
                                            .edge = -1,
                                            .part = part->index,
                                            .length = NAN,
                                            .continuity = p->continuity}};
        done = !p->joined || KW_PUSH(&audit->joints, record);
    }
    free(s.pairs.items);
    kw_arena_free(&s.arena);
    return done;
}

bool kw_audit_volume_joints(kw_audit *audit) {
    for (size_t p = 0; p < audit->model->parts.count; p++) {
        const kw_part *part = audit->model->parts.items[p];
        if (part->volumes.count > 1 && !audit_part(audit, part))
            return false;
    }
    return true;
}
