/* Reading one file into a model that may hold others. */
#ifndef KW_IO_STEP_FILE_H
#define KW_IO_STEP_FILE_H

#include "io/step/reader.h"

/* `name` lives as long as the model, and is NULL for the model's own file. Sets *top to the part
 * that holds the file's others, and appends the references that it makes. */
kw_status kw_step_read_file(const kw_source *source, const char *name, kw_model *model,
                            step_references *references, kw_part **top, kw_error *error);

#endif
