#include "geom/trim/sheet.h"

#include "geom/shape/closure.h"
#include "geom/shape/project.h"
#include "geom/trim/domain.h"

/* A profile reaches its axis within this share of the step that takes it there. */
static const double ON_AXIS = 1e-6;
/* An edge is tried this share of the way along, which is clear of a pole at its start. */
static const double INSET = 0.005;
/* Between halves, this share of their extent favours the sheet on which the profile starts. */
static const double TIE_BREAK = 0.01;
/* An endless profile is sampled at the hyperbolic sines of this many half steps either way. */
enum { ENDLESS_STEPS = 40 };
enum { MOST_CROSSINGS = 8, MOST_BISECTIONS = 100, EDGES_TRIED = 16 };

typedef struct sample {
    double t, distance; /* from the axis */
    kw_vec3 point;
    bool leaving;
} sample;

/* The parameters at which one sheet ends and the next begins, rising. */
typedef struct parting {
    double at[MOST_CROSSINGS + 2];
    int count;
} parting;

static sample sample_at(const kw_surface *surface, double t) {
    const kw_transform *frame = &surface->revolution.frame;
    kw_vec3 d[2];
    kw_curve_eval(surface->revolution.curve, t, KW_RIGHT, 1, d);
    kw_vec3 out = kw_reject(kw_sub(d[0], frame->origin), frame->z);
    return (sample){t, kw_length(out), d[0], kw_dot(out, d[1]) >= 0};
}

static bool is_at_end(const kw_surface *surface, const sample *s) {
    kw_interval range = surface->range[1];
    for (int high = 0; high < 2 && !kw_surface_wraps(surface, 1); high++) {
        double t = high ? range.high : range.low;
        if (isfinite(t) && kw_distance(sample_at(surface, t).point, s->point) <= KW_CLOSURE_GAP)
            return true;
    }
    return false;
}

static void add_crossing(const kw_surface *surface, sample a, sample z, parting *found) {
    double step = kw_distance(a.point, z.point);
    if (a.leaving || !z.leaving || !(a.distance + z.distance <= 2 * step) ||
        found->count > MOST_CROSSINGS)
        return;
    for (int i = 0; i < MOST_BISECTIONS; i++) {
        sample middle = sample_at(surface, (a.t + z.t) / 2);
        *(middle.leaving ? &z : &a) = middle;
    }
    if (z.distance <= kw_min(ON_AXIS * step, KW_CLOSURE_GAP) && !is_at_end(surface, &z))
        found->at[found->count++] = z.t;
}

static void add_crossings(const kw_surface *surface, parting *found) {
    kw_interval range = surface->range[1];
    if (!isfinite(kw_width(range))) {
        for (int i = -ENDLESS_STEPS; i < ENDLESS_STEPS; i++)
            add_crossing(surface, sample_at(surface, kw_clamp(sinh(i / 2.0), range)),
                         sample_at(surface, kw_clamp(sinh((i + 1) / 2.0), range)), found);
        return;
    }
    sample first = sample_at(surface, range.low), last = first;
    for (kw_ticks ticks = kw_surface_ticks(surface, 1, range); kw_ticks_next(&ticks);) {
        sample next = sample_at(surface, ticks.t);
        /* Rounding must not hide a crossing at the seam from both its sides. */
        if (ticks.t == range.high && kw_surface_wraps(surface, 1))
            next.leaving = first.leaving;
        add_crossing(surface, last, next, found);
        last = next;
    }
}

/* Empty if the profile stays clear of the axis. */
static parting parting_of(const kw_surface *surface) {
    bool closed = kw_surface_wraps(surface, 1);
    parting found = {{surface->range[1].low}, !closed};
    add_crossings(surface, &found);
    if (found.count == !closed)
        return (parting){0};
    found.at[found.count++] = closed ? found.at[0] + surface->period[1] : surface->range[1].high;
    return found;
}

/* What speaks against a sheet, from the weakest to the strongest. The sheets of a symmetric profile
 * coincide with opposite normals, so the same loops bound a region on one and the rest on the
 * other. Writers start a face at the profile itself, and turn it less than once round. */
enum { OFF_PROFILE = 1, OVER_SEAM = 2, WITHOUT_APEX = 4, UNBOUNDED = 8 };

