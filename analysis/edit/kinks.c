#include "analysis/edit/kinks.h"

#include <knotwise/audit.h>

#include "geom/base/bisect.h"
#include "geom/trim/cut.h"

#include <inttypes.h>

/* A cut this share of the face's extent from its side would leave a sliver. */
static const double SLIVER = 1e-6;
/* Each cut about halves a face, and none leaves a sliver, so these are enough for any number. */
enum { MAX_DEPTH = 128, MAX_HALVINGS = 20 };

static int compare_kinks(const void *first, const void *second) {
    const kw_kink *a = first, *b = second;
    int order = KW_COMPARE(a->id, b->id);
    order = order ? order : KW_COMPARE(a->direction, b->direction);
    return order ? order : KW_COMPARE(a->t, b->t);
}

kw_status kw_find_kinks(const kw_model *model, int jobs, kw_kinks *kinks, kw_error *error) {
    kw_audit_options options = kw_audit_defaults();
    options.jobs = jobs;
    kw_error cause;
    kw_audit *audit = kw_audit_model(model, &options, &cause);
    if (!audit)
        return KW_FAIL(error, cause.status, "%s", cause.message);
    bool ok = true;
    const kw_knot *knot;
    for (size_t i = 0; ok && (knot = kw_audit_knot(audit, i)); i++)
        if (knot->used && !knot->seam && knot->continuity.g < 1 &&
            knot->continuity.g != KW_ORDER_UNKNOWN)
            ok = KW_PUSH(kinks, (kw_kink){knot->id, knot->direction, knot->t});
    kw_audit_free(audit);
    kw_sort(kinks->items, kinks->count, sizeof(kw_kink), compare_kinks);
    return ok ? KW_OK : kw_out_of_memory(error);
}

/* How many kinks come no later than this one would. */
static size_t rank_of(const kw_kinks *kinks, kw_kink key) {
    size_t low;
    KW_BISECT(low, kinks->count, compare_kinks(&kinks->items[low], &key) <= 0);
    return low;
}

double kw_next_kink(const kw_kinks *kinks, const kw_spline *spline, int64_t id, int direction,
                    double t) {
    for (size_t i = rank_of(kinks, (kw_kink){id, direction, t}); i < kinks->count; i++) {
        const kw_kink *kink = &kinks->items[i];
        if (kink->id != id || kink->direction != direction)
            break;
        /* Ids repeat from one file of an assembly to the next. */
        if (kw_axis_multiplicity(&spline->axes[direction], kink->t) > 0)
            return kink->t;
    }
    return INFINITY;
}

typedef struct splitter {
    kw_arena *arena;
    kw_part *result;
    const kw_kinks *kinks;
    kw_error cause;
} splitter;

/* A kink well inside the face, near its middle if there are several; NaN if there is none. */
static double choose_cut(const splitter *s, const kw_domain *domain, int d) {
    const kw_surface *surface = domain->face->surface;
    kw_interval used = domain->bounds[d];
    double slack = SLIVER * kw_width(used) + domain->slack.at[d], period = surface->period[d];
    double middle = (used.low + used.high) / 2;
    double shift =
        kw_nearest_period(middle, period, (surface->range[d].low + surface->range[d].high) / 2) -
        middle;
    for (int halvings = 1; halvings <= MAX_HALVINGS; halvings++)
        for (int turn = period > 0 ? -1 : 0; turn <= (period > 0); turn++) {
            double offset = shift + turn * period;
            double start =
                used.low + slack + (halvings < MAX_HALVINGS ? ldexp(kw_width(used), -halvings) : 0);
            double t =
                kw_next_kink(s->kinks, surface->spline, surface->id, d, start + offset) - offset;
            if (t < used.high - slack)
                return t;
        }
    return NAN;
}

static kw_status split(splitter *s, const kw_face *face, int depth) {
    const kw_surface *surface = face->surface;
    bool kinked = false;
    for (int d = 0; d < 2 && surface->kind == KW_SURFACE_SPLINE; d++)
        kinked |= kw_next_kink(s->kinks, surface->spline, surface->id, d, surface->range[d].low) <
                  surface->range[d].high;
    kw_domain domain;
    kw_status status = kinked ? kw_domain_build(s->arena, face, &domain, &s->cause) : KW_OK;
    for (int d = 0; kinked && status == KW_OK && d < 2 && depth < MAX_DEPTH; d++) {
        double t = choose_cut(s, &domain, d);
        if (isnan(t))
            continue;
        kw_faces pieces = {0};
        status = kw_cut_face(s->arena, &domain, d, t, &pieces, &s->cause);
        for (size_t i = 0; status == KW_OK && i < pieces.count; i++)
            status = split(s, &pieces.items[i], depth + 1);
        free(pieces.items);
        return status;
    }
    return status != KW_OK || KW_PUSH(&s->result->faces, *face) ? status
                                                                : kw_out_of_memory(&s->cause);
}

bool kw_split_faces(kw_model *model, kw_part *result, const kw_part *source, const kw_kinks *kinks,
                    kw_changes *changes) {
    splitter s = {.arena = &model->arena, .result = result, .kinks = kinks};
    size_t *starts = KW_NEW(s.arena, size_t, source->faces.count + 1);
    bool ok = starts != NULL;
    for (size_t f = 0; ok && f < source->faces.count; f++) {
        const kw_face *face = &source->faces.items[f];
        kw_status status = split(&s, face, 0);
        if (status != KW_OK) {
            result->faces.count = starts[f];
            ok = status != KW_ERROR_MEMORY && KW_PUSH(&result->faces, *face);
            kw_changes_tally(changes, KW_CHANGE_RESTATED, 1,
                             "faces with a kink that could not be split, as they were");
        }
        starts[f + 1] = result->faces.count;
        kw_changes_tally(changes, KW_CHANGE_RESTATED, starts[f + 1] > starts[f] + 1,
                         "faces split at kinks");
    }
    for (size_t i = 0; ok && i < source->shells.count; i++) {
        kw_shell shell = source->shells.items[i];
        shell.face_count = starts[shell.first_face + shell.face_count] - starts[shell.first_face];
        shell.first_face = starts[shell.first_face];
        ok = KW_PUSH(&result->shells, shell);
    }
    for (size_t i = 0; ok && i < source->solids.count; i++)
        ok = KW_PUSH(&result->solids, source->solids.items[i]);
    return ok;
}
