/* A VTK XML unstructured grid (.vtu), written as it goes. Arrays are binary in base64, so numbers
 * keep every bit, NaN included.
 *
 *     kw_vtk_begin, then for each section kw_vtk_section and its arrays, then kw_vtk_end
 *
 * "Points" holds one array of three components. "Cells" holds "connectivity", "offsets" (where each
 * cell's points end) and "types". "PointData" and "CellData" hold any fields. */
#ifndef KW_IO_MESH_VTK_H
#define KW_IO_MESH_VTK_H

#include "io/output/base64.h"

typedef enum kw_vtk_type { KW_VTK_UINT8, KW_VTK_INT64, KW_VTK_FLOAT32, KW_VTK_FLOAT64 } kw_vtk_type;

/* Values for "types". */
enum {
    KW_VTK_VERTEX = 1,
    KW_VTK_LINE = 3,
    KW_VTK_TRIANGLE = 5,
    KW_VTK_QUAD = 9,
    KW_VTK_HEXAHEDRON = 12
};

typedef struct kw_vtk {
    kw_output *out;
    const char *section;
    kw_vtk_type type;
    bool in_array;
    kw_base64 encoder;
} kw_vtk;

kw_vtk kw_vtk_begin(kw_output *out, uint64_t point_count, uint64_t cell_count);
void kw_vtk_section(kw_vtk *vtk, const char *name);

/* Exactly components * count values follow. The name needs no escaping. */
void kw_vtk_array(kw_vtk *vtk, const char *name, kw_vtk_type type, int components, uint64_t count);
void kw_vtk_integer(kw_vtk *vtk, int64_t value);
void kw_vtk_real(kw_vtk *vtk, double value);
void kw_vtk_vector(kw_vtk *vtk, kw_vec3 value);

void kw_vtk_end(kw_vtk *vtk);

#endif
