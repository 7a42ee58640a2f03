/* What info --list adds: the assembly tree, the faces and the entities. */
#include "tools/report/info.h"

#include "analysis/audit/audit.h"
#include "tools/command/entity.h"

typedef struct listing {
    const cli_call *call;
    /* For each part. One that is placed many times is opened once, so the tree stays as small as
     * the file. */
    bool *shown;
    size_t *uses; /* by the parent that is being listed, and otherwise 0 */
} listing;

static void put_contents(const cli_call *call, const kw_part *part) {
    const struct {
        size_t count;
        const char *noun;
    } kinds[] = {{part->solids.count, "solid"},
                 {part->faces.count, "face"},
                 {part->wires.count, "curve"},
                 {part->points.count, "point"},
                 {part->volumes.count, "volume"}};
    const char *before = "   ";
    for (size_t i = 0; i < KW_COUNT_OF(kinds); i++)
        if (kinds[i].count > 0) {
            cli_paint(call, CLI_DIM, "%s%s", before,
                      cli_counted(kinds[i].count, kinds[i].noun).text);
            before = ", ";
        }
}

static void put_part_name(const cli_call *call, const kw_part *part) {
    bool named = part->label.name && *part->label.name;
    cli_paint(call, CLI_PLAIN, "%s", named ? part->label.name : part->index ? "part" : "model");
    if (part->id >= 0)
        kw_put_format(call->out, " (id %lld)", (long long)part->id);
    if (part->file)
        cli_paint(call, CLI_PLAIN, " in %s", part->file);
}

static void put_branch(const listing *tree, const kw_part *part, size_t uses, int depth) {
    kw_output *out = tree->call->out;
    kw_put_format(out, "%*s", 2 + 2 * depth, "");
    if (uses > 1)
        kw_put_format(out, "%s x ", cli_count(uses).text);
    put_part_name(tree->call, part);
    put_contents(tree->call, part);
    bool again = tree->shown[part->index];
    tree->shown[part->index] = true;
    kw_put(out, again && part->instances.count ? "   as above\n" : "\n");
    if (again || part->instances.count == 0)
        return;
    /* At the first instance of each child, how many there are. */
    size_t *counts = calloc(part->instances.count, sizeof *counts);
    if (!counts) {
        kw_output_fail(out, KW_ERROR_MEMORY, "out of memory");
        return;
    }
    const kw_instance *instances = part->instances.items;
    for (size_t i = 0; i < part->instances.count; i++)
        tree->uses[instances[i].part->index]++;
    for (size_t i = 0; i < part->instances.count; i++) {
        counts[i] = tree->uses[instances[i].part->index];
        tree->uses[instances[i].part->index] = 0;
    }
    for (size_t i = 0; i < part->instances.count; i++)
        if (counts[i] > 0)
            put_branch(tree, instances[i].part, counts[i], depth + 1);
    free(counts);
}

static void heading(const cli_call *call, const char *text) {
    kw_put_char(call->out, '\n');
    cli_paint(call, CLI_BOLD, "%s", text);
    kw_put_char(call->out, '\n');
}

static void end_row(const cli_call *call, const char *name, const char *file, bool hidden) {
    if (name && *name)
        cli_paint(call, CLI_PLAIN, "  \"%s\"", name);
    if (file)
        cli_paint(call, CLI_PLAIN, "  in %s", file);
    kw_put(call->out, hidden ? "  hidden\n" : "\n");
}

static void faces_text(const cli_call *call, const kw_model *model) {
    if (model->facts.faces > 0)
        heading(call, "Faces");
    for (size_t p = 0; p < model->parts.count; p++) {
        const kw_part *part = model->parts.items[p];
        if (part->faces.count > 0 && model->parts.count > 1) {
            kw_put(call->out, "  ");
            put_part_name(call, part);
            kw_put_char(call->out, '\n');
        }
        for (size_t f = 0; f < part->faces.count; f++) {
            const kw_face *face = &part->faces.items[f];
            kw_put_format(call->out, "%9lld  %s %lld, %s", (long long)face->id,
                          kw_is_volume_face(part, f) ? "side of volume" : "on surface",
                          (long long)face->surface->id,
                          face->loop_count ? cli_counted(face->loop_count, "loop").text
                                           : "untrimmed");
            end_row(call, face->label.name, NULL, face->label.hidden);
        }
    }
}

static void entity_text(const cli_call *call, const kw_entity *entity) {
    int directions = kw_entity_directions(entity);
    cli_paint(call, CLI_PLAIN, "%9lld  %-7s  %s", (long long)entity->id, cli_kind_name(directions),
              entity->type);
    if (entity->spline)
        kw_put_format(call->out, "  %s", cli_describe_spline(entity).text);
    for (int d = 0; d < directions; d++) {
        kw_interval range = kw_entity_range(entity, d);
        if (!isfinite(range.low) && !isfinite(range.high))
            continue;
        kw_put_format(call->out, "  %s ", cli_direction_name(d));
        kw_put_real(call->out, range.low);
        kw_put(call->out, " to ");
        kw_put_real(call->out, range.high);
    }
    if (entity->parametric)
        kw_put(call->out, "  in a surface's parameters");
    end_row(call, entity->name, entity->file, entity->hidden);
}

