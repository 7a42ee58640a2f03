#include "io/table/json.h"

#include "geom/base/vector.h"
#include "io/output/number.h"
#include "io/table/escape.h"

kw_json kw_json_start(kw_output *out, int spread) {
    return (kw_json){.out = out, .spread = spread, .empty = true};
}

static bool needs_no_escape(char c) {
    return c >= ' ' && c <= '~' && c != '"' && c != '\\' && c != '<';
}

static void put_string(kw_output *out, const char *text) {
    kw_put_char(out, '"');
    for (;;) {
        size_t run = 0;
        while (needs_no_escape(text[run]))
            run++;
        kw_put_bytes(out, text, run);
        text += run;
        if (!*text)
            break;
        uint32_t character = kw_next_character(&text);
        if (character == '"' || character == '\\')
            kw_put_char(out, '\\');
        if (character == '<' || kw_is_control(character))
            kw_put_format(out, "\\u%04x", (unsigned)character);
        else
            kw_put_character(out, character);
    }
    kw_put_char(out, '"');
}

static void new_line(kw_json *json) {
    kw_put_char(json->out, '\n');
    for (int i = 0; i < json->depth; i++)
        kw_put(json->out, "  ");
}

static void begin_value(kw_json *json, const char *key) {
    if (json->depth > 0 && !json->empty)
        kw_put_char(json->out, ',');
    if (json->spread_out & 1)
        new_line(json);
    else if (json->spread > 0 && json->depth > 0 && !json->empty)
        kw_put_char(json->out, ' ');
    json->empty = false;
    if (key) {
        put_string(json->out, key);
        kw_put_bytes(json->out, ": ", json->spread > 0 ? 2 : 1);
    }
}

static void begin_container(kw_json *json, const char *key, bool array, bool may_spread) {
    begin_value(json, key);
    kw_put_char(json->out, array ? '[' : '{');
    bool spread =
        may_spread && json->depth < json->spread && (!json->depth || json->spread_out & 1);
    json->arrays = json->arrays << 1 | array;
    json->spread_out = json->spread_out << 1 | spread;
    json->depth++;
    json->empty = true;
}

void kw_json_object(kw_json *json, const char *key) {
    begin_container(json, key, false, true);
}

void kw_json_array(kw_json *json, const char *key) {
    begin_container(json, key, true, true);
}

void kw_json_tuple(kw_json *json, const char *key) {
    begin_container(json, key, true, false);
}

void kw_json_end(kw_json *json) {
    json->depth--;
    if (json->spread_out & 1 && !json->empty)
        new_line(json);
    kw_put_char(json->out, json->arrays & 1 ? ']' : '}');
    json->arrays >>= 1;
    json->spread_out >>= 1;
    json->empty = false;
    if (json->depth == 0)
        kw_put_char(json->out, '\n');
}

void kw_json_null(kw_json *json, const char *key) {
    begin_value(json, key);
    kw_put(json->out, "null");
}

void kw_json_bool(kw_json *json, const char *key, bool value) {
    begin_value(json, key);
    kw_put(json->out, value ? "true" : "false");
}

void kw_json_integer(kw_json *json, const char *key, int64_t value) {
    begin_value(json, key);
    kw_put_integer(json->out, value);
}

void kw_json_count(kw_json *json, const char *key, uint64_t value) {
    kw_json_integer(json, key, value > INT64_MAX ? INT64_MAX : (int64_t)value);
}

void kw_json_id(kw_json *json, const char *key, int64_t id) {
    if (id < 0)
        kw_json_null(json, key);
    else
        kw_json_integer(json, key, id);
}

void kw_json_real(kw_json *json, const char *key, double value) {
    begin_value(json, key);
    if (!isfinite(value)) {
        kw_put(json->out, "null");
        return;
    }
    char text[KW_NUMBER_SIZE];
    kw_put_bytes(json->out, text, kw_print_real(text, value));
    /* Many readers take a whole number for an integer, which has no -0 and soon overflows. */
    if (((value == 0 && signbit(value)) || fabs(value) >= 0x1p53) && !strpbrk(text, ".e"))
        kw_put(json->out, ".0");
}

void kw_json_point(kw_json *json, const char *key, kw_vec3 point) {
    if (kw_is_finite(point))
        kw_json_reals(json, key, (double[]){point.x, point.y, point.z}, 3);
    else
        kw_json_null(json, key);
}

void kw_json_text(kw_json *json, const char *key, const char *text) {
    begin_value(json, key);
    if (text)
        put_string(json->out, text);
    else
        kw_put(json->out, "null");
}

void kw_json_reals(kw_json *json, const char *key, const double *values, size_t count) {
    kw_json_tuple(json, key);
    for (size_t i = 0; i < count; i++)
        kw_json_real(json, NULL, values[i]);
    kw_json_end(json);
}
