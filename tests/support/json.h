/* Reading the command's JSON with a parser that is not ours. What is parsed lasts until the
 * program ends. A path is keys and indices parted by slashes, such as "joints/0/gap", and the test
 * fails if there is no such value. */
#ifndef KW_TESTS_SUPPORT_JSON_H
#define KW_TESTS_SUPPORT_JSON_H

#include "tests/support/command.h"

#include <jansson.h>

const json_t *json_of(const char *text);

/* An array with an item for each line. */
const json_t *json_lines_of(const char *text);

const json_t *value_at(const json_t *root, const char *path);
double number_at(const json_t *root, const char *path);
const char *text_at(const json_t *root, const char *path);
kw_vec3 point_at(const json_t *root, const char *path);
size_t length_at(const json_t *root, const char *path);

#endif
