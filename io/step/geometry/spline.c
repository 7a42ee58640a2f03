/* B-spline curves and surfaces, with their knots written out or implied by their type. */
#include "io/step/geometry/node.h"
#include "io/step/geometry/place.h"

typedef enum knot_kind { NO_KNOTS, LISTED, UNIFORM, QUASI_UNIFORM, BEZIER } knot_kind;

/* One direction as the file gives it. */
typedef struct axis {
    const char *name;
    int degree;
    size_t given;   /* control points in the file */
    size_t wrapped; /* that a periodic spline repeats from its start */
    step_value multiplicities, values;
} axis;

static knot_kind kind_of(step_type type) {
    switch (type) {
    case STEP_B_SPLINE_CURVE_WITH_KNOTS:
    case STEP_B_SPLINE_SURFACE_WITH_KNOTS:
        return LISTED;
    case STEP_UNIFORM_CURVE:
    case STEP_UNIFORM_SURFACE:
        return UNIFORM;
    case STEP_QUASI_UNIFORM_CURVE:
    case STEP_QUASI_UNIFORM_SURFACE:
        return QUASI_UNIFORM;
    case STEP_BEZIER_CURVE:
    case STEP_BEZIER_SURFACE:
        return BEZIER;
    default:
        return NO_KNOTS;
    }
}

/* Some writers give a periodic spline one period of knots, its two ends standing for one knot, and
 * each control point once. */
static void check_multiplicities(step_worker *w, step_ref ref, axis *a) {
    size_t order = (size_t)a->degree + 1, first = 0, last = 0, count = 0;
    uint64_t sum = 0;
    for (step_list list = step_list_of(a->multiplicities); kw_step_next(&list); count++) {
        last = (size_t)kw_step_count(w, ref, list.item, "knot multiplicity");
        first = count ? first : last;
        sum += last;
    }
    if (sum == a->given + order)
        return;
    if (count > 1 && first == last && last > 0 && last < order && sum - last == a->given)
        a->wrapped = order - last;
    else
        kw_step_fail(w, ref, "has %llu knots in %s; %zu control points of degree %d need %zu",
                     (unsigned long long)sum, a->name, a->given, a->degree, a->given + order);
}

static void check_axis(step_worker *w, step_ref ref, knot_kind kind, axis *a) {
    if (a->degree > KW_MAX_DEGREE)
        kw_step_fail(w, ref, "has degree %d in %s; the limit is %d", a->degree, a->name,
                     KW_MAX_DEGREE);
    if (kind == LISTED)
        check_multiplicities(w, ref, a);
    if (a->given + a->wrapped <= (size_t)a->degree)
        kw_step_fail(w, ref, "has %zu control points in %s; degree %d needs at least %d", a->given,
                     a->name, a->degree, a->degree + 1);
    if (kind == BEZIER && (a->degree == 0 || (a->given - 1) % (size_t)a->degree != 0))
        kw_step_fail(w, ref,
                     "has %zu control points in %s, which make no whole number of Bezier "
                     "pieces of degree %d",
                     a->given, a->name, a->degree);
}

static void read_knots(step_worker *w, step_ref ref, const axis *a, double *knots) {
    size_t count = a->wrapped;
    step_list values = step_list_of(a->values), repeats = step_list_of(a->multiplicities);
    for (bool more = true; more && !w->fault;) {
        more = kw_step_next(&repeats);
        if (kw_step_next(&values) != more)
            kw_step_fail(w, ref, "has %zu knot values and %zu multiplicities in %s",
                         kw_step_length(a->values), kw_step_length(a->multiplicities), a->name);
        double value = more ? kw_step_real(w, ref, values.item, "knot") : 0;
        for (int n = more ? kw_step_count(w, ref, repeats.item, "knot multiplicity") : 0; n > 0;
             n--)
            knots[count++] = value;
    }
    if (w->fault)
        return;
    double period = knots[count - 1] - knots[a->wrapped];
    for (size_t i = 0; i < a->wrapped; i++) {
        knots[count + i] = knots[count + i - a->given] + period;
        knots[a->wrapped - 1 - i] = knots[a->wrapped - 1 - i + a->given] - period;
    }
}

static void imply_knots(knot_kind kind, const axis *a, double *knots) {
    double degree = a->degree, spans = (double)a->given - degree;
    for (size_t i = 0; i <= a->given + (size_t)a->degree; i++) {
        double t = (double)i - degree;
        if (kind != UNIFORM)
            t = kw_clamp(t, (kw_interval){0, spans});
        knots[i] = kind == BEZIER ? ceil(t / degree) : t;
    }
}

/* Reads a list of control points or weights to every stride'th place from `first`, and returns its
 * length. Items past `room` are only counted. */
