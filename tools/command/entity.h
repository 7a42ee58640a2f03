/* Picking geometry by the id that the user gives, and naming it and its derivatives. */
#ifndef KW_TOOLS_COMMAND_ENTITY_H
#define KW_TOOLS_COMMAND_ENTITY_H

#include "tools/command/input.h"

/* The curve, surface or volume with this id, or the surface of the face with it; or NULL. That is
 * KW_ERROR_ARGUMENT unless the id may be of something that was skipped. */
const kw_entity *cli_find_entity(const cli_call *call, const kw_model *model, int64_t id,
                                 kw_error *error);

/* Prints the message, and gives CLI_USAGE for a bad argument and CLI_INCOMPLETE for any other. */
cli_exit cli_refuse(const kw_error *error);

/* "curve", "surface" or "volume" */
const char *cli_kind_name(int directions);

/* "u", "v" or "w" */
const char *cli_direction_name(int direction);

/* "rational, degree 3 x 2, 8 x 5 control points"; "" if it is no spline. */
cli_words cli_describe_spline(const kw_entity *entity);

/* A partial derivative's key in JSON, "2,1", and its name in text and CSV, "uuv". */
cli_words cli_partial_key(int directions, const int *powers);
cli_words cli_partial_name(const int *powers);

/* "x", "y", "z", then "c3", "c4" and so on. */
cli_words cli_coordinate_name(int coordinate);

/* An object with the partials through `order` by their keys, each of `width` numbers. */
void cli_json_partials(kw_json *json, const char *key, int directions, int order,
                       const double *partials, size_t width);

#endif
