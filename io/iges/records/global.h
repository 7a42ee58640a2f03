/* What the Global section says about the whole file. */
#ifndef KW_IO_IGES_RECORDS_GLOBAL_H
#define KW_IO_IGES_RECORDS_GLOBAL_H

#include "geom/model/model.h"
#include "io/iges/records/record.h"

typedef struct kw_iges_global {
    kw_iges_delimiters delimiters;
    double millimetres; /* in one unit of the file's coordinates: its unit over its model scale */
} kw_iges_global;

/* Also fills in the model's facts, and notes what is odd. False when memory runs out. */
bool kw_iges_global_read(kw_iges_global *global, const kw_iges_deck *deck, kw_iges_record *scratch,
                         kw_model *model);

#endif