static size_t read_row(step_worker *w, step_ref ref, step_value row, bool weights,
                       kw_spline *spline, size_t first, size_t stride, size_t room) {
    size_t count = 0;
    for (step_list list = step_list_of(row); !w->fault; count++) {
        step_ref point = weights ? 0 : step_next_if(w->file, &list, STEP_CARTESIAN_POINT);
        if (!point && !kw_step_next(&list))
            break;
        size_t at = first + stride * count;
        if (count < room && weights)
            spline->weights[at] = kw_step_real(w, ref, list.item, "weight");
        else if (count < room)
            kw_store3(spline->points + 3 * at,
                      point ? kw_step_point(w, point)
                            : step_point_in(w, ref, list.item, "control point"));
    }
    return count;
}

/* A list along u of lists along v, or for a curve just a list. */
static void read_net(step_worker *w, step_ref ref, step_value net, const axis *axes, bool weights,
                     kw_spline *spline) {
    size_t i =
        spline->directions == 1 ? read_row(w, ref, net, weights, spline, 0, 1, axes[0].given) : 0;
    for (step_list rows = step_list_of(net);
         spline->directions == 2 && !w->fault && kw_step_next(&rows); i++) {
        size_t count = read_row(w, ref, rows.item, weights, spline, i, spline->counts[0],
                                i < axes[0].given ? axes[1].given : 0);
        if (count != axes[1].given)
            kw_step_fail(w, ref, "has %zu %s in row %zu; it needs %zu", count,
                         weights ? "weights" : "control points", i + 1, axes[1].given);
    }
    if (i != axes[0].given)
        kw_step_fail(w, ref, "has %zu weights in u for %zu control points", i, axes[0].given);
}

static void wrap_net(const axis *axes, kw_spline *spline) {
    size_t stride = spline->counts[0];
    for (size_t to = 0; to < stride * spline->counts[1]; to++) {
        size_t from = to % stride % axes[0].given + stride * (to / stride % axes[1].given);
        kw_store3(spline->points + 3 * to, kw_load3(spline->points + 3 * from));
        if (spline->weights)
            spline->weights[to] = spline->weights[from];
    }
}

static void read_axes(step_worker *w, const step_instance *in, int directions, axis *axes) {
    step_value net = in->attributes[1 + directions];
    int listed = directions == 1 ? 6 : 8;
    axes[0].given = kw_step_length(net);
    axes[1].given = directions == 2 ? kw_step_length(kw_step_first(net)) : 1;
    if (kind_of(in->type) == NO_KNOTS)
        kw_step_fail(w, in->ref, "has no knots, and is of no type that implies them");
    for (int d = 0; d < directions; d++) {
        axes[d].name = kw_direction_name(d);
        axes[d].degree = kw_step_count(w, in->ref, in->attributes[1 + d], "degree");
        axes[d].multiplicities = in->attributes[listed + d];
        axes[d].values = in->attributes[listed + directions + d];
        check_axis(w, in->ref, kind_of(in->type), &axes[d]);
    }
    /* Each control point takes bytes, so a net this large has rows that are too short. */
    if (!w->fault && axes[1].given > (size_t)(net.end - net.at) / axes[0].given)
        kw_step_fail(w, in->ref, "has rows of control points that differ in length");
}

const kw_spline *kw_step_spline(step_worker *w, const step_instance *in) {
    int directions = step_is_a(in->type, STEP_B_SPLINE_CURVE) ? 1 : 2;
    axis axes[2] = {0};
    read_axes(w, in, directions, axes);
    if (w->fault || axes[0].given == 0 || axes[1].given == 0)
        return NULL;
    step_instance weighted;
    bool rational = kw_step_open_as(
        w, in->ref, directions == 1 ? STEP_RATIONAL_B_SPLINE_CURVE : STEP_RATIONAL_B_SPLINE_SURFACE,
        &weighted);
    kw_spline *spline = kw_spline_alloc(
        &w->arena, directions, (int[]){axes[0].degree, axes[1].degree},
        (size_t[]){axes[0].given + axes[0].wrapped, axes[1].given + axes[1].wrapped}, 3, rational);
    if (!kw_step_got(w, spline) || !spline)
        return NULL;
    for (int d = 0; d < directions; d++)
        if (kind_of(in->type) == LISTED)
            read_knots(w, in->ref, &axes[d], kw_spline_knots(spline, d));
        else
            imply_knots(kind_of(in->type), &axes[d], kw_spline_knots(spline, d));
    read_net(w, in->ref, in->attributes[1 + directions], axes, false, spline);
    if (rational)
        read_net(w, in->ref, weighted.attributes[weighted.count - 1], axes, true, spline);
    if (axes[0].wrapped || axes[1].wrapped)
        wrap_net(axes, spline);
    kw_error error;
    if (!w->fault && kw_spline_check(spline, &error) != KW_OK)
        kw_step_fail(w, in->ref, "%s", error.message);
    kw_spline_drop_unit_weights(spline);
    return w->fault ? NULL : spline;
}
