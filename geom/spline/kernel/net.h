/* The sums of one place along every direction but u, with the coordinates of a control point side
 * by side in one vector. */
#ifndef KW_GEOM_SPLINE_KERNEL_NET_H
#define KW_GEOM_SPLINE_KERNEL_NET_H

#include "geom/spline/kernel/basis.h"

/* The control points that are alive at a place. */
typedef struct local_net {
    const double *points, *weights;
    size_t strides[KW_MAX_DIRECTIONS];
    int widths[KW_MAX_DIRECTIONS];
    const double *largest; /* the point with the largest basis function */
    quad origin;           /* that point, and -1 */
} local_net;

/* The coordinates, and 0. A spline has numbers to spare after its last point. */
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
    net.largest = net.points + 3 * largest;
    net.origin = load_point(net.largest);
    part fourth = {0};
    fourth[PART_SIZE - 1] = 1;
    net.origin.parts[PARTS - 1] -= fourth;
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

#if LANES == 8
INLINE part half_of(lanes both, int half) {
    return half ? (part){both[4], both[5], both[6], both[7]}
                : (part){both[0], both[1], both[2], both[3]};
}

INLINE lanes origin_twice(const local_net *net) {
    return SHUFFLE(lane_bits, load_lanes(net->largest), (lanes){0} - 1, 0, 1, 2, 8, 0, 1, 2, 8);
}

/* sum_across for every column of a bicubic, with two columns in each vector. */
INLINE void sum_columns(form f, const local_net *net, bool rational, lanes origin,
                        const local_basis *in_v, lanes (*sums)[ORDERS]) {
    const lanes zero = {0};
    FOR_UNROLLED (int k = 0; k <= f.order; k++)
        sums[0][k] = sums[1][k] = -zero;
    FOR_UNROLLED (int j = 0; j < 4; j++) {
        const double *row = net->points + 3 * (size_t)j * net->strides[1];
        lanes low = SHUFFLE(lane_bits, load_lanes(row), zero, 0, 1, 2, 8, 3, 4, 5, 8) - origin;
        lanes high = SHUFFLE(lane_bits, load_lanes(row + 4), zero, 2, 3, 4, 8, 5, 6, 7, 8) - origin;
        if (rational) {
            const lanes weights = load_lanes(net->weights + (size_t)j * net->strides[1]);
            low = SHUFFLE(lane_bits, weights, weights, 0, 0, 0, 0, 1, 1, 1, 1) * low;
            high = SHUFFLE(lane_bits, weights, weights, 2, 2, 2, 2, 3, 3, 3, 3) * high;
        }
        FOR_UNROLLED (int k = 0; k <= f.order; k++) {
            sums[0][k] += basis_at(in_v, j, k) * low;
            sums[1][k] += basis_at(in_v, j, k) * high;
        }
    }
}
#endif

#endif
