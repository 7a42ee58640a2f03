#include "tests/support/iges_text.h"

#include "io/output/output.h"
#include "tests/support/check.h"

#include <stdio.h>

static const char *option(const char *entity, const char *name) {
    const char *bar = strchr(entity, '|'), *found = strstr(entity, name);
    return bar && found && found < bar ? found + strlen(name) : NULL;
}

static long number(const char *entity, const char *name) {
    return option(entity, name) ? strtol(option(entity, name), NULL, 10) : 0;
}

/* Breaks lines after a comma, but inside a field that is longer than a line. */
static int put_cards(kw_output *out, const char *data, int id, int before) {
    char *record = NULL;
    assert_true(asprintf(&record, "%s;", data) > 0);
    int cards = 0, width = id ? 64 : 72;
    for (const char *at = record; *at;) {
        int length = (int)strnlen(at, (size_t)width);
        const char *comma = at[length] ? memrchr(at, ',', (size_t)length) : NULL;
        length = comma ? (int)(comma - at) + 1 : length;
        if (id)
            kw_put_format(out, "%-64.*s %7dP%7d\n", length, at, id, before + ++cards);
        else
            kw_put_format(out, "%-72.*sG%7d\n", length, at, ++cards);
        at += length;
    }
    free(record);
    return cards;
}

static int put_entity(kw_output *out, kw_output *parameters, const char *entity, int id,
                      int before) {
    const char *data = strchr(entity, '|') ? strchr(entity, '|') + 1 : entity;
    const char *status = option(entity, "status="), *label = option(entity, "label=");
    long type = strtol(data, NULL, 10);
    int cards = put_cards(parameters, data, id, before);
    kw_put_format(out, "%8ld%8d%8d%8d%8ld%8d%8ld%8d%.8sD%7d\n", type, before + 1, 0, 0,
                  number(entity, "level="), 0, number(entity, "matrix="), 0,
                  status ? status : "00000000", id);
    kw_put_format(out, "%8ld%8d%8ld%8d%8ld%16s%8.*s%8dD%7d\n", type, 0, number(entity, "colour="),
                  cards, number(entity, "form="), "", label ? (int)strcspn(label, " |") : 0,
                  label ? label : "", 0, id + 1);
    return cards;
}

char *iges_text(const char *const *entities) {
    kw_output out, parameters;
    kw_output_to_memory(&out);
    kw_output_to_memory(&parameters);
    char global[512];
    kw_print(global, sizeof global,
             "1H,,1H;,4Hpart,8Htest.igs,6HMaker1,3H1.0,32,38,6,308,15,4Hpart,%s",
             *entities && strncmp(*entities, "G|", 2) == 0
                 ? *entities++ + 2
                 : "1.,2,2HMM,1,1.,15H20240101.000000,1.E-6,9.,,,11,0");
    kw_put_format(&out, "%-72sS%7d\n", "A test", 1);
    int global_cards = put_cards(&out, global, 0, 0), cards = 0, id = 1;
    for (; *entities; entities++, id += 2)
        cards += put_entity(&out, &parameters, *entities, id, cards);
    kw_put_bytes(&out, parameters.bytes, parameters.size);
    kw_output_discard(&parameters);
    kw_put_format(&out, "S%7dG%7dD%7dP%7d%40sT%7d\n", 1, global_cards, id - 1, cards, "", 1);
    char *text = kw_output_take(&out, NULL, NULL);
    assert_non_null(text);
    return text;
}

char *iges_text_of(const char *first, ...) {
    const char *entities[64] = {first};
    va_list arguments;
    va_start(arguments, first);
    for (size_t i = 1; i + 1 < KW_COUNT_OF(entities) && entities[i - 1]; i++)
        entities[i] = va_arg(arguments, const char *);
    va_end(arguments);
    return iges_text(entities);
}

kw_model *iges_model(char *text) {
    kw_error error = {0};
    kw_model *model = kw_read_memory(text, strlen(text), "test.igs", NULL, &error);
    free(text);
    assert_string_equal(error.message, "");
    assert_non_null(model);
    return model;
}

char *text_replaced(char *text, const char *old, const char *new) {
    assert_contains(text, old);
    kw_output out;
    kw_output_to_memory(&out);
    const char *at = text;
    for (const char *found; (found = strstr(at, old)); at = found + strlen(old)) {
        kw_put_bytes(&out, at, (size_t)(found - at));
        kw_put(&out, new);
    }
    kw_put(&out, at);
    free(text);
    char *result = kw_output_take(&out, NULL, NULL);
    assert_non_null(result);
    return result;
}

const kw_note *note_saying(const kw_model *model, const char *part) {
    for (size_t i = 0; i < model->notes.count; i++)
        if (strstr(model->notes.items[i].message, part))
            return &model->notes.items[i];
    for (size_t i = 0; i < model->notes.count; i++)
        print_error("a note says: %s\n", model->notes.items[i].message);
    fail_msg("no note says \"%s\"", part);
    abort();
}

kw_vec3 entity_point(const kw_model *model, int64_t id, double u, double v) {
    const kw_entity *entity = kw_model_find(model, id);
    assert_non_null(entity);
    double point[3] = {0};
    kw_error error = {0};
    kw_entity_eval(entity, (double[]){u, v}, NULL, 0, point, &error);
    assert_string_equal(error.message, "");
    return kw_load3(point);
}
