/* Grids. The basis in u is found once for a strip of columns. Along each row, neighbours that share
 * a span and an origin share the sums across the other directions, and take a lane each. */
#ifndef KW_GEOM_SPLINE_KERNEL_GRID_H
#define KW_GEOM_SPLINE_KERNEL_GRID_H

#include "geom/spline/kernel/group.h"
#include "geom/spline/kernel/net.h"

/* A strip's tables take half of the smallest first-level caches. */
enum { STRIP_VECTORS = 16384 / sizeof(lanes), STRIP_GROUPS = STRIP_VECTORS / (2 * ORDERS) };

/* Neighbouring columns, in the first `size` lanes. */
typedef struct group {
    size_t first, largest, size;
    bool fresh; /* does not share its sums with the group before */
} group;

typedef struct strip {
    lanes tables[STRIP_VECTORS];
    group groups[STRIP_GROUPS];
    size_t group_count, columns;
} strip;

/* Takes as many of `count` columns as fit. */
FUNCTION bool fill_strip(const kw_kernel_job *job, const double *at, size_t count, strip *s) {
    const kw_axis *axis = job->spline->axes;
    const size_t table_size = ORDERS * ((size_t)axis->degree + 1);
    const finder columns = finder_of(job, 0);
    s->group_count = s->columns = 0;
    while (s->columns < count && s->group_count < STRIP_GROUPS &&
           (s->group_count + 1) * table_size <= STRIP_VECTORS) {
        located where;
        if (!locate(&columns, at + s->columns, count - s->columns, &where))
            return false;
        find_basis(axis->degree, job->order, &where, s->tables + s->group_count * table_size);
        group *g = &s->groups[s->group_count++];
        *g = (group){(size_t)where.in.first[0], (size_t)where.largest[0], 1, true};
        while (g->size < LANES && s->columns + g->size < count &&
               where.in.first[g->size] == where.in.first[0] &&
               where.largest[g->size] == where.largest[0])
            g->size++;
        if (g > s->groups)
            g->fresh = g[-1].first != g->first || g[-1].largest != g->largest;
        s->columns += g->size;
    }
    return true;
}

/* `bases` holds those of the directions after u. */
INLINE void find_curve(form f, const kw_spline *spline, const group *g, local_basis *bases,
                       row_curve *curve) {
    const int count = partial_count(f.directions - 1, f.order);
    bases[0] = (local_basis){NULL, g->first, g->largest};
    const local_net net = net_at(f, spline, bases);
#if LANES == 8
    if (f.cubic) {
        lanes sums[2][ORDERS];
        sum_columns(f, &net, net.weights, origin_twice(&net), &bases[1], sums);
        FOR_UNROLLED (int i = 0; i < 4; i++) {
            FOR_UNROLLED (int k = 0; k <= f.order; k++)
                curve->points[i][k].parts[0] = half_of(sums[i / 2][k], i % 2);
        }
        curve->origin = net.origin;
        return;
    }
#endif
    for (int i = 0; i < net.widths[0]; i++) {
        quad sums[MOST_ACROSS];
        sum_across(f, &net, bases, i, sums);
        FOR_UNROLLED (int n = 0; n < count; n++)
            curve->points[i][n] = sums[n];
    }
    curve->origin = net.origin;
}

/* One row of a strip. */
INLINE void sum_row(form f, const kw_spline *spline, const strip *s, local_basis *bases,
                    double *out) {
    const size_t numbers = 3 * (size_t)partial_count(f.directions, f.order);
    const int width = f.cubic ? 4 : spline->axes[0].degree + 1;
    const lanes *table = s->tables;
    const group *g = s->groups;
    for (size_t left = s->columns; left > 0;) {
        row_curve curve;
        find_curve(f, spline, g, bases, &curve);
        do {
            /* What the idle lanes write, the next groups write over. */
            double spare[LANES * 3 * MOST_PARTIALS], *whole = left >= LANES ? out : spare;
            if (spline->weights)
                sum_group(f, width, true, table, (curves){true, .one = &curve}, whole);
            else
                sum_group(f, width, false, table, (curves){true, .one = &curve}, whole);
            if (left < LANES)
                memcpy(out, spare, g->size * numbers * sizeof *out);
            out += g->size * numbers;
            left -= g++->size;
            table += ORDERS * width;
        } while (left > 0 && !g->fresh);
    }
}

typedef void row_summer(const kw_spline *spline, const strip *s, local_basis *bases, double *out);

#define DEFINE_ROW_SUMMER(name, directions, order, cubic)                                          \
    FUNCTION void row_##name(const kw_spline *spline, const strip *s, local_basis *bases,          \
                             double *out) {                                                        \
        sum_row((form){directions, order, cubic}, spline, s, bases, out);                          \
    }
GRID_FORMS(DEFINE_ROW_SUMMER)

#define LIST_ROW_SUMMER(name, directions, order, cubic) row_##name,
static row_summer *const ROW_SUMMERS[] = {GRID_FORMS(LIST_ROW_SUMMER)};

/* Every row of a strip at one w. Rows lie `stride` numbers apart. */
FUNCTION bool sum_layer(const kw_kernel_job *job, const strip *s, const double *at, size_t rows,
                        local_basis *bases, size_t stride, double *out) {
    const kw_axis *axis = &job->spline->axes[1];
    row_summer *const sum = ROW_SUMMERS[form_index(job)];
    const finder in_v = finder_of(job, 1);
    basis_table table;
    for (size_t row = 0; row < rows; row += LANES) {
        located where;
        if (!locate(&in_v, at + row, rows - row, &where))
            return false;
        find_basis(axis->degree, job->order, &where, table);
        for (size_t l = 0; l < LANES && row + l < rows; l++) {
            bases[1] = lane_of(&where, table, (int)l);
            sum(job->spline, s, bases, out + (row + l) * stride);
        }
    }
    return true;
}

INLINE bool locate_layer(const kw_kernel_job *job, const double *w, lanes *table,
                         local_basis *basis) {
    const kw_axis *axis = &job->spline->axes[2];
    located where;
    if (!locate(&(finder){axis, job->sides[2], false}, w, 1, &where))
        return false;
    find_basis(axis->degree, job->order, &where, table);
    *basis = lane_of(&where, table, 0);
    return true;
}

FUNCTION bool eval_grid(const kw_kernel_job *job, const size_t *counts, const double *const *at,
                        double *partials) {
    const bool volume = job->spline->directions == 3;
    const size_t numbers = 3 * (size_t)partial_count(job->spline->directions, job->order);
    const size_t stride = counts[0] * numbers;
    strip s;
    basis_table in_w;
    for (size_t column = 0; column < counts[0]; column += s.columns) {
        if (!fill_strip(job, at[0] + column, counts[0] - column, &s))
            return false;
        for (size_t layer = 0; layer < (volume ? counts[2] : 1); layer++) {
            local_basis bases[KW_MAX_DIRECTIONS];
            if (volume && !locate_layer(job, at[2] + layer, in_w, &bases[2]))
                return false;
            if (!sum_layer(job, &s, at[1], counts[1], bases, stride,
                           partials + layer * counts[1] * stride + column * numbers))
                return false;
        }
    }
    return true;
}

#endif
