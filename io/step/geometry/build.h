/* Running the jobs. */
#ifndef KW_IO_STEP_GEOMETRY_BUILD_H
#define KW_IO_STEP_GEOMETRY_BUILD_H

#include "io/step/reader.h"

/* Builds the faces and wires of the jobs, then every curve and surface that those did not use.
 * Takes what failed out of its part, and gives the model its entities. */
void kw_step_build(step_reader *reader);

#endif
