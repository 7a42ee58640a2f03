#include "tools/html/scene_data.h"

#include "tools/command/console.h"
#include "tools/html/pack.h"
#include "tools/view/comb.h"

#include <inttypes.h>

/* page/unpack.js has the last three too. A point is kept to half a millionth of its part's size, a
 * normal to 0.002 degrees, a curvature to three digits and a station to five. */
enum {
    POINT_STEPS = 1 << 20,
    NORMAL_STEPS = 32767,
    DROPPED_FLOAT_BITS = 12,
    DROPPED_STATION_BITS = 6
};
/* Past these, the items that remain, which are the least bad, go without plots or a comb. */
enum { MOST_STATIONS = 250000, MOST_TEETH = 120000 };

typedef struct writer {
    const scene *scene;
    kw_json *json;
    kw_output *numbers;
    kw_box *boxes; /* of each part */
    size_t stations, teeth;
    KW_LIST(struct placed_comb {
        comb comb;
        const kw_curve *curve;
        size_t part;
    })
    combs;
} writer;

static kw_vec3 origin_of(const writer *w, size_t part) {
    kw_box box = w->boxes[part];
    return kw_box_is_empty(box) ? (kw_vec3){0, 0, 0} : kw_combine(0.5, box.low, 0.5, box.high);
}

static double step_of(const writer *w, size_t part) {
    double size = kw_box_diagonal(w->boxes[part]);
    return (size > 0 ? size : kw_box_diagonal(w->scene->box)) / POINT_STEPS;
}

static void pack_point(const writer *w, packed_rows *rows, size_t part, kw_vec3 point) {
    pack_vector(rows, kw_sub(point, origin_of(w, part)), step_of(w, part));
}

static void write_colour(kw_json *json, const char *key, uint32_t colour) {
    char text[16];
    kw_print(text, sizeof text, "#%06" PRIx32, colour);
    kw_json_text(json, key, text);
}

static void write_palette(kw_json *json, const map_scales *scales) {
    kw_json_array(json, "grades");
    for (const grade_style *style = GRADE_STYLES; style < GRADE_STYLES + GRADE_COUNT; style++) {
        kw_json_object(json, NULL);
        kw_json_text(json, "key", style->key);
        kw_json_text(json, "label", style->label);
        kw_json_text(json, "meaning", style->meaning);
        write_colour(json, "colour", style->colour);
        kw_json_real(json, "width", style->width);
        kw_json_bool(json, "defect", style->defect);
        kw_json_end(json);
    }
    kw_json_end(json);
    kw_json_object(json, "ramps");
    for (int ramp = 0; ramp < 2; ramp++) {
        kw_json_array(json, ramp ? "sequential" : "diverging");
        for (int i = 0; i < RAMP_STOPS; i++)
            write_colour(json, NULL, (ramp ? SEQUENTIAL_RAMP : DIVERGING_RAMP)[i]);
        kw_json_end(json);
    }
    kw_json_end(json);
    kw_json_object(json, "scales");
    kw_json_real(json, "gaussian", scales->gaussian);
    kw_json_real(json, "mean", scales->mean);
    kw_json_reals(json, "radius", (double[]){scales->radius.low, scales->radius.high}, 2);
    kw_json_end(json);
    kw_json_integer(json, "stripes", DEFAULT_STRIPES);
}

static void write_face(const writer *w, size_t part, const kw_face_mesh *face) {
    kw_json_count(w->json, NULL, face->vertex_count);
    kw_json_count(w->json, NULL, face->triangle_count);
    packed_rows points = {.out = w->numbers}, normals = points, curvatures = points,
                corners = points;
    for (size_t v = 0; v < face->vertex_count; v++)
        pack_point(w, &points, part, face->vertices[v].point);
    for (size_t v = 0; v < face->vertex_count; v++) {
        const float *n = face->vertices[v].normal;
        pack_vector(&normals, (kw_vec3){n[0], n[1], n[2]}, 1.0 / NORMAL_STEPS);
    }
    for (size_t v = 0; v < face->vertex_count; v++)
        for (int k = 0; k < 2; k++)
            pack_float(&curvatures, k, face->vertices[v].curvatures[k], DROPPED_FLOAT_BITS);
    for (size_t i = 0; i < 3 * face->triangle_count; i++)
        pack_integer(&corners, 0, face->corners[i]);
}

