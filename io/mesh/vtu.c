/* A mesh as a VTK grid. Each face keeps its own points, since normals and curvatures jump at its
 * edges. */
#include "io/mesh/layout.h"
#include "io/mesh/vtk.h"
#include "io/mesh/writers.h"

typedef enum curvature_kind { LARGER, SMALLER, MEAN, GAUSSIAN } curvature_kind;

typedef struct curvature_field {
    kw_vtk *vtk;
    curvature_kind kind;
} curvature_field;

static void put_points(void *vtk, const kw_placed_face *face) {
    for (size_t i = 0; i < face->mesh->vertex_count; i++)
        kw_vtk_vector(vtk, kw_placed_point(face, face->mesh->vertices[i].point));
}

static void put_normals(void *vtk, const kw_placed_face *face) {
    const kw_transform *by = &face->placement->transform;
    kw_transform cofactors = {
        .x = kw_cross(by->y, by->z), .y = kw_cross(by->z, by->x), .z = kw_cross(by->x, by->y)};
    for (size_t i = 0; i < face->mesh->vertex_count; i++) {
        const float *n = face->mesh->vertices[i].normal;
        kw_vec3 normal = kw_unit(kw_map_vector(&cofactors, (kw_vec3){n[0], n[1], n[2]}));
        kw_vtk_vector(vtk, kw_scale(face->mirrored ? -1 : 1, normal));
    }
}

/* Under a placement that stretches, the part's curvatures say nothing. */
static void put_curvatures(void *context, const kw_placed_face *face) {
    const curvature_field *field = context;
    double scale = kw_uniform_scale(&face->placement->transform);
    double factor = scale > 0 ? face->layout->target->unit->mm / scale : NAN;
    for (size_t i = 0; i < face->mesh->vertex_count; i++) {
        double a = factor * face->mesh->vertices[i].curvatures[0];
        double b = factor * face->mesh->vertices[i].curvatures[1];
        double values[] = {[LARGER] = a, [SMALLER] = b, [MEAN] = (a + b) / 2, [GAUSSIAN] = a * b};
        kw_vtk_real(field->vtk, values[field->kind]);
    }
}

static void put_corners(void *vtk, const kw_placed_face *face) {
    for (size_t t = 0; t < face->mesh->triangle_count; t++)
        for (size_t c = 0; c < 3; c++)
            kw_vtk_integer(vtk, (int64_t)(face->first_vertex + kw_placed_corner(face, t, c)));
}

static void put_face_ids(void *vtk, const kw_placed_face *face) {
    for (size_t t = 0; t < face->mesh->triangle_count; t++)
        kw_vtk_integer(vtk, face->face->id);
}

static void put_cells(kw_vtk *vtk, const kw_layout *layout) {
    uint64_t count = layout->triangle_count;
    kw_vtk_section(vtk, "Cells");
    kw_vtk_array(vtk, "connectivity", KW_VTK_INT64, 1, 3 * count);
    kw_layout_visit(layout, put_corners, vtk);
    kw_vtk_array(vtk, "offsets", KW_VTK_INT64, 1, count);
    for (uint64_t t = 1; t <= count; t++)
        kw_vtk_integer(vtk, (int64_t)(3 * t));
    kw_vtk_array(vtk, "types", KW_VTK_UINT8, 1, count);
    for (uint64_t t = 0; t < count; t++)
        kw_vtk_integer(vtk, KW_VTK_TRIANGLE);
    kw_vtk_section(vtk, "CellData");
    kw_vtk_array(vtk, "face_id", KW_VTK_INT64, 1, count);
    kw_layout_visit(layout, put_face_ids, vtk);
}

void kw_write_vtu(const kw_target *target, const kw_mesh *mesh) {
    static const char *const CURVATURES[] = {"k1", "k2", "mean", "gaussian"};
    kw_layout layout;
    if (kw_layout_open(&layout, target, mesh, KW_HOLDS_DOUBLES)) {
        kw_vtk vtk = kw_vtk_begin(target->out, layout.vertex_count, layout.triangle_count);
        kw_vtk_section(&vtk, "Points");
        kw_vtk_array(&vtk, "points", KW_VTK_FLOAT64, 3, layout.vertex_count);
        kw_layout_visit(&layout, put_points, &vtk);
        put_cells(&vtk, &layout);
        kw_vtk_section(&vtk, "PointData");
        kw_vtk_array(&vtk, "normal", KW_VTK_FLOAT32, 3, layout.vertex_count);
        kw_layout_visit(&layout, put_normals, &vtk);
        for (curvature_kind kind = LARGER; kind <= GAUSSIAN; kind++) {
            kw_vtk_array(&vtk, CURVATURES[kind], KW_VTK_FLOAT32, 1, layout.vertex_count);
            kw_layout_visit(&layout, put_curvatures, &(curvature_field){&vtk, kind});
        }
        kw_vtk_end(&vtk);
    }
    kw_layout_free(&layout);
}
