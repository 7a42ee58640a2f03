#include "analysis/knots/basis_table.h"

#include <string.h>

#include "geom/base/vector.h"

enum { MOST_TABLE_VALUES = 1 << 19 };

void kw_basis_table_free(kw_basis_table *table) {
    free(table->values.items);
    free(table->filled.items);
}

static size_t basis_size(const kw_axis *axis) {
    return KW_BASIS_ROWS * ((size_t)axis->degree + 1);
}

bool kw_basis_table_follow(kw_basis_table *table, const kw_axis *axis, int steps) {
    if (table->axis == axis)
        return true;
    size_t spans = kw_axis_point_count(axis),
           count = spans * ((size_t)steps + 1) * basis_size(axis);
    table->filled.count = 0;
    if (count <= MOST_TABLE_VALUES) {
        if (!KW_RESERVE(&table->values, count) || !KW_RESERVE(&table->filled, spans))
            return false;
        table->filled.count = spans;
        memset(table->filled.items, 0, spans * sizeof(bool));
    }
    table->axis = axis;
    table->steps = steps;
    return true;
}

static void find_basis(const kw_axis *axis, size_t span, double t, double *values) {
    int order = axis->degree < KW_BASIS_ROWS ? axis->degree : KW_BASIS_ROWS - 1;
    kw_axis_basis(axis, span, t, order, values);
    for (int n = (order + 1) * (axis->degree + 1); n < KW_BASIS_ROWS * (axis->degree + 1); n++)
        values[n] = 0;
}

void kw_line_place_move(kw_line_place *place, kw_basis_table *table, double t, kw_side side,
                        double *room) {
    const kw_axis *axis = place->axis;
    const double *ends = axis->knots + place->span;
    if (side == KW_LEFT ? !(t > ends[0] && t <= ends[1]) : !(t >= ends[0] && t < ends[1])) {
        place->span = kw_axis_span(axis, t, side);
        ends = axis->knots + place->span;
    }
    place->t = t;
    place->side = side;
    int steps = table->steps, step = (int)((t - ends[0]) / (ends[1] - ends[0]) * steps + 0.5);
    if (!table->filled.count || step < 0 || step > steps ||
        t != kw_mix(ends[0], ends[1], (double)step / steps)) {
        find_basis(axis, place->span, t, room);
        place->basis = room;
        return;
    }
    size_t size = basis_size(axis);
    double *values = table->values.items + place->span * ((size_t)steps + 1) * size;
    for (int i = 0; !table->filled.items[place->span] && i <= steps; i++)
        find_basis(axis, place->span, kw_mix(ends[0], ends[1], (double)i / steps),
                   values + (size_t)i * size);
    table->filled.items[place->span] = true;
    place->basis = values + (size_t)step * size;
}
