/* Faces and wires. What a fault leaves unfinished has no surface or curve. */
#ifndef KW_IO_STEP_GEOMETRY_FACE_H
#define KW_IO_STEP_GEOMETRY_FACE_H

#include "io/step/attribute.h"

/* Of a face, or of a surface that stands alone. Gives the label a name and leaves the rest of it.
 */
void kw_step_face(step_worker *w, step_ref ref, bool reversed, kw_face *face);

/* Of an edge, or of a curve that stands alone. */
void kw_step_wire(step_worker *w, step_ref ref, kw_wire *wire);

/* Polygons list their corners and not their edges. This gives neighbours the same edge. False when
 * memory runs out. */
bool kw_step_join_polygons(kw_part *part);

#endif
