/* STEP files written a few instances at a time. The first instance is on line 8, and these follow
 * the last:
 *
 *     #900, #901, #902   contexts: millimetres and radians; inches and degrees; metres and radians
 *     #910               the origin
 *     #911, #912, #913   the directions x, y and z
 *     #914               the placement that moves nothing
 *     #915               the plane z = 0 */
#ifndef KW_TESTS_SUPPORT_STEP_TEXT_H
#define KW_TESTS_SUPPORT_STEP_TEXT_H

#include "tests/support/check.h"

#include "geom/model/model.h"

#include <knotwise/read.h>

/* Adds a line to the file that is being written. */
void step_add(const char *format, ...) KW_PRINTF(1, 2);

/* Instance `id` is a placement at this point, with its x along `x_direction`; it uses id + 1. */
void step_add_placement(int id, kw_vec3 origin, int x_direction);

/* Instance `id` is the definition of a product with this representation; it uses id + 1 to + 4. */
void step_add_product(int id, const char *name, int representation);

/* Instance `id` is the closed shell of a faceted cube from `low` to `high` on each axis. Its faces
 * are id + 1 to + 6, and it uses up to id + 49. */
void step_add_cube(int id, double low, double high);

/* Ends the file, and returns its text, which lasts until the next is ended. */
char *step_end(void);

/* Each reads the file. The model lasts until the next is read; NULL options are the defaults. */
const kw_model *step_read_text(const char *text, const kw_read_options *options);
/* Ends the file first. */
const kw_model *step_read(void);
/* The same, and asserts that nothing was skipped or odd. */
const kw_model *step_read_clean(void);

/* Asserts that some note of this kind has this in its message, and returns it. */
const kw_note *step_note(const kw_model *model, kw_note_kind kind, const char *part);

/* A partial derivative of an entity, by its place in the list of them, through order 1. */
kw_vec3 step_partial(const kw_model *model, int64_t id, double u, double v, int partial);

static inline kw_vec3 step_at(const kw_model *model, int64_t id, double u, double v) {
    return step_partial(model, id, u, v, 0);
}

#endif
