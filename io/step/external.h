/* Reading the files that an assembly refers to. Only regular files in the folder of the first, or
 * below it, are opened, wherever names and symbolic links point. */
#ifndef KW_IO_STEP_EXTERNAL_H
#define KW_IO_STEP_EXTERNAL_H

#include "io/step/reader.h"

/* Places each file's shape in the part that refers to it, and follows that file's own references in
 * turn. A file that cannot be read is a note. `top` is the shape of the source itself. */
kw_status kw_step_follow_references(const kw_source *source, kw_model *model, kw_part *top,
                                    step_references *references, kw_error *error);

#endif
