/* Joints between curves: from each member of a composite curve to the next, and between the ends
 * of wires. The boundaries of faces are left out: their corners are intended. */
#include "analysis/continuity/tally.h"
#include "analysis/joints/joints.h"
#include "geom/base/box_tree.h"
#include "geom/shape/project.h"

/* Where more ends than this meet, each is paired with the first so many found. */
enum { MOST_PARTNERS = 16 };
/* A composite curve is looked into for no more members than this, however they nest. */
enum { MOST_MEMBERS = 1000000 };

/* The end of a curve, travelled away from the curve. */
typedef struct tip {
    int64_t id; /* of the member that it is on */
    kw_bend bend;
    double reach;   /* no partner is further than this */
    double nearest; /* the distance to the nearest that may be one */
    bool hidden;
} tip;

typedef struct wiring {
    kw_audit *audit;
    const kw_part *part;
    KW_LIST(tip) tips;
    KW_LIST(kw_box) boxes;
    kw_box_tree tree;
    KW_LIST(const kw_curve *) generators;
    size_t members_left;
} wiring;

/* Looks through trims that keep the whole of their basis, and turns *backwards for each that runs
 * against it. */
static const kw_curve *unwrapped(const kw_curve *curve, bool *backwards) {
    for (int depth = 0; depth < KW_MAX_SHAPE_DEPTH && curve->kind == KW_CURVE_TRIMMED; depth++) {
        const kw_curve *basis = curve->trimmed.basis;
        double covered = fabs(curve->trimmed.rate) * kw_width(curve->range);
        if (!(covered >= kw_width(basis->range) * (1 - 1e-12)))
            break;
        *backwards ^= curve->trimmed.rate < 0;
        curve = basis;
    }
    return curve;
}

static int64_t id_at_end(const kw_curve *curve, bool high) {
    int64_t id = curve->id;
    for (int depth = 0; depth < KW_MAX_SHAPE_DEPTH; depth++) {
        if (id < 0 && curve->kind == KW_CURVE_TRIMMED)
            id = curve->trimmed.basis->id;
        curve = unwrapped(curve, &high);
        if (curve->kind != KW_CURVE_COMPOSITE)
            break;
        curve = curve->composite.members[high ? curve->composite.count - 1 : 0];
        id = curve->id >= 0 || curve->kind == KW_CURVE_TRIMMED ? curve->id : id;
    }
    return id;
}

static tip tip_of(const kw_curve *curve, bool high, bool hidden) {
    kw_bend bend = high ? kw_curve_bend(curve, curve->range.high, KW_LEFT)
                        : kw_bend_reversed(kw_curve_bend(curve, curve->range.low, KW_RIGHT));
    return (tip){id_at_end(curve, high), bend, .nearest = INFINITY, .hidden = hidden};
}

static bool add_joint(const wiring *w, const tip *a, const tip *b) {
    kw_bend onwards = kw_bend_reversed(b->bend);
    kw_jump jump = kw_curve_jump(&a->bend, &onwards);
    kw_joint joint = {.kind = KW_JOINT_CURVES,
                      .ids = {a->id < b->id ? a->id : b->id, a->id < b->id ? b->id : a->id},
                      .edge = -1,
                      .part = w->part->index,
                      .hidden = a->hidden || b->hidden,
                      .continuity = kw_jump_continuity(&jump, &w->audit->options)};
    return KW_PUSH(&w->audit->joints, (kw_joint_record){.joint = joint});
}

/* How far the curve gets from its start, of what a few samples show. */
static double extent_of(const kw_curve *curve) {
    kw_vec3 start = kw_curve_point(curve, curve->range.low);
    double extent = 0;
    for (int third = 1; third <= 3; third++) {
        double t = kw_mix(curve->range.low, curve->range.high, third / 3.0);
        extent = kw_max(kw_distance(kw_curve_point(curve, t), start), extent);
    }
    return extent > kw_foot_rounding(start) ? extent : 0;
}

/* A member that is one point has no tangent, so its neighbours meet across it. */
static bool join_members(wiring *w, const kw_curve *curve, bool hidden, int depth) {
    bool backwards = false;
    curve = unwrapped(curve, &backwards);
    if (curve->kind != KW_CURVE_COMPOSITE || depth > KW_MAX_SHAPE_DEPTH)
        return true;
    const kw_curve *last = NULL;
    for (size_t i = 0; i < curve->composite.count && w->members_left > 0; i++) {
        const kw_curve *member = curve->composite.members[i];
        w->members_left--;
        if (extent_of(member) == 0)
            continue;
        if (last) {
            tip before = tip_of(last, true, hidden), after = tip_of(member, false, hidden);
            if (!add_joint(w, &before, &after))
                return false;
        }
        if (!join_members(w, member, hidden, depth + 1))
            return false;
        last = member;
    }
    return true;
}