/* Less is better in each. */
typedef struct fit {
    double miss; /* millimetres from the face's edges to the sheet */
    int doubts;
    double extent; /* of the face's parameters, or minus that if it has no edges */
} fit;

/* False if the face has no edges. */
static bool fit_edges(const kw_face *face, fit *f) {
    int tried = 0;
    for (size_t i = 0; i < face->loop_count; i++)
        for (size_t c = 0; c < face->loops[i].coedge_count && tried < EDGES_TRIED; c++) {
            const kw_edge *edge = face->loops[i].coedges[c].edge;
            if (!edge)
                continue;
            kw_stretch stretch = kw_edge_stretch(edge);
            kw_vec3 point = kw_curve_point(edge->curve, kw_mix(stretch.from, stretch.to, INSET));
            kw_surface_foot foot = kw_surface_foot_of(face->surface, point, 0);
            f->miss = kw_max(f->miss, foot.distance);
            if (fabs(kw_nearest_period(foot.uv.u, KW_TURN, 0)) <= 2 * INSET * KW_TURN)
                f->doubts &= ~OFF_PROFILE;
            tried++;
        }
    return tried > 0;
}

static void fit_domain(const kw_domain *domain, fit *f) {
    const kw_face *face = domain->face;
    kw_interval turn = domain->bounds[0];
    double margin = INSET * kw_width(turn);
    f->extent = kw_width(turn) * kw_width(domain->bounds[1]);
    if (!kw_is_whole_period(turn, KW_TURN) &&
        floor((turn.low + margin) / KW_TURN) != floor((turn.high - margin) / KW_TURN))
        f->doubts |= OVER_SEAM;
    for (size_t i = 0; i < face->loop_count && i < EDGES_TRIED; i++) {
        const kw_vertex *apex = face->loops[i].vertex;
        if (apex &&
            !kw_domain_contains(domain, kw_surface_foot_of(face->surface, apex->point, 0).uv))
            f->doubts |= WITHOUT_APEX;
    }
}

static bool fit_face(const kw_face *face, fit *f) {
    *f = (fit){.doubts = OFF_PROFILE};
    bool has_edges = fit_edges(face, f);
    kw_arena scratch = {0};
    kw_domain domain;
    kw_status status = kw_domain_build(&scratch, face, &domain, NULL);
    if (status == KW_OK)
        fit_domain(&domain, f);
    else
        f->doubts |= UNBOUNDED;
    f->extent *= has_edges ? 1 : -1;
    kw_arena_free(&scratch);
    return status != KW_ERROR_MEMORY;
}

static bool is_better(const fit *a, const fit *b) {
    if (!(fabs(a->miss - b->miss) <= KW_CLOSURE_GAP))
        return a->miss < b->miss;
    return a->doubts != b->doubts ? a->doubts < b->doubts : a->extent < b->extent;
}

static bool holds_start(const kw_surface *surface, kw_interval sheet) {
    double middle = (sheet.low + sheet.high) / 2;
    double start = kw_nearest_period(surface->range[1].low + INSET * kw_width(sheet),
                                     surface->period[1], middle);
    return start > sheet.low && start < sheet.high;
}

bool kw_keep_to_sheet(kw_arena *arena, kw_face *face) {
    if (face->surface->kind != KW_SURFACE_REVOLUTION)
        return true;
    parting parts = parting_of(face->surface);
    if (parts.count == 0)
        return true;
    kw_surface sheet = *face->surface, chosen = sheet;
    kw_face trial = *face;
    fit best = {.miss = INFINITY};
    trial.surface = &sheet;
    sheet.period[1] = 0;
    for (int i = 0; i + 1 < parts.count; i++) {
        fit own;
        sheet.range[1] = (kw_interval){parts.at[i], parts.at[i + 1]};
        if (!fit_face(&trial, &own))
            return false;
        if (holds_start(face->surface, sheet.range[1]))
            own.extent -= TIE_BREAK * fabs(own.extent);
        if (is_better(&own, &best)) {
            best = own;
            chosen = sheet;
        }
    }
    const kw_surface *copy = kw_arena_copy(arena, &chosen, 1, sizeof chosen);
    face->surface = copy ? copy : face->surface;
    return copy != NULL;
}
