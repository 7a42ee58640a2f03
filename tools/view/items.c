/* The scene's items: what the audit found, each with its lines, and the worst first. */
#include "analysis/audit/trace.h"
#include "tools/view/comb.h"
#include "tools/view/scene.h"

/* With more smooth knots than this, their lines would only paint the model over. */
enum { MOST_SMOOTH_KNOTS = 8000 };

typedef struct gathering {
    scene *scene;
    double chord;
    kw_polyline line;
    size_t *knot_items; /* for each knot, one more than the place of its item; 0 if it has none */
} gathering;

static bool add_stroke(gathering *g, scene_item *item, const kw_vec3 *points, size_t count) {
    kw_arena *arena = &g->scene->arena;
    stroke line = {item->strokes, kw_arena_copy(arena, points, count, sizeof *points), count};
    if (count > 0)
        item->strokes = kw_arena_copy(arena, &line, 1, sizeof line);
    return !arena->failed;
}

static void add_face(const gathering *g, scene_item *item, const kw_face *face) {
    item->faces[item->face_count++] =
        (size_t)(face - g->scene->audit->model->parts.items[item->part]->faces.items);
}

/* The measure that gives a grade its name. */
static kw_peak telling_peak(const kw_continuity *continuity) {
    switch (grade_of(continuity)) {
    case GRADE_GAP:
    case GRADE_UNKNOWN:
        return continuity->gap;
    case GRADE_G1:
        return continuity->curvature;
    case GRADE_G2:
        return continuity->rate;
    default:
        return continuity->angle;
    }
}

static bool add_joint(gathering *g, size_t index) {
    const kw_joint_record *record = &g->scene->audit->joints.items[index];
    const kw_continuity *continuity = &record->joint.continuity;
    scene_item item = {.kind = ITEM_JOINT,
                       .index = index,
                       .grade = grade_of(continuity),
                       .part = record->joint.part,
                       .continuity = continuity,
                       .point = telling_peak(continuity).point,
                       .length = record->joint.length};
    if (!kw_is_finite(item.point))
        item.point = continuity->gap.point;
    if (record->joint.kind != KW_JOINT_FACES)
        return add_stroke(g, &item, &item.point, kw_is_finite(item.point)) &&
               KW_PUSH(&g->scene->items, item);
    add_face(g, &item, record->borders[0].face);
    add_face(g, &item, record->borders[1].face);
    if (!kw_trace_border(&record->borders[0], g->chord, &g->line))
        return false;
    bool no_worst =
        item.grade == GRADE_G3 || !kw_is_finite(item.point) ||
        continuity->angle.value - continuity->angle_min < 1e-3 * continuity->angle.value;
    if (no_worst && item.grade >= GRADE_G3 && g->line.count > 0)
        item.point = kw_combine(0.5, g->line.items[g->line.count / 2], 0.5,
                                g->line.items[(g->line.count - 1) / 2]);
    return add_stroke(g, &item, g->line.items, g->line.count) && KW_PUSH(&g->scene->items, item);
}

static bool add_free_edge(gathering *g, size_t index) {
    const kw_free_edge_record *record = &g->scene->audit->free_edges.items[index];
    scene_item item = {.kind = ITEM_EDGE,
                       .index = index,
                       .grade = record->edge.in_solid ? GRADE_LEAK : GRADE_FREE,
                       .part = record->edge.part,
                       .point = record->edge.middle,
                       .length = record->edge.length};
    add_face(g, &item, record->border.face);
    return kw_trace_border(&record->border, g->chord, &g->line) &&
           add_stroke(g, &item, g->line.items, g->line.count) && KW_PUSH(&g->scene->items, item);
}

static bool add_wire(gathering *g, const kw_part *part, size_t index) {
    const kw_curve *curve = part->wires.items[index].curve;
    if (!isfinite(kw_width(curve->range)))
        return true;
    scene_item item = {.kind = ITEM_CURVE,
                       .index = index,
                       .grade = GRADE_CURVE,
                       .part = part->index,
                       .point = kw_curve_point(curve, (curve->range.low + curve->range.high) / 2),
                       .curve = curve};
    comb shape;
    bool added = comb_build(&shape, curve, &g->scene->audit->options);
    g->line.count = 0;
    for (size_t i = 0; added && i < shape.teeth.count; i++)
        added = KW_PUSH(&g->line, shape.teeth.items[i].point);
    item.length = shape.length;
    comb_free(&shape);
    return added && add_stroke(g, &item, g->line.items, g->line.count) &&
           KW_PUSH(&g->scene->items, item);
}