void cli_list_text(const cli_call *call, const kw_model *model) {
    heading(call, "Assembly");
    listing tree = {call, calloc(model->parts.count, sizeof *tree.shown),
                    calloc(model->parts.count, sizeof *tree.uses)};
    if (tree.shown && tree.uses)
        put_branch(&tree, kw_model_root(model), 1, 0);
    else
        kw_output_fail(call->out, KW_ERROR_MEMORY, "out of memory");
    free(tree.shown);
    free(tree.uses);
    faces_text(call, model);
    if (model->entities.count > 0)
        heading(call, "Geometry");
    for (size_t i = 0; i < model->entities.count; i++)
        entity_text(call, &model->entities.items[i]);
}

static void label_json(kw_json *json, int64_t id, const kw_label *label) {
    kw_json_id(json, "id", id);
    kw_json_text(json, "name", label->name ? label->name : "");
    kw_json_bool(json, "hidden", label->hidden);
}

static void instance_json(kw_json *json, const kw_instance *instance) {
    kw_json_object(json, NULL);
    label_json(json, instance->id, &instance->label);
    kw_json_count(json, "part", instance->part->index);
    kw_json_point(json, "x", instance->transform.x);
    kw_json_point(json, "y", instance->transform.y);
    kw_json_point(json, "z", instance->transform.z);
    kw_json_point(json, "origin", instance->transform.origin);
    kw_json_end(json);
}

static void face_json(kw_json *json, const kw_face *face) {
    kw_json_object(json, NULL);
    label_json(json, face->id, &face->label);
    kw_json_id(json, "surface", face->surface->id);
    kw_json_count(json, "loops", face->loop_count);
    kw_json_integer(json, "level", face->label.level);
    const float *colour = face->label.colour;
    if (face->label.coloured)
        kw_json_point(json, "colour", (kw_vec3){colour[0], colour[1], colour[2]});
    else
        kw_json_null(json, "colour");
    kw_json_end(json);
}

static void part_json(kw_json *json, const kw_part *part) {
    kw_json_object(json, NULL);
    label_json(json, part->id, &part->label);
    kw_json_text(json, "file", part->file);
    kw_json_count(json, "placements", part->placements);
    kw_json_count(json, "solids", part->solids.count);
    kw_json_count(json, "wires", part->wires.count);
    kw_json_array(json, "instances");
    for (size_t i = 0; i < part->instances.count; i++)
        instance_json(json, &part->instances.items[i]);
    kw_json_end(json);
    kw_json_array(json, "faces");
    for (size_t i = 0; i < part->faces.count; i++)
        face_json(json, &part->faces.items[i]);
    kw_json_end(json);
    kw_json_end(json);
}

static void spline_json(kw_json *json, const kw_spline *spline) {
    kw_json_object(json, "spline");
    kw_json_bool(json, "rational", spline->weights != NULL);
    kw_json_array(json, "degrees");
    for (int d = 0; d < spline->directions; d++)
        kw_json_integer(json, NULL, spline->axes[d].degree);
    kw_json_end(json);
    kw_json_array(json, "control_points");
    for (int d = 0; d < spline->directions; d++)
        kw_json_count(json, NULL, spline->counts[d]);
    kw_json_end(json);
    kw_json_end(json);
}

static void entity_json(kw_json *json, const kw_entity *entity) {
    int directions = kw_entity_directions(entity);
    kw_json_object(json, NULL);
    label_json(json, entity->id, &(kw_label){.name = entity->name, .hidden = entity->hidden});
    kw_json_text(json, "file", entity->file);
    kw_json_text(json, "kind", cli_kind_name(directions));
    kw_json_text(json, "type", entity->type);
    kw_json_bool(json, "parametric", entity->parametric);
    kw_json_array(json, "ranges");
    for (int d = 0; d < directions; d++) {
        kw_interval range = kw_entity_range(entity, d);
        kw_json_reals(json, NULL, (double[]){range.low, range.high}, 2);
    }
    kw_json_end(json);
    if (entity->spline)
        spline_json(json, entity->spline);
    else
        kw_json_null(json, "spline");
    kw_json_end(json);
}

void cli_list_json(kw_json *json, const kw_model *model) {
    kw_json_array(json, "parts");
    for (size_t i = 0; i < model->parts.count; i++)
        part_json(json, model->parts.items[i]);
    kw_json_end(json);
    kw_json_array(json, "entities");
    for (size_t i = 0; i < model->entities.count; i++)
        entity_json(json, &model->entities.items[i]);
    kw_json_end(json);
}
