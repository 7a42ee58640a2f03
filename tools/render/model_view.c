/* The model's part of a picture: its faces, then its lines, in parallel projection. */
#include "tools/render/picture.h"

static const double MARGIN = 1.08;
/* More rings than this would hide the model; the worst defects get them. */
enum { MOST_RINGS = 12 };

typedef struct drawing {
    canvas *canvas;
    const scene *scene;
    const picture_options *options;
    shading shading;
    kw_transform to_eye, to_canvas; /* x right, y up, z nearer; and in pixels, y down */
    kw_box seen;                    /* in the eye's frame */
    size_t *first_item, *next_item; /* chains each part's items, the worst last; 0 ends a chain */
} drawing;

typedef struct facet {
    const shading *shading;
    kw_vec3 normals[3];
    double curvatures[3][2];
} facet;

static kw_transform eye_frame(const picture_options *options) {
    double yaw = options->yaw * KW_DEGREE, pitch = options->pitch * KW_DEGREE;
    kw_vec3 towards = {cos(yaw) * cos(pitch), sin(yaw) * cos(pitch), sin(pitch)};
    kw_transform frame = kw_frame((kw_vec3){0, 0, 0}, towards, (kw_vec3){-sin(yaw), cos(yaw), 0}),
                 inverse = frame;
    kw_invert(&frame, &inverse);
    return inverse;
}

static bool measure_part(void *context, const kw_placement *placement) {
    drawing *d = context;
    const kw_part *part = placement->part;
    kw_transform to_eye = kw_compose(&d->to_eye, &placement->transform);
    for (size_t f = 0; f < part->faces.count; f++) {
        const kw_face_mesh *face = &d->scene->mesh->parts[part->index].faces[f];
        for (size_t v = 0; v < face->vertex_count; v++)
            d->seen = kw_box_with(d->seen, kw_map_point(&to_eye, face->vertices[v].point));
    }
    for (size_t i = d->first_item[part->index]; i; i = d->next_item[i])
        for (const stroke *line = d->scene->items.items[i - 1].strokes; line; line = line->next)
            for (size_t k = 0; k < line->count; k++)
                d->seen = kw_box_with(d->seen, kw_map_point(&to_eye, line->points[k]));
    return true;
}

static kw_transform fitted(const drawing *d, kw_interval down) {
    kw_vec3 size = kw_sub(d->seen.high, d->seen.low),
            middle = kw_combine(0.5, d->seen.low, 0.5, d->seen.high);
    double scale = kw_min(d->canvas->width / size.x, kw_width(down) / size.y) / MARGIN;
    scale = isfinite(scale) && scale > 0 ? scale : 1;
    kw_transform to_pixels = {.x.x = scale, .y.y = -scale, .z.z = scale};
    to_pixels.origin = kw_sub((kw_vec3){d->canvas->width / 2.0, (down.low + down.high) / 2, 0},
                              kw_map_vector(&to_pixels, middle));
    return kw_compose(&to_pixels, &d->to_eye);
}

static uint32_t shade_facet(const void *context, const double *weights) {
    const facet *f = context;
    kw_vec3 normal = {0, 0, 0};
    double curvatures[2] = {0, 0};
    for (int k = 0; k < 3; k++) {
        normal = kw_add_scaled(normal, weights[k], f->normals[k]);
        curvatures[0] += weights[k] * f->curvatures[k][0];
        curvatures[1] += weights[k] * f->curvatures[k][1];
    }
    return shade(f->shading, normal, curvatures);
}

