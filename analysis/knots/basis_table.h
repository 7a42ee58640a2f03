#ifndef KW_ANALYSIS_KNOTS_BASIS_TABLE_H
#define KW_ANALYSIS_KNOTS_BASIS_TABLE_H

#include "geom/base/list.h"
#include "geom/spline/axis.h"

/* Values and three derivatives. */
enum { KW_BASIS_ROWS = 4 };

/* The basis along the knot lines of one direction, at the places where all of them are sampled. All
 * zero is an empty one. It follows whichever axis it was last used on. */
typedef struct kw_basis_table {
    const kw_axis *axis;
    int steps;
    KW_LIST(double) values;
    KW_LIST(bool) filled; /* by span; empty if the axis is too long for a table */
} kw_basis_table;

void kw_basis_table_free(kw_basis_table *table);

/* An axis always has the same steps. False when memory runs out. */
bool kw_basis_table_follow(kw_basis_table *table, const kw_axis *axis, int steps);

/* A place along a knot line. */
typedef struct kw_line_place {
    const kw_axis *axis; /* along the line */
    size_t span;
    double t;
    kw_side side;
    const double *basis; /* as kw_axis_basis writes it, with zeros for orders above the degree */
} kw_line_place;

/* Takes the basis from the table if t is one of its places, and otherwise writes it to `room`. */
void kw_line_place_move(kw_line_place *place, kw_basis_table *table, double t, kw_side side,
                        double *room);

#endif
