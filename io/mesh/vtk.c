#include "io/mesh/vtk.h"

#include "io/output/binary.h"

#include <inttypes.h>

static const struct {
    const char *name;
    size_t size;
} TYPES[] = {{"UInt8", 1}, {"Int64", 8}, {"Float32", 4}, {"Float64", 8}};

static void encode(kw_vtk *vtk, uint64_t bits, size_t size) {
    for (; size > 0; size--, bits >>= 8)
        kw_base64_put(&vtk->encoder, (uint8_t)bits);
}

static void end_array(kw_vtk *vtk) {
    kw_base64_flush(&vtk->encoder);
    if (vtk->in_array)
        kw_put(vtk->out, "\n</DataArray>\n");
    vtk->in_array = false;
}

kw_vtk kw_vtk_begin(kw_output *out, uint64_t point_count, uint64_t cell_count) {
    kw_put_format(out,
                  "<?xml version=\"1.0\"?>\n"
                  "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\" "
                  "header_type=\"UInt64\">\n<UnstructuredGrid>\n"
                  "<Piece NumberOfPoints=\"%" PRIu64 "\" NumberOfCells=\"%" PRIu64 "\">\n",
                  point_count, cell_count);
    return (kw_vtk){.out = out, .encoder.out = out};
}

void kw_vtk_section(kw_vtk *vtk, const char *name) {
    end_array(vtk);
    if (vtk->section)
        kw_put_format(vtk->out, "</%s>\n", vtk->section);
    vtk->section = name;
    if (name)
        kw_put_format(vtk->out, "<%s>\n", name);
}

void kw_vtk_array(kw_vtk *vtk, const char *name, kw_vtk_type type, int components, uint64_t count) {
    end_array(vtk);
    kw_put_format(vtk->out, "<DataArray type=\"%s\" Name=\"%s\"", TYPES[type].name, name);
    if (components > 1)
        kw_put_format(vtk->out, " NumberOfComponents=\"%d\"", components);
    kw_put(vtk->out, " format=\"binary\">\n");
    vtk->type = type;
    vtk->in_array = true;
    encode(vtk, count * (uint64_t)components * TYPES[type].size, 8);
}

void kw_vtk_integer(kw_vtk *vtk, int64_t value) {
    encode(vtk, (uint64_t)value, TYPES[vtk->type].size);
}

void kw_vtk_real(kw_vtk *vtk, double value) {
    encode(vtk, vtk->type == KW_VTK_FLOAT32 ? kw_float_bits((float)value) : kw_double_bits(value),
           TYPES[vtk->type].size);
}

void kw_vtk_vector(kw_vtk *vtk, kw_vec3 value) {
    kw_vtk_real(vtk, value.x);
    kw_vtk_real(vtk, value.y);
    kw_vtk_real(vtk, value.z);
}

void kw_vtk_end(kw_vtk *vtk) {
    kw_vtk_section(vtk, NULL);
    kw_put(vtk->out, "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
}
