/* Stanford PLY, with welded points. Colours are on the points, as many readers take no others. */
#include "io/mesh/layout.h"
#include "io/mesh/writers.h"
#include "io/output/binary.h"

#include <inttypes.h>

/* As text, a space goes before it. */
static void put_number(const kw_placed_face *face, uint64_t value, size_t size) {
    const kw_target *target = face->layout->target;
    if (target->options.ascii) {
        kw_put_char(target->out, ' ');
        kw_put_integer(target->out, (int64_t)value);
    } else {
        kw_put_little(target->out, value, size);
    }
}

static void put_points(void *context, const kw_placed_face *face) {
    kw_output *out = context;
    bool ascii = face->layout->target->options.ascii;
    const kw_layout_part *known = &face->layout->parts[face->placement->part->index];
    const float *inherited = face->first_of_part ? kw_inherited_colour(face->placement) : NULL;
    for (size_t i = 0; face->first_of_part && i < known->points.count; i++) {
        kw_vec3 point = kw_placed_point(face, known->points.items[i].point);
        if (ascii) {
            kw_put_coordinates(out, point);
        } else {
            kw_put_little(out, kw_double_bits(point.x), 8);
            kw_put_little(out, kw_double_bits(point.y), 8);
            kw_put_little(out, kw_double_bits(point.z), 8);
        }
        const float *colour = known->points.items[i].colour;
        colour = colour ? colour : inherited ? inherited : kw_plain_colour();
        for (int c = 0; c < 3 && face->layout->coloured; c++)
            put_number(face, (uint64_t)lroundf(255 * colour[c]) & 255, 1);
        kw_put_bytes(out, "\n", ascii);
    }
}

static void put_triangles(void *context, const kw_placed_face *face) {
    kw_output *out = context;
    bool ascii = face->layout->target->options.ascii;
    for (size_t t = 0; t < face->mesh->triangle_count; t++) {
        kw_put_char(out, ascii ? '3' : 3);
        for (size_t c = 0; c < 3; c++)
            put_number(face, face->first_point + face->known->welded[kw_placed_corner(face, t, c)],
                       4);
        kw_put_bytes(out, "\n", ascii);
    }
}

void kw_write_ply(const kw_target *target, const kw_mesh *mesh) {
    kw_layout layout;
    if (kw_layout_open(&layout, target, mesh, KW_HOLDS_COLOURS | KW_HOLDS_DOUBLES) &&
        kw_layout_weld(&layout, true)) {
        kw_put_format(
            target->out,
            "ply\nformat %s 1.0\ncomment Knotwise; unit: %s\n"
            "element vertex %" PRIu64 "\n"
            "property double x\nproperty double y\nproperty double z\n%s"
            "element face %" PRIu64 "\nproperty list uint8 int32 vertex_indices\nend_header\n",
            target->options.ascii ? "ascii" : "binary_little_endian", target->unit->name,
            layout.point_count,
            layout.coloured ? "property uint8 red\nproperty uint8 green\nproperty uint8 blue\n"
                            : "",
            layout.triangle_count);
        kw_layout_visit(&layout, put_points, target->out);
        kw_layout_visit(&layout, put_triangles, target->out);
    }
    kw_layout_free(&layout);
}
