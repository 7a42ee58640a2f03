#include "analysis/audit/trace.h"

#include "analysis/joints/border.h"
#include "geom/base/bisect.h"

/* A step is halved no more often than this. */
enum { MOST_HALVINGS = 8 };

/* A curve, or else the line of a surface on which parameter `direction` is `fixed`. */
typedef struct path {
    const kw_curve *curve;
    const kw_surface *surface;
    int direction;
    double fixed, tolerance;
} path;

static kw_vec3 point_at(const path *p, double t) {
    if (p->curve)
        return kw_curve_point(p->curve, t);
    return kw_surface_point(p->surface,
                            p->direction ? kw_uv_of(t, p->fixed) : kw_uv_of(p->fixed, t));
}

/* Goes on from the line's last point, which is at the low end of the step. */
static bool add_step(const path *p, kw_interval step, kw_vec3 end, int depth, kw_polyline *line) {
    double t = (step.low + step.high) / 2;
    kw_vec3 start = line->items[line->count - 1], middle = point_at(p, t);
    double sag = kw_length(kw_reject(kw_sub(middle, start), kw_unit(kw_sub(end, start))));
    if (depth == MOST_HALVINGS || !(sag > p->tolerance))
        return KW_PUSH(line, end);
    return add_step(p, (kw_interval){step.low, t}, middle, depth + 1, line) &&
           add_step(p, (kw_interval){t, step.high}, end, depth + 1, line);
}

static bool trace(const path *p, kw_interval range, kw_polyline *line) {
    line->count = 0;
    if (!isfinite(kw_width(range)))
        return true;
    kw_ticks ticks = p->curve ? kw_curve_ticks(p->curve, range)
                              : kw_surface_ticks(p->surface, 1 - p->direction, range);
    for (double last = range.low; kw_ticks_next(&ticks); last = ticks.t) {
        kw_vec3 point = point_at(p, ticks.t);
        if (!(line->count ? add_step(p, (kw_interval){last, ticks.t}, point, 0, line)
                          : KW_PUSH(line, point)))
            return false;
    }
    return true;
}

bool kw_trace_border(const kw_border *border, double tolerance, kw_polyline *line) {
    line->count = 0;
    path p = {.curve = border->curve, .tolerance = tolerance};
    return !border->curve || trace(&p, kw_border_range(border), line);
}

typedef struct tracing {
    const kw_audit *audit;
    double tolerance;
    kw_knot_line_visitor *visit;
    void *context;
    KW_LIST(const kw_knot *) knots; /* by id */
    kw_intervals stretches;
    kw_polyline line;
} tracing;

static int compare_knots(const void *first, const void *second) {
    const kw_knot *a = *(const kw_knot *const *)first, *b = *(const kw_knot *const *)second;
    return a->id != b->id ? KW_COMPARE(a->id, b->id) : KW_COMPARE(a, b);
}

static size_t first_knot_of(const tracing *t, int64_t id) {
    size_t low;
    KW_BISECT(low, t->knots.count, t->knots.items[low]->id < id);
    return low;
}

/* The spline whose knots and parameters the surface has, if there is one. */
static const kw_surface *spline_under(const kw_surface *surface) {
    while (surface->kind == KW_SURFACE_OFFSET || surface->kind == KW_SURFACE_TRANSFORMED)
        surface =
            surface->kind == KW_SURFACE_OFFSET ? surface->offset.basis : surface->transformed.basis;
    return surface->kind == KW_SURFACE_SPLINE ? surface : NULL;
}

static bool trace_knot(tracing *t, const kw_knot *knot, const kw_part *part, size_t face) {
    const kw_face_domain *found = kw_domains_get(t->audit->domains, part, face);
    if (!found || found->failure)
        return found != NULL;
    path p = {NULL, found->domain.face->surface, knot->direction, knot->t, t->tolerance};
    t->stretches.count = 0;
    if (!kw_domain_clip(&found->domain, knot->direction, knot->t, &t->stretches))
        return false;
    for (size_t i = 0; i < t->stretches.count; i++)
        if (!trace(&p, t->stretches.items[i], &t->line) ||
            !t->visit(t->context, (size_t)(knot - t->audit->knots.items), part, face, &t->line))
            return false;
    return true;
}

static bool trace_face(tracing *t, const kw_part *part, size_t face) {
    const kw_surface *spline = spline_under(part->faces.items[face].surface);
    if (!spline)
        return true;
    for (size_t k = first_knot_of(t, spline->id);
         k < t->knots.count && t->knots.items[k]->id == spline->id; k++) {
        const kw_knot *knot = t->knots.items[k];
        /* Ids are unique only within a file. */
        bool same_file = t->audit->model->parts.items[knot->part]->file == part->file;
        if (same_file && !trace_knot(t, knot, part, face))
            return false;
    }
    return true;
}

bool kw_trace_knot_lines(const kw_audit *audit, double tolerance, bool (*wanted)(const kw_knot *),
                         kw_knot_line_visitor *visit, void *context) {
    tracing t = {.audit = audit, .tolerance = tolerance, .visit = visit, .context = context};
    bool done = true;
    for (size_t k = 0; done && k < audit->knots.count; k++) {
        const kw_knot *knot = &audit->knots.items[k];
        if (knot->directions == 2 && knot->used && (!wanted || wanted(knot)))
            done = KW_PUSH(&t.knots, knot);
    }
    kw_sort(t.knots.items, t.knots.count, sizeof *t.knots.items, compare_knots);
    for (size_t p = 0; p < audit->model->parts.count; p++)
        for (size_t f = 0; done && f < audit->model->parts.items[p]->faces.count; f++)
            done = trace_face(&t, audit->model->parts.items[p], f);
    free(t.knots.items);
    free(t.stretches.items);
    free(t.line.items);
    return done;
}
