#include "tools/command/entity.h"

#include "geom/model/model.h"

static const kw_face *find_face(const kw_model *model, int64_t id) {
    for (size_t p = 0; p < model->parts.count; p++) {
        const kw_part *part = model->parts.items[p];
        for (size_t f = 0; !part->file && f < part->faces.count; f++)
            if (part->faces.items[f].id == id)
                return &part->faces.items[f];
    }
    return NULL;
}

const kw_entity *cli_find_entity(const cli_call *call, const kw_model *model, int64_t id,
                                 kw_error *error) {
    const char *file = model->facts.file;
    const kw_entity *entity = kw_model_find(model, id);
    const kw_face *face = entity ? NULL : find_face(model, id);
    if (face && (entity = kw_model_find(model, face->surface->id)))
        cli_remark(call, "%s: face %lld lies on surface %lld", file, (long long)id,
                   (long long)entity->id);
    if (entity)
        return entity;
    kw_error_set(error, model->facts.complete ? KW_ERROR_ARGUMENT : KW_ERROR_FORMAT,
                 "%s: no curve, surface or volume%s has the id %lld; 'knotwise info --list' shows "
                 "them",
                 file, model->facts.complete ? "" : " that could be read", (long long)id);
    return NULL;
}

cli_exit cli_refuse(const kw_error *error) {
    cli_fail(error);
    return error->status == KW_ERROR_ARGUMENT ? CLI_USAGE : CLI_INCOMPLETE;
}

const char *cli_kind_name(int directions) {
    return directions == 1 ? "curve" : directions == 2 ? "surface" : "volume";
}

const char *cli_direction_name(int direction) {
    return direction == 0 ? "u" : direction == 1 ? "v" : "w";
}

cli_words cli_describe_spline(const kw_entity *entity) {
    cli_words words = {""};
    const kw_spline *spline = entity->spline;
    if (!spline)
        return words;
    char *text = words.text;
    size_t size = sizeof words.text;
    size_t used = kw_print(text, size, "%sdegree", spline->weights ? "rational, " : "");
    for (int d = 0; d < spline->directions; d++)
        used += kw_print(text + used, size - used, "%s %d", d ? " x" : "", spline->axes[d].degree);
    for (int d = 0; d < spline->directions; d++)
        used += kw_print(text + used, size - used, "%s %zu", d ? " x" : ",", spline->counts[d]);
    kw_print(text + used, size - used, " control points");
    return words;
}

cli_words cli_partial_key(int directions, const int *powers) {
    cli_words words = {""};
    char *at = words.text;
    for (int d = 0; d < directions; d++) {
        if (d > 0)
            *at++ = ',';
        if (powers[d] >= 10)
            *at++ = (char)('0' + powers[d] / 10);
        *at++ = (char)('0' + powers[d] % 10);
    }
    return words;
}

cli_words cli_partial_name(const int *powers) {
    cli_words words = {""};
    char *at = words.text;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        for (int n = 0; n < powers[d]; n++)
            *at++ = *cli_direction_name(d);
    return words;
}

cli_words cli_coordinate_name(int coordinate) {
    cli_words words = {""};
    if (coordinate < 3)
        words.text[0] = "xyz"[coordinate];
    else
        kw_print(words.text, sizeof words.text, "c%d", coordinate);
    return words;
}

void cli_json_partials(kw_json *json, const char *key, int directions, int order,
                       const double *partials, size_t width) {
    kw_json_object(json, key);
    int powers[KW_MAX_DIRECTIONS] = {0};
    for (size_t p = 0, count = kw_partial_count(directions, order); p < count; p++) {
        kw_json_reals(json, cli_partial_key(directions, powers).text, partials + p * width, width);
        kw_partial_next(directions, powers);
    }
    kw_json_end(json);
}
