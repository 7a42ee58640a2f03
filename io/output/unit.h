/* The units of length that files can be written in. */
#ifndef KW_IO_OUTPUT_UNIT_H
#define KW_IO_OUTPUT_UNIT_H

#include <stdbool.h>

typedef struct kw_length_unit {
    const char *name;
    double mm;
    const char *iges_name;
    const char *step_name; /* a prefix of the metre if `metric`, else the unit's own name */
    int iges_flag;
    bool metric;
} kw_length_unit;

/* NULL for an unknown name. */
const kw_length_unit *kw_length_unit_named(const char *name);

/* The millimetre if no unit has this size. */
const kw_length_unit *kw_length_unit_sized(double mm);

/* A length in millimetres as a number of units. If it was read from a file in this unit, the result
 * is the number that the file held, which plain division can miss by a last digit. */
double kw_in_unit(const kw_length_unit *unit, double mm);

#endif
