/* Stanford PLY, with welded points and a colour for each triangle. */
#include "io/mesh/layout.h"
#include "io/mesh/writers.h"
#include "io/output/binary.h"

#include <inttypes.h>

static void put_points(void *context, const kw_placed_face *face) {
    kw_output *out = context;
    const kw_layout_part *known = &face->layout->parts[face->placement->part->index];
    for (size_t i = 0; face->first_of_part && i < known->points.count; i++) {
        kw_vec3 point = kw_placed_point(face, known->points.items[i]);
        if (face->layout->target->options.ascii) {
            kw_put_coordinates(out, point);
            kw_put_char(out, '\n');
        } else {
            kw_put_little(out, kw_double_bits(point.x), 8);
            kw_put_little(out, kw_double_bits(point.y), 8);
            kw_put_little(out, kw_double_bits(point.z), 8);
        }
    }
}

static void put_triangles(void *context, const kw_placed_face *face) {
    kw_output *out = context;
    bool ascii = face->layout->target->options.ascii;
    size_t count = face->layout->coloured ? 7 : 4;
    uint64_t row[7] = {3};
    for (size_t c = 0; c < 3; c++)
        row[4 + c] =
            (uint64_t)lroundf(255 * (face->colour ? face->colour : kw_plain_colour())[c]) & 255;
    for (size_t t = 0; t < face->mesh->triangle_count; t++) {
        for (size_t c = 0; c < 3; c++)
            row[1 + c] = face->first_point + face->known->welded[kw_placed_corner(face, t, c)];
        for (size_t i = 0; i < count && !ascii; i++)
            kw_put_little(out, row[i], i >= 1 && i <= 3 ? 4 : 1);
        for (size_t i = 0; i < count && ascii; i++) {
            kw_put_integer(out, (int64_t)row[i]);
            kw_put_char(out, i + 1 < count ? ' ' : '\n');
        }
    }
}

void kw_write_ply(const kw_target *target, const kw_mesh *mesh) {
    kw_layout layout;
    if (kw_layout_open(&layout, target, mesh, KW_HOLDS_COLOURS | KW_HOLDS_DOUBLES) &&
        kw_layout_weld(&layout)) {
        kw_put_format(target->out,
                      "ply\nformat %s 1.0\ncomment Knotwise; unit: %s\n"
                      "element vertex %" PRIu64 "\n"
                      "property double x\nproperty double y\nproperty double z\n"
                      "element face %" PRIu64 "\nproperty list uint8 int32 vertex_indices\n",
                      target->options.ascii ? "ascii" : "binary_little_endian", target->unit->name,
                      layout.point_count, layout.triangle_count);
        if (layout.coloured)
            kw_put(target->out, "property uint8 red\nproperty uint8 green\nproperty uint8 blue\n");
        kw_put(target->out, "end_header\n");
        kw_layout_visit(&layout, put_points, target->out);
        kw_layout_visit(&layout, put_triangles, target->out);
    }
    kw_layout_free(&layout);
}
