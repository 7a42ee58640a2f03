/* Single and scattered places. The lanes share the work of the basis; then each place sums its own
 * control points, with their coordinates side by side in one vector. */
#ifndef KW_GEOM_SPLINE_KERNEL_POINTS_H
#define KW_GEOM_SPLINE_KERNEL_POINTS_H

#include "geom/spline/kernel/basis.h"

/* The control points that are alive at a place. */
typedef struct local_net {
    const double *points, *weights;
    size_t strides[KW_MAX_DIRECTIONS];
    int widths[KW_MAX_DIRECTIONS];
    quad origin; /* the one with the largest basis function, and -1 */
} local_net;

/* The coordinates, and 0. A spline has a number to spare after its last point. */
INLINE quad load_point(const double *xyz) {
    part_bits coordinates = ~(part_bits){0};
    coordinates[PART_SIZE - 1] = 0;
    quad point;
    FOR_UNROLLED (int h = 0; h < PARTS; h++) {
        part_bits bits;
        memcpy(&bits, xyz + h * PART_SIZE, sizeof bits);
        point.parts[h] = (part)(h == PARTS - 1 ? bits & coordinates : bits);
    }
    return point;
}

/* The fourth number, in every lane. */
INLINE part weight_of(quad q) {
    return q.parts[PARTS - 1][PART_SIZE - 1] - (part){0};
}

INLINE local_net net_at(form f, const kw_spline *spline, const local_basis *bases) {
    local_net net = {.strides = {1, spline->counts[0], spline->counts[0] * spline->counts[1]}};
    size_t first = 0, largest = 0;
    FOR_UNROLLED (int d = 0; d < f.directions; d++) {
        net.widths[d] = f.cubic ? 4 : spline->axes[d].degree + 1;
        first += net.strides[d] * bases[d].first;
        largest += net.strides[d] * bases[d].largest;
    }
    net.points = spline->points + 3 * first;
    net.weights = spline->weights ? spline->weights + first : NULL;
    net.origin = load_point(net.points + 3 * largest);
    net.origin.parts[PARTS - 1][PART_SIZE - 1] = -1;
    return net;
}

INLINE quad control_point(const local_net *net, size_t index) {
    quad point = load_point(net->points + 3 * index);
    FOR_UNROLLED (int h = 0; h < PARTS; h++) {
        part relative = point.parts[h] - net->origin.parts[h];
        point.parts[h] = net->weights ? net->weights[index] * relative : relative;
    }
    return point;
}

/* Adds one of the terms of a sum along a direction, given the term's partials in the later
 * directions. `directions` counts this one and those. */
INLINE void add_term(int directions, int order, const local_basis *basis, int i, const quad *term,
                     quad *sums) {
    const int count = partial_count(directions, order);
    FOR_UNROLLED (int n = 0; n < count; n++) {
        const double factor = basis_at(basis, i, power(directions, n, 0));
        FOR_UNROLLED (int h = 0; h < PARTS; h++)
            sums[n].parts[h] += factor * term[across(directions, n)].parts[h];
    }
}

/* Adding to -0 changes no number, so the compiler drops each first addition. */
INLINE void clear(int directions, int order, quad *sums) {
    const int count = partial_count(directions, order);
    FOR_UNROLLED (int n = 0; n < count; n++) {
        FOR_UNROLLED (int h = 0; h < PARTS; h++)
            sums[n].parts[h] = -(part){0};
    }
}

/* Sums along the last direction, from a control point on. */
INLINE void sum_line(form f, const local_net *net, const local_basis *bases, size_t index,
                     quad *sums) {
    const int d = f.directions - 1;
    clear(1, f.order, sums);
    if (f.cubic) {
        FOR_UNROLLED (int i = 0; i < 4; i++) {
            quad point = control_point(net, index + (size_t)i * net->strides[d]);
            add_term(1, f.order, &bases[d], i, &point, sums);
        }
        return;
    }
    for (int i = 0; i < net->widths[d]; i++) {
        quad point = control_point(net, index + (size_t)i * net->strides[d]);
        add_term(1, f.order, &bases[d], i, &point, sums);
    }
}

/* Sums along every direction but u, which leaves control point i of the curve that runs in u. */
INLINE void sum_across(form f, const local_net *net, const local_basis *bases, int i, quad *sums) {
    if (f.directions == 1) {
        sums[0] = control_point(net, (size_t)i);
    } else if (f.directions == 2) {
        sum_line(f, net, bases, (size_t)i, sums);
    } else {
        clear(2, f.order, sums);
        for (int j = 0; j < net->widths[1]; j++) {
            quad line[ORDERS];
            sum_line(f, net, bases, (size_t)i + (size_t)j * net->strides[1], line);
            add_term(2, f.order, &bases[1], j, line, sums);
        }
    }
}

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

INLINE void sum_place(form f, const kw_spline *spline, const local_basis *bases, double *partials) {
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
    if (net.weights)
        divide_by_weight(f, sums);
    FOR_UNROLLED (int h = 0; h < PARTS; h++)
        sums[0].parts[h] += net.origin.parts[h];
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

INLINE void sum_places(form f, const kw_spline *spline, const found *all, size_t count,
                       double *partials) {
    for (int l = 0; l < (int)count; l++) {
        local_basis bases[KW_MAX_DIRECTIONS];
        FOR_UNROLLED (int d = 0; d < f.directions; d++) {
            const int paired = d == 1 && all->paired;
            bases[d] = lane_of(&all->where[d - paired], all->tables[d - paired], l + paired);
        }
        sum_place(f, spline, bases, partials);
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
    where->t = (lanes){LANE_LIST(OWN_PARAMETER)};
    FOR_UNROLLED (int l = 0; l < LANES; l++)
        set_lane(where, l, &axes[l % 2 ? e : d], l % 2 ? odd : even);
    find_basis(axes[d].degree, job->order, where, all->tables[d]);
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

FUNCTION bool eval_points(const kw_kernel_job *job, size_t count, const double *at,
                          double *partials) {
    const kw_spline *spline = job->spline;
    const size_t directions = (size_t)spline->directions;
    const size_t numbers = 3 * (size_t)partial_count(spline->directions, job->order);
    place_summer *const sum = SUMMERS[form_index(job)];
    found all;
    all.paired = false;
    for (size_t n = 0; n < count; n += LANES) {
        for (size_t d = 0; d < directions; d++)
            if (!locate(&spline->axes[d], job->sides[d], at + n * directions + d, directions,
                        count - n, &all.where[d]))
                return false;
        for (size_t d = 0; d < directions; d++)
            find_basis(spline->axes[d].degree, job->order, &all.where[d], all.tables[d]);
        sum(spline, &all, count - n < LANES ? count - n : LANES, partials + n * numbers);
    }
    return true;
}

#endif