static void write_parts(const writer *w) {
    const kw_model *model = w->scene->audit->model;
    kw_json_array(w->json, "parts");
    for (size_t p = 0; p < model->parts.count; p++) {
        kw_json_object(w->json, NULL);
        kw_json_text(w->json, "name", kw_audit_part_name(w->scene->audit, p));
        kw_json_point(w->json, "origin", origin_of(w, p));
        kw_json_real(w->json, "step", step_of(w, p));
        kw_json_array(w->json, "faces");
        const kw_part *part = model->parts.items[p];
        for (size_t f = 0; f < part->faces.count && part->placements; f++)
            write_face(w, p, &w->scene->mesh->parts[p].faces[f]);
        kw_json_end(w->json);
        kw_json_end(w->json);
    }
    kw_json_end(w->json);
}

static bool write_placement(void *context, const kw_placement *placement) {
    const writer *w = context;
    if (kw_box_is_empty(w->boxes[placement->part->index]))
        return true;
    double numbers[13] = {(double)placement->part->index};
    const kw_transform *by = &placement->transform;
    const kw_vec3 columns[] = {by->x, by->y, by->z, by->origin};
    for (size_t c = 0; c < 4; c++)
        kw_store3(numbers + 1 + 3 * c, columns[c]);
    kw_json_reals(w->json, NULL, numbers, KW_COUNT_OF(numbers));
    return true;
}

static cli_words title_of(const kw_audit *audit, const scene_item *item) {
    static const char *const PAIRS[] = {"Faces", "Curves", "Volumes"}, *const SPLINES[] = {
                                                                           "Curve", "Surface",
                                                                           "Volume"};
    cli_words title;
    if (item->kind == ITEM_JOINT) {
        const kw_joint *joint = kw_audit_joint(audit, item->index);
        kw_print(title.text, sizeof title.text, "%s %" PRId64 " and %" PRId64, PAIRS[joint->kind],
                 joint->ids[0], joint->ids[1]);
    } else if (item->kind == ITEM_KNOT) {
        const kw_knot *knot = kw_audit_knot(audit, item->index);
        kw_print(title.text, sizeof title.text, "%s %" PRId64 ", %s %s = %.6g",
                 SPLINES[knot->directions - 1], knot->id, knot->seam ? "seam" : "knot",
                 knot->directions == 1 ? "t" : kw_direction_name(knot->direction), knot->t);
    } else if (item->kind == ITEM_EDGE) {
        kw_print(title.text, sizeof title.text, "Face %" PRId64,
                 kw_audit_free_edge(audit, item->index)->face);
    } else {
        kw_print(title.text, sizeof title.text, "Curve %" PRId64, item->curve->id);
    }
    return title;
}

static cli_words note_of(const kw_audit *audit, const scene_item *item) {
    cli_words note = {""};
    const kw_continuity *continuity = item->continuity;
    if (continuity && continuity->reason) {
        kw_print(note.text, sizeof note.text, "Cause: %s.", continuity->reason);
    } else if (item->kind == ITEM_KNOT) {
        const kw_knot *knot = kw_audit_knot(audit, item->index);
        kw_print(note.text, sizeof note.text, "Degree %d, multiplicity %d.", knot->degree,
                 knot->multiplicity);
    } else if (item->kind == ITEM_JOINT && kw_audit_joint(audit, item->index)->flipped) {
        kw_print(note.text, sizeof note.text, "The file turns the two normals against each other.");
    }
    return note;
}

static void write_strokes(const writer *w, const scene_item *item) {
    kw_json_array(w->json, "strokes");
    for (const stroke *line = item->strokes; line; line = line->next) {
        kw_json_count(w->json, NULL, line->count);
        packed_rows rows = {.out = w->numbers};
        for (size_t i = 0; i < line->count; i++)
            pack_point(w, &rows, item->part, line->points[i]);
    }
    kw_json_end(w->json);
}

static bool write_stations(writer *w, const scene_item *item) {
    bool wanted = item->kind == ITEM_JOINT && item->face_count == 2 && w->stations < MOST_STATIONS;
    kw_deviation *deviation =
        wanted ? kw_audit_deviation(w->scene->audit, item->index, NULL) : NULL;
    size_t count = deviation ? kw_deviation_station_count(deviation) : 0;
    packed_rows rows = {.out = w->numbers};
    for (size_t i = 0; i < count; i++) {
        const kw_station *at = kw_deviation_station(deviation, i);
        const double values[] = {at->distance, at->gap, at->angle, at->curvature,
                                 at->curvature_limit};
        for (int c = 0; c < MOST_PACKED_COLUMNS; c++)
            pack_float(&rows, c, values[c], DROPPED_STATION_BITS);
    }
    kw_json_count(w->json, "stations", count);
    w->stations += count;
    bool failed = wanted && !deviation;
    kw_deviation_free(deviation);
    return !failed;
}

