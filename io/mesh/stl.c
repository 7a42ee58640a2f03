#include "io/mesh/layout.h"
#include "io/mesh/writers.h"
#include "io/output/binary.h"

typedef struct stl {
    kw_output *out; /* NULL while counting */
    bool ascii;
    uint64_t count;
} stl;

static void put_facet(const stl *file, const kw_vec3 corners[3]) {
    kw_vec3 normal =
        kw_unit(kw_cross(kw_sub(corners[1], corners[0]), kw_sub(corners[2], corners[0])));
    if (!file->ascii) {
        kw_put_floats(file->out, normal);
        for (int i = 0; i < 3; i++)
            kw_put_floats(file->out, corners[i]);
        kw_put_little(file->out, 0, 2);
        return;
    }
    kw_put(file->out, "facet normal ");
    kw_put_coordinates(file->out, normal);
    kw_put(file->out, "\n outer loop");
    for (int i = 0; i < 3; i++) {
        kw_put(file->out, "\n  vertex ");
        kw_put_coordinates(file->out, corners[i]);
    }
    kw_put(file->out, "\n endloop\nendfacet\n");
}

static bool same_when_stored(const stl *file, kw_vec3 a, kw_vec3 b) {
    if (file->ascii)
        return a.x == b.x && a.y == b.y && a.z == b.z;
    return (float)a.x == (float)b.x && (float)a.y == (float)b.y && (float)a.z == (float)b.z;
}

/* A triangle that rounding collapses is left out; its two other edges then meet each other. */
static void put_facets(void *context, const kw_placed_face *face) {
    stl *file = context;
    for (size_t t = 0; t < face->mesh->triangle_count; t++) {
        kw_vec3 at[3];
        for (size_t c = 0; c < 3; c++)
            at[c] = kw_placed_point(face, face->mesh->vertices[kw_placed_corner(face, t, c)].point);
        if (same_when_stored(file, at[0], at[1]) || same_when_stored(file, at[1], at[2]) ||
            same_when_stored(file, at[2], at[0]))
            continue;
        file->count++;
        if (file->out)
            put_facet(file, at);
    }
}

static void put_binary_header(const kw_layout *layout) {
    stl counter = {0};
    kw_layout_visit(layout, put_facets, &counter);
    char header[80] = {0};
    kw_print(header, sizeof header, "Knotwise binary STL; UNITS=%s", layout->target->unit->name);
    kw_put_bytes(layout->target->out, header, sizeof header);
    kw_put_little(layout->target->out, counter.count, 4);
}

void kw_write_stl(const kw_target *target, const kw_mesh *mesh) {
    stl file = {target->out, target->options.ascii, 0};
    kw_layout layout;
    if (kw_layout_open(&layout, target, mesh, file.ascii ? KW_HOLDS_DOUBLES : 0)) {
        if (file.ascii)
            kw_put(file.out, "solid model\n");
        else
            put_binary_header(&layout);
        kw_layout_visit(&layout, put_facets, &file);
        if (file.ascii)
            kw_put(file.out, "endsolid model\n");
    }
    kw_layout_free(&layout);
}
