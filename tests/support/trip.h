/* A model written to memory and read back. */
#ifndef KW_TESTS_SUPPORT_TRIP_H
#define KW_TESTS_SUPPORT_TRIP_H

#include <knotwise/measure.h>

#include "io/target.h"
#include "tests/support/check.h"

typedef struct trip {
    char *text;
    kw_model *model; /* complete, and read with no warning */
    kw_changes changes;
} trip;

/* The name's ending picks the format. NULL options are the defaults. */
trip take_trip(const kw_model *model, const char *name, const kw_write_options *options);
void end_trip(trip *taken);

/* The largest error listed; and whether a change of this kind has these words. */
double worst_error(const kw_changes *changes);
bool has_change(const kw_changes *changes, kw_change_kind kind, const char *words);

kw_part_measures measures_of(const kw_model *model);

/* Each edge of each solid is used once in each direction. */
void assert_solids_close(const kw_model *model);
void assert_same_shape(const kw_model *first, const kw_model *second, double tolerance);

#endif