/* A closed spline's seam is a knot, and a closed conic has none. */
static bool add_wire(wiring *w, const kw_wire *wire) {
    const kw_curve *curve = wire->curve;
    bool backwards = false, composite = unwrapped(curve, &backwards)->kind == KW_CURVE_COMPOSITE;
    w->members_left = MOST_MEMBERS;
    if (!join_members(w, curve, wire->label.hidden, 0))
        return false;
    double extent = isfinite(kw_width(curve->range)) ? extent_of(curve) : 0;
    bool closed = kw_is_whole_period(curve->range, curve->period);
    if (!(extent > 0) || (closed && !composite))
        return true;
    tip tips[] = {tip_of(curve, false, wire->label.hidden),
                  tip_of(curve, true, wire->label.hidden)};
    if (closed)
        return add_joint(w, &tips[1], &tips[0]);
    for (int end = 0; end < 2; end++) {
        tips[end].reach = kw_min(w->audit->options.join_distance, extent / 4);
        if (!KW_PUSH(&w->tips, tips[end]) ||
            !KW_PUSH(&w->boxes, (kw_box){tips[end].bend.point, tips[end].bend.point}))
            return false;
    }
    return true;
}

/* Ends that do not touch must at least face each other: two wires that end side by side were not
 * meant to meet. Infinite if they are no pair. */
static double distance_between(const tip *a, const tip *b, double gap) {
    double distance = kw_distance(a->bend.point, b->bend.point);
    bool apart = distance > gap && kw_dot(a->bend.tangent, b->bend.tangent) > cos(KW_PI / 6);
    return a == b || apart || distance > kw_min(a->reach, b->reach) ? INFINITY : distance;
}

static void find_nearest(const wiring *w, tip *own) {
    kw_box_search search;
    kw_box_search_around(&search, &w->tree, own->bend.point, own->reach);
    for (int seen = 0; seen < 4 * MOST_PARTNERS && kw_box_search_next(&search); seen++) {
        const tip *other = &w->tips.items[search.index];
        own->nearest = kw_min(distance_between(own, other, w->audit->options.gap), own->nearest);
        search.reach = kw_min(own->nearest, search.reach);
    }
}

/* Ends that touch are a joint. Ends with a gap are one if either has nothing nearer. */
static bool join_tip(const wiring *w, const tip *own) {
    double gap = w->audit->options.gap;
    kw_box_search search;
    kw_box_search_around(&search, &w->tree, own->bend.point, own->reach);
    for (int seen = 0; seen <= MOST_PARTNERS && kw_box_search_next(&search); seen++) {
        const tip *other = &w->tips.items[search.index];
        double distance = distance_between(own, other, gap);
        bool joined = distance <= gap ||
                      (isfinite(distance) && distance == kw_max(own->nearest, other->nearest));
        if (other > own && joined && !add_joint(w, own, other))
            return false;
    }
    return true;
}

static bool join_wires(wiring *w) {
    w->tips.count = w->boxes.count = 0;
    for (size_t i = 0; i < w->part->wires.count; i++)
        if (!add_wire(w, &w->part->wires.items[i]))
            return false;
    bool done = kw_box_tree_build(&w->tree, w->boxes.items, w->boxes.count);
    for (size_t i = 0; done && i < w->tips.count; i++)
        find_nearest(w, &w->tips.items[i]);
    for (size_t i = 0; done && i < w->tips.count; i++)
        done = join_tip(w, &w->tips.items[i]);
    kw_box_tree_free(&w->tree);
    return done;
}

static int compare_ids(const void *first, const void *second) {
    return KW_COMPARE((*(const kw_curve *const *)first)->id,
                      (*(const kw_curve *const *)second)->id);
}

/* A surface that is swept from a composite curve has a crease wherever that has a corner. */
static bool join_generators(wiring *w) {
    w->generators.count = 0;
    for (size_t f = 0; f < w->part->faces.count; f++) {
        const kw_surface *surface = w->part->faces.items[f].surface;
        const kw_curve *curves[2] = {NULL, NULL};
        if (surface->kind == KW_SURFACE_EXTRUSION)
            curves[0] = surface->extrusion.curve;
        if (surface->kind == KW_SURFACE_REVOLUTION)
            curves[0] = surface->revolution.curve;
        for (int r = 0; r < 2; r++) {
            const kw_curve *curve =
                surface->kind == KW_SURFACE_RULED ? surface->ruled.rails[r] : curves[r];
            if (curve && curve->kind == KW_CURVE_COMPOSITE && !KW_PUSH(&w->generators, curve))
                return false;
        }
    }
    kw_sort(w->generators.items, w->generators.count, sizeof *w->generators.items, compare_ids);
    for (size_t i = 0; i < w->generators.count; i++) {
        const kw_curve *const *curve = &w->generators.items[i];
        w->members_left = MOST_MEMBERS;
        if ((i == 0 || curve[0]->id != curve[-1]->id) && !join_members(w, *curve, false, 0))
            return false;
    }
    return true;
}

bool kw_audit_curve_joints(kw_audit *audit) {
    wiring w = {.audit = audit};
    bool done = true;
    for (size_t p = 0; done && p < audit->model->parts.count; p++) {
        w.part = audit->model->parts.items[p];
        done = join_wires(&w) && join_generators(&w);
    }
    free(w.tips.items);
    free(w.boxes.items);
    free(w.generators.items);
    return done;
}
