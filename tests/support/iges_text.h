/* IGES files from a string for each entity, which get the ids 1, 3, 5 and so on:
 *
 *     IGES("110,0,0,0,1,0,0", "form=1 matrix=5 status=01000000|104,...", "124,...")
 *
 * The other Directory fields are colour, level and label. A first string that starts with "G|" is
 * the Global section from its model scale on, such as "G|1.,1,4HINCH"; the default is millimetres.
 */
#ifndef KW_TESTS_SUPPORT_IGES_TEXT_H
#define KW_TESTS_SUPPORT_IGES_TEXT_H

#include <knotwise/read.h>

#include "geom/model/model.h"

#define IGES_TEXT(...) iges_text_of(__VA_ARGS__, NULL)
#define IGES(...) iges_model(IGES_TEXT(__VA_ARGS__))

/* The list ends with NULL. Free the result. */
char *iges_text(const char *const *entities);
char *iges_text_of(const char *first, ...) __attribute__((sentinel));

/* Reads a text as "test.igs" and frees it. The test fails if nothing can be read. */
kw_model *iges_model(char *text);

/* Replaces every occurrence, of which there must be one, and frees the old text. */
char *text_replaced(char *text, const char *old, const char *new);

/* The first note whose message holds this text. The test fails if there is none. */
const kw_note *note_saying(const kw_model *model, const char *part);

/* An entity's point at its own parameters; a curve ignores v. */
kw_vec3 entity_point(const kw_model *model, int64_t id, double u, double v);

#endif
