#include "tests/support/json.h"

#include "geom/base/error.h"

#include <string.h>

static json_t *kept;

static const json_t *keep(json_t *value) {
    kept = kept ? kept : json_array();
    assert_true(json_array_append_new(kept, value) == 0);
    return value;
}

static json_t *parse(const char *text, size_t length) {
    json_error_t error;
    json_t *value = json_loadb(text, length, JSON_REJECT_DUPLICATES, &error);
    if (!value)
        fail_msg("%s in: %.300s", error.text, text);
    return value;
}

const json_t *json_of(const char *text) {
    assert_non_null(text);
    return keep(parse(text, strlen(text)));
}

const json_t *json_lines_of(const char *text) {
    assert_non_null(text);
    json_t *rows = json_array();
    for (const char *end; (end = strchr(text, '\n')); text = end + 1)
        json_array_append_new(rows, parse(text, (size_t)(end - text)));
    assert_string_equal(text, "");
    return keep(rows);
}

const json_t *value_at(const json_t *root, const char *path) {
    for (const char *at = path; *at; at += *at == '/') {
        char key[64];
        at += kw_print(key, sizeof key, "%.*s", (int)strcspn(at, "/"), at);
        root = json_is_array(root) ? json_array_get(root, strtoul(key, NULL, 10))
                                   : json_object_get(root, key);
        if (!root)
            fail_msg("the JSON has no %s", path);
    }
    return root;
}

double number_at(const json_t *root, const char *path) {
    if (!json_is_number(value_at(root, path)))
        fail_msg("%s is no number", path);
    return json_number_value(value_at(root, path));
}

const char *text_at(const json_t *root, const char *path) {
    if (!json_is_string(value_at(root, path)))
        fail_msg("%s is no string", path);
    return json_string_value(value_at(root, path));
}

kw_vec3 point_at(const json_t *root, const char *path) {
    const json_t *point = value_at(root, path);
    assert_int_equal(json_array_size(point), 3);
    return xyz(number_at(point, "0"), number_at(point, "1"), number_at(point, "2"));
}

size_t length_at(const json_t *root, const char *path) {
    assert_true(json_is_array(value_at(root, path)));
    return json_array_size(value_at(root, path));
}
