/* Single and scattered places. The lanes share the work of the basis; then each place sums its own
 * control points, with their coordinates side by side in one vector. */
#ifndef KW_GEOM_SPLINE_KERNEL_POINTS_H
#define KW_GEOM_SPLINE_KERNEL_POINTS_H

#include "geom/spline/kernel/group.h"
#include "geom/spline/kernel/net.h"

INLINE void add_column(form f, const local_net *net, const local_basis *bases, int i, quad *sums) {
    quad term[MOST_ACROSS];
    sum_across(f, net, bases, i, term);
    add_term(f.directions, f.order, &bases[0], i, term, sums);
}

INLINE void divide_by_weight(form f, quad *sums) {
    const int count = partial_count(f.directions, f.order);
    const part inverse = 1 / weight_of(sums[0]);
    part divisor[MOST_PARTIALS], own[MOST_PARTIALS];
    FOR_UNROLLED (int n = 0; n < count; n++) {
        FOR_UNROLLED (int h = 0; h < PARTS; h++)
            sums[n].parts[h] *= inverse;
        divisor[n] = weight_of(sums[n]);
    }
    FOR_UNROLLED (int h = 0; h < PARTS; h++) {
        FOR_UNROLLED (int n = 0; n < count; n++)
            own[n] = sums[n].parts[h];
        divide_part(f, own, divisor);
        FOR_UNROLLED (int n = 0; n < count; n++)
            sums[n].parts[h] = own[n];
    }
}

/* The partials of a place before they are divided by its weight, relative to an origin. */
typedef struct place_sums {
    quad partials[MOST_PARTIALS], origin;
} place_sums;

INLINE void sum_place(form f, const kw_spline *spline, const local_basis *bases, place_sums *out) {
    const int count = partial_count(f.directions, f.order);
    const local_net net = net_at(f, spline, bases);
    quad sums[MOST_PARTIALS] = {0};
    clear(f.directions, f.order, sums);
    if (f.cubic && net.weights) {
        FOR_UNROLLED (int i = 0; i < 4; i++)
            add_column(f, &net, bases, i, sums);
    } else {
        for (int i = 0; i < net.widths[0]; i++)
            add_column(f, &net, bases, i, sums);
    }
    FOR_UNROLLED (int n = 0; n < count; n++)
        out->partials[n] = sums[n];
    out->origin = net.origin;
}

INLINE void finish_place(form f, bool rational, const place_sums *place, double *partials) {
    const int count = partial_count(f.directions, f.order);
    quad sums[MOST_PARTIALS] = {0};
    FOR_UNROLLED (int n = 0; n < count; n++)
        sums[n] = place->partials[n];
    if (rational)
        divide_by_weight(f, sums);
    FOR_UNROLLED (int h = 0; h < PARTS; h++)
        sums[0].parts[h] += place->origin.parts[h];
    /* Each partial is written over the fourth number of the one before. */
    FOR_UNROLLED (int n = 0; n < count - 1; n++) {
        FOR_UNROLLED (int h = 0; h < PARTS; h++)
            memcpy(partials + 3 * n + h * PART_SIZE, &sums[n].parts[h], sizeof(part));
    }
    FOR_UNROLLED (int c = 0; c < 3; c++)
        partials[3 * (count - 1) + c] = sums[count - 1].parts[c / PART_SIZE][c % PART_SIZE];
}

/* The bases of each direction, with a lane for each place. */
typedef struct found {
    basis_table tables[KW_MAX_DIRECTIONS];
    located where[KW_MAX_DIRECTIONS];
    bool paired; /* v is in the lane after u's, in u's table */
} found;

#if LANES == 8
/* Each place sums along v by itself, and then takes a lane for the rest. */
INLINE void sum_eight_places(form f, const kw_spline *spline, bool rational, const found *all,
                             double *partials) {
    lanes columns[2][ORDERS][LANES], origins[LANES];
    local_net nets[LANES];
    FOR_UNROLLED (int l = 0; l < LANES; l++) {
        const local_basis bases[] = {lane_of(&all->where[0], all->tables[0], l),
                                     lane_of(&all->where[1], all->tables[1], l),
                                     {0}};
        const local_net net = net_at(f, spline, bases);
        nets[l].points = net.points;
        nets[l].weights = rational ? net.weights : NULL;
        origins[l] = origin_twice(&net);
    }
    for (int l = 0; l < LANES; l++) {
        const local_net net = {nets[l].points, nets[l].weights, .strides = {1, spline->counts[0]}};
        const local_basis in_v = lane_of(&all->where[1], all->tables[1], l);
        lanes sums[2][ORDERS];
        sum_columns(f, &net, rational, origins[l], &in_v, sums);
        FOR_UNROLLED (int k = 0; k <= f.order; k++) {
            columns[0][k][l] = sums[0][k];
            columns[1][k][l] = sums[1][k];
        }
    }
    lane_curves each;
    transpose(origins, each.origin);
    for (int half = 0; half < 2; half++)
        for (int k = 0; k <= f.order; k++) {
            lanes both[LANES];
            transpose(columns[half][k], both);
            FOR_UNROLLED (int n = 0; n < LANES; n++)
                each.points[2 * half + n / 4][k][n % 4] = both[n];
        }
    sum_group(f, 4, rational, all->tables[0], (curves){false, .each = &each}, partials);
}
#endif