static bool is_quiet(const kw_knot *knot) {
    return knot->continuity.verdict == KW_VERDICT_SMOOTH &&
           (knot->continuity.g >= 2 || knot->directions == 1);
}

static bool is_drawn_always(const kw_knot *knot) {
    return knot->used && !is_quiet(knot);
}

/* The smooth knots of a curve are in its comb. */
static bool is_drawn_on_request(const kw_knot *knot) {
    return knot->used && (!is_quiet(knot) || knot->directions == 2);
}

static bool add_knot(gathering *g, size_t index) {
    const kw_model *model = g->scene->audit->model;
    const kw_knot *knot = &g->scene->audit->knots.items[index];
    const kw_entity *entity =
        model->parts.items[knot->part]->file ? NULL : kw_model_find(model, knot->id);
    scene_item item = {.kind = ITEM_KNOT,
                       .index = index,
                       .grade = grade_of(&knot->continuity),
                       .part = knot->part,
                       .continuity = &knot->continuity,
                       .point = knot->point,
                       .length = NAN,
                       .quiet = is_quiet(knot),
                       .curve = entity ? entity->curve : NULL};
    if (knot->directions != 2 && !add_stroke(g, &item, &item.point, kw_is_finite(item.point)))
        return false;
    g->knot_items[index] = g->scene->items.count + 1;
    return KW_PUSH(&g->scene->items, item);
}

static bool add_knot_line(void *context, size_t knot, const kw_part *part, size_t face,
                          const kw_polyline *line) {
    gathering *g = context;
    scene_item *item = g->knot_items[knot] ? &g->scene->items.items[g->knot_items[knot] - 1] : NULL;
    if (!item || item->part != part->index)
        return true;
    if (item->face_count == 0 || (item->face_count == 1 && item->faces[0] != face))
        item->faces[item->face_count++] = face;
    item->length = isnan(item->length) ? 0 : item->length;
    for (size_t i = 1; i < line->count; i++)
        item->length += kw_distance(line->items[i - 1], line->items[i]);
    return add_stroke(g, item, line->items, line->count);
}

static bool add_knots(gathering *g, bool smooth_knots) {
    const kw_audit *audit = g->scene->audit;
    size_t quiet = 0;
    for (size_t i = 0; i < audit->knots.count; i++)
        quiet += is_drawn_on_request(&audit->knots.items[i]) && is_quiet(&audit->knots.items[i]);
    bool with_quiet = smooth_knots && quiet <= MOST_SMOOTH_KNOTS;
    bool (*is_drawn)(const kw_knot *) = with_quiet ? is_drawn_on_request : is_drawn_always;
    g->scene->knots_left_out = with_quiet ? 0 : quiet;
    for (size_t i = 0; i < audit->knots.count; i++)
        if (is_drawn(&audit->knots.items[i]) && !add_knot(g, i))
            return false;
    return kw_trace_knot_lines(audit, g->chord, is_drawn, add_knot_line, g);
}

static double severity(const scene_item *item) {
    double value = item->continuity ? telling_peak(item->continuity).value : item->length;
    return isnan(value) ? 0 : value;
}

static int compare_items(const void *first, const void *second) {
    const scene_item *a = first, *b = second;
    int order = KW_COMPARE(a->grade, b->grade);
    order = order ? order : KW_COMPARE(severity(b), severity(a));
    order = order ? order : KW_COMPARE(a->kind, b->kind);
    order = order ? order : KW_COMPARE(a->part, b->part);
    return order ? order : KW_COMPARE(a->index, b->index);
}

bool scene_gather_items(scene *s, double chord, bool smooth_knots) {
    const kw_audit *audit = s->audit;
    gathering g = {
        .scene = s, .chord = chord, .knot_items = calloc(audit->knots.count + 1, sizeof(size_t))};
    bool done = g.knot_items && add_knots(&g, smooth_knots);
    for (size_t i = 0; done && i < audit->joints.count; i++)
        done = add_joint(&g, i);
    for (size_t i = 0; done && i < audit->free_edges.count; i++)
        done = add_free_edge(&g, i);
    for (size_t p = 0; p < audit->model->parts.count; p++) {
        const kw_part *part = audit->model->parts.items[p];
        for (size_t i = 0; done && i < part->wires.count && part->placements; i++)
            done = add_wire(&g, part, i);
    }
    free(g.knot_items);
    free(g.line.items);
    kw_sort(s->items.items, s->items.count, sizeof(scene_item), compare_items);
    return done;
}
