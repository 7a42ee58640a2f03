/* Units, which each representation context states for itself. */
#ifndef KW_IO_STEP_STRUCTURE_UNITS_H
#define KW_IO_STEP_STRUCTURE_UNITS_H

#include "io/step/attribute.h"

/* A unit is `factor` times a power of the millimetre, or of the radian. */
typedef struct step_unit {
    double factor; /* 0 if it measures something else, or the worker has a fault */
    double length_power, angle_power;
} step_unit;

step_unit kw_step_unit(step_worker *w, step_ref ref);

/* Sets up the reader's table. What falls back does so to the file's first unit of length. */
void kw_step_start_units(step_worker *w);

/* Those of the context that a value refers to. Reports its own faults. */
step_units_id kw_step_units_of(step_worker *w, step_value context);

#endif