static bool draw_faces(void *context, const kw_placement *placement) {
    const drawing *d = context;
    kw_transform to_canvas = kw_compose(&d->to_canvas, &placement->transform);
    kw_transform to_eye = kw_compose(&d->to_eye, &placement->transform);
    double volume = kw_determinant(&to_eye), growth = cbrt(fabs(volume));
    /* Normals go by the transpose of the inverse. */
    kw_transform for_normals = {.x = kw_scale(1 / volume, kw_cross(to_eye.y, to_eye.z)),
                                .y = kw_scale(1 / volume, kw_cross(to_eye.z, to_eye.x)),
                                .z = kw_scale(1 / volume, kw_cross(to_eye.x, to_eye.y))};
    for (size_t i = 0; i < placement->part->faces.count; i++) {
        const kw_face_mesh *face = &d->scene->mesh->parts[placement->part->index].faces[i];
        for (size_t t = 0; t < face->triangle_count; t++) {
            kw_vec3 corners[3];
            facet f = {.shading = &d->shading};
            for (size_t k = 0; k < 3; k++) {
                const kw_mesh_vertex *v = &face->vertices[face->corners[3 * t + k]];
                corners[k] = kw_map_point(&to_canvas, v->point);
                f.normals[k] = kw_map_vector(&for_normals,
                                             (kw_vec3){v->normal[0], v->normal[1], v->normal[2]});
                f.curvatures[k][0] = v->curvatures[0] / growth;
                f.curvatures[k][1] = v->curvatures[1] / growth;
            }
            canvas_triangle(d->canvas, corners, shade_facet, &f);
        }
    }
    return true;
}

static void draw_item(const drawing *d, const scene_item *item, bool ringed,
                      kw_transform to_canvas) {
    const grade_style *style = &GRADE_STYLES[item->grade];
    double zoom = picture_zoom(d->options),
           width = style->width * (item->kind == ITEM_KNOT ? 0.7 : 1);
    /* On stripes a line is a hair, so that it does not cover the break that it marks. */
    width = zoom * (d->shading.style == STYLE_ZEBRA ? kw_min(width, 1) : width);
    /* Lifts it clear of the triangles that it lies on. */
    to_canvas.origin.z +=
        (1 + d->scene->mesh->tolerance * kw_length(to_canvas.x)) * (1 + width / 4);
    for (const stroke *line = item->strokes; line; line = line->next)
        for (size_t k = line->count > 1; k < line->count; k++)
            canvas_line(d->canvas, kw_map_point(&to_canvas, line->points[k ? k - 1 : 0]),
                        kw_map_point(&to_canvas, line->points[k]),
                        line->count > 1 ? width : 4 * width, style->colour);
    if (!ringed || !kw_is_finite(item->point))
        return;
    kw_vec3 centre = kw_map_point(&to_canvas, item->point);
    centre.z += 12 * zoom;
    canvas_ring(d->canvas, centre, 9 * zoom, 2 * zoom, style->colour);
}

static bool draw_items(void *context, const kw_placement *placement) {
    const drawing *d = context;
    kw_transform to_canvas = kw_compose(&d->to_canvas, &placement->transform);
    for (size_t i = d->first_item[placement->part->index]; i; i = d->next_item[i]) {
        const scene_item *item = &d->scene->items.items[i - 1];
        draw_item(d, item, i <= MOST_RINGS && GRADE_STYLES[item->grade].defect, to_canvas);
    }
    return true;
}

bool draw_model(canvas *c, const scene *s, const picture_options *options, kw_interval down,
                kw_transform *to_canvas) {
    const kw_model *model = s->audit->model;
    double turn = options->stripe_direction * KW_DEGREE;
    drawing d = {
        .canvas = c,
        .scene = s,
        .options = options,
        .shading = {options->style, options->stripes, {-sin(turn), cos(turn), 0}, s->scales},
        .to_eye = eye_frame(options),
        .seen = kw_box_empty(),
        .first_item = calloc(model->parts.count + s->items.count + 1, sizeof(size_t))};
    if (!d.first_item)
        return false;
    d.next_item = d.first_item + model->parts.count;
    for (size_t i = 1; i <= s->items.count; i++) {
        d.next_item[i] = d.first_item[s->items.items[i - 1].part];
        d.first_item[s->items.items[i - 1].part] = i;
    }
    kw_part_walk(kw_model_root(model), measure_part, &d);
    d.to_canvas = fitted(&d, down);
    kw_part_walk(kw_model_root(model), draw_faces, &d);
    if (options->lines)
        kw_part_walk(kw_model_root(model), draw_items, &d);
    if (to_canvas)
        *to_canvas = d.to_canvas;
    free(d.first_item);
    return true;
}