/* The knots of one curve share its comb. */
static bool write_comb_index(writer *w, const scene_item *item) {
    size_t index = item->curve ? 0 : w->combs.count;
    while (index < w->combs.count &&
           (w->combs.items[index].curve != item->curve || w->combs.items[index].part != item->part))
        index++;
    if (index == w->combs.count && item->curve && item->curve->kind != KW_CURVE_LINE &&
        w->teeth < MOST_TEETH) {
        if (!KW_PUSH(&w->combs, (struct placed_comb){.curve = item->curve, .part = item->part}) ||
            !comb_build(&w->combs.items[index].comb, item->curve, &w->scene->audit->options))
            return false;
        w->teeth += w->combs.items[index].comb.teeth.count;
    }
    kw_json_integer(w->json, "comb", index < w->combs.count ? (int64_t)index : -1);
    return true;
}

static bool write_item(writer *w, const scene_item *item) {
    static const char *const KINDS[] = {"joint", "knot", "edge", "curve"};
    const kw_continuity *continuity = item->continuity;
    kw_json *json = w->json;
    kw_json_object(json, NULL);
    kw_json_text(json, "kind", KINDS[item->kind]);
    kw_json_text(json, "title", title_of(w->scene->audit, item).text);
    kw_json_text(json, "note", note_of(w->scene->audit, item).text);
    kw_json_integer(json, "grade", item->grade);
    kw_json_count(json, "part", item->part);
    kw_json_reals(json, "faces", (double[]){(double)item->faces[0], (double)item->faces[1]},
                  item->face_count);
    kw_json_point(json, "point",
                  kw_is_finite(item->point) ? item->point : origin_of(w, item->part));
    kw_json_real(json, "gap", continuity ? continuity->gap.value : NAN);
    kw_json_real(json, "angle", continuity ? continuity->angle.value : NAN);
    kw_json_real(json, "curvature", continuity ? continuity->curvature.value : NAN);
    kw_json_real(json, "length", item->length);
    kw_json_bool(json, "quiet", item->quiet);
    write_strokes(w, item);
    bool written = write_stations(w, item) && write_comb_index(w, item);
    kw_json_end(json);
    return written;
}

static void write_comb(const writer *w, const comb *c, size_t part) {
    kw_json *json = w->json;
    kw_json_object(json, NULL);
    kw_json_count(json, "part", part);
    kw_json_count(json, "teeth", c->teeth.count);
    kw_json_real(json, "scale", c->scale);
    kw_json_real(json, "longest", c->longest);
    kw_json_array(json, "plane");
    kw_json_point(json, NULL, c->plane[0]);
    kw_json_point(json, NULL, c->plane[1]);
    kw_json_end(json);
    kw_json_array(json, "knots");
    for (size_t i = 0; i < c->knots.count; i++) {
        kw_json_object(json, NULL);
        kw_json_point(json, "point", c->knots.items[i].point);
        kw_json_integer(json, "grade", c->knots.items[i].grade);
        kw_json_end(json);
    }
    kw_json_end(json);
    kw_json_end(json);
    packed_rows points = {.out = w->numbers}, curvatures = points;
    for (size_t i = 0; i < c->teeth.count; i++)
        pack_point(w, &points, part, c->teeth.items[i].point);
    for (size_t i = 0; i < c->teeth.count; i++) {
        double parts[3];
        kw_store3(parts, c->teeth.items[i].curvature);
        for (int k = 0; k < 3; k++)
            pack_float(&curvatures, k, parts[k], DROPPED_FLOAT_BITS);
    }
}

bool write_scene_data(const scene *s, kw_json *json, kw_output *numbers) {
    writer w = {.scene = s, .json = json, .numbers = numbers, .boxes = scene_part_boxes(s)};
    if (!w.boxes)
        return false;
    write_palette(json, &s->scales);
    kw_json_array(json, "box");
    kw_json_point(json, NULL, s->box.low);
    kw_json_point(json, NULL, s->box.high);
    kw_json_end(json);
    kw_json_real(json, "chord", s->mesh->tolerance);
    write_parts(&w);
    kw_json_array(json, "placements");
    kw_part_walk(kw_model_root(s->audit->model), write_placement, &w);
    kw_json_end(json);
    bool written = true;
    kw_json_array(json, "items");
    for (size_t i = 0; i < s->items.count && written; i++)
        written = write_item(&w, &s->items.items[i]);
    kw_json_end(json);
    kw_json_array(json, "combs");
    for (size_t i = 0; i < w.combs.count; i++) {
        write_comb(&w, &w.combs.items[i].comb, w.combs.items[i].part);
        comb_free(&w.combs.items[i].comb);
    }
    kw_json_end(json);
    free(w.combs.items);
    free(w.boxes);
    return written;
}
