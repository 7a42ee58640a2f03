/* Wavefront OBJ: an object for each placed part, with welded points, and a smoothing group for each
 * face so that edges stay sharp. */
#include "io/mesh/layout.h"
#include "io/mesh/writers.h"
#include "io/table/escape.h"

typedef struct obj {
    kw_output *out;
    int64_t objects, groups;
} obj;

static void begin_object(obj *file, const kw_placed_face *face) {
    const kw_part *part = face->placement->part;
    const char *name = part->label.name && *part->label.name ? part->label.name : "part";
    kw_put(file->out, "o ");
    while (*name) {
        uint32_t c = kw_next_character(&name);
        kw_put_character(file->out,
                         c == ' ' || c == '#' || c == '\\' || kw_is_control(c) ? '_' : c);
    }
    kw_put_char(file->out, '.');
    kw_put_integer(file->out, ++file->objects);
    const kw_layout_part *known = &face->layout->parts[part->index];
    for (size_t i = 0; i < known->points.count; i++) {
        kw_put(file->out, "\nv ");
        kw_put_coordinates(file->out, kw_placed_point(face, known->points.items[i].point));
    }
    kw_put_char(file->out, '\n');
}

static void put_face(void *context, const kw_placed_face *face) {
    obj *file = context;
    if (face->first_of_part)
        begin_object(file, face);
    kw_put(file->out, "s ");
    kw_put_integer(file->out, ++file->groups);
    for (size_t t = 0; t < face->mesh->triangle_count; t++) {
        kw_put(file->out, "\nf");
        for (size_t c = 0; c < 3; c++) {
            uint64_t point = face->first_point + face->known->welded[kw_placed_corner(face, t, c)];
            kw_put_char(file->out, ' ');
            kw_put_integer(file->out, (int64_t)point + 1);
        }
    }
    kw_put_char(file->out, '\n');
}

void kw_write_obj(const kw_target *target, const kw_mesh *mesh) {
    kw_layout layout;
    if (kw_layout_open(&layout, target, mesh, KW_HOLDS_NAMES | KW_HOLDS_DOUBLES) &&
        kw_layout_weld(&layout, false)) {
        kw_put_format(target->out, "# Knotwise; unit: %s\n", target->unit->name);
        kw_layout_visit(&layout, put_face, &(obj){.out = target->out});
    }
    kw_layout_free(&layout);
}