/* A division is a long chain of dependent steps. In a loop of their own, those of several places
 * overlap. */
INLINE void sum_places(form f, const kw_spline *spline, const found *all, size_t count,
                       double *partials) {
#if LANES == 8
    if (f.cubic && count == LANES) {
        if (spline->weights)
            sum_eight_places(f, spline, true, all, partials);
        else
            sum_eight_places(f, spline, false, all, partials);
        return;
    }
#endif
    place_sums sums[LANES];
    for (int l = 0; l < (int)count; l++) {
        local_basis bases[KW_MAX_DIRECTIONS];
        FOR_UNROLLED (int d = 0; d < f.directions; d++) {
            const int paired = d == 1 && all->paired;
            bases[d] = lane_of(&all->where[d - paired], all->tables[d - paired], l + paired);
        }
        sum_place(f, spline, bases, &sums[l]);
    }
    for (int l = 0; l < (int)count; l++) {
        finish_place(f, spline->weights, &sums[l], partials);
        partials += 3 * partial_count(f.directions, f.order);
    }
}

typedef void place_summer(const kw_spline *spline, const found *all, size_t count,
                          double *partials);

#define DEFINE_SUMMER(name, directions, order, cubic)                                              \
    FUNCTION void sum_##name(const kw_spline *spline, const found *all, size_t count,              \
                             double *partials) {                                                   \
        sum_places((form){directions, order, cubic}, spline, all, count, partials);                \
    }
ALL_FORMS(DEFINE_SUMMER)

#define LIST_SUMMER(name, directions, order, cubic) sum_##name,
static place_summer *const SUMMERS[] = {ALL_FORMS(LIST_SUMMER)};

/* For one place: the basis of direction d in the even lanes, and of e, which has its degree, in the
 * odd ones. */
INLINE bool find_pair(const kw_kernel_job *job, const double *at, int d, int e, found *all) {
    const kw_axis *axes = job->spline->axes;
    size_t even = bisect_one(&axes[d], at[d]), odd;
    if (!correct_span(&axes[d], at[d], job->sides[d], &even))
        return false;
    odd = even;
    if (e != d) {
        odd = bisect_one(&axes[e], at[e]);
        if (!correct_span(&axes[e], at[e], job->sides[e], &odd))
            return false;
    }
    located *where = &all->where[d];
#define OWN_PARAMETER(l) at[(l) % 2 ? e : d]
    where->in.t = (lanes){LANE_LIST(OWN_PARAMETER)};
    const int degree = axes[d].degree;
#define OWN_FIRST(l) ((int64_t)((l) % 2 ? odd : even) - degree)
    where->in.first = (lane_bits){LANE_LIST(OWN_FIRST)};
    const double *evens = axes[d].knots + even + 1 - degree,
                 *odds = axes[e].knots + odd + 1 - degree;
#define OWN_KNOT(l) ((l) % 2 ? odds : evens)[k]
    FOR_IN_FOURS (int k = 0; k < 2 * degree; k++)
        where->knots[k] = (lanes){LANE_LIST(OWN_KNOT)};
    find_basis(degree, job->order, where, all->tables[d]);
    return true;
}

FUNCTION bool eval_place(const kw_kernel_job *job, const double *at, double *partials) {
    const kw_spline *spline = job->spline;
    found all;
    all.paired = spline->directions > 1 && spline->axes[0].degree == spline->axes[1].degree;
    if (all.paired && !find_pair(job, at, 0, 1, &all))
        return false;
    for (int d = all.paired ? 2 : 0; d < spline->directions; d++)
        if (!find_pair(job, at, d, d, &all))
            return false;
    SUMMERS[form_index(job)](spline, &all, 1, partials);
    return true;
}

/* The spans of this many vectors are found at once, so that the searches overlap. */
enum { BLOCK = 16 };

FUNCTION bool eval_points(const kw_kernel_job *job, size_t count, const double *at,
                          double *partials) {
    const kw_spline *spline = job->spline;
    const size_t directions = (size_t)spline->directions;
    const size_t numbers = 3 * (size_t)partial_count(spline->directions, job->order);
    place_summer *const sum = SUMMERS[form_index(job)];
    found all;
    all.paired = false;
    finder finders[KW_MAX_DIRECTIONS];
    for (size_t d = 0; d < directions; d++)
        finders[d] = finder_of(job, (int)d);
    for (size_t start = 0; start < count; start += BLOCK * LANES) {
        const size_t end = count - start < BLOCK * LANES ? count : start + BLOCK * LANES;
        spans in[KW_MAX_DIRECTIONS][BLOCK];
        for (size_t d = 0; d < directions; d++)
            for (size_t n = start, g = 0; n < end; n += LANES, g++)
                if (!find_spans(&finders[d], at + n * directions + d, directions, count - n,
                                &in[d][g]))
                    return false;
        for (size_t n = start, g = 0; n < end; n += LANES, g++) {
            for (size_t d = 0; d < directions; d++)
                gather_knots(&spline->axes[d], &in[d][g], &all.where[d]);
            for (size_t d = 0; d < directions; d++)
                find_basis(spline->axes[d].degree, job->order, &all.where[d], all.tables[d]);
            sum(spline, &all, end - n < LANES ? end - n : LANES, partials + n * numbers);
        }
    }
    return true;
}

#endif
