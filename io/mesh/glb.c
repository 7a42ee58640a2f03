/* Binary glTF 2.0. A part's triangles are stored once, as a primitive for each colour, and every
 * placement is a node. glTF counts in metres and has y up, so the top node turns z to y. */
#include "geom/base/box.h"
#include "geom/base/lookup.h"
#include "io/mesh/layout.h"
#include "io/mesh/writers.h"
#include "io/output/binary.h"
#include "io/table/json.h"

enum { VERTEX_SIZE = 24, INDEX_SIZE = 4, HEADER_SIZE = 12, CHUNK_HEADER_SIZE = 8 };
static const double METRE = 1000;
/* Axes whose cosine is below this are square enough to be one node's matrix. */
static const double SQUARE_COSINE = 1e-9;

typedef struct piece {
    const float *colour;
    const kw_face_mesh *mesh;
} piece;

/* One of the document's arrays, as text. */
typedef struct array {
    kw_output text;
    size_t count;
} array;

typedef struct glb {
    kw_layout layout;
    kw_output vertices, indices;
    array accessors, materials, meshes, nodes;
    /* The colour of each, or NULL. Primitive i uses accessors 3 i, 3 i + 1 and 3 i + 2. */
    KW_LIST(const float *) primitives;
    size_t *first_primitives; /* for each part, and one more */
    kw_lookup material_of, mesh_of;
    KW_LIST(size_t) children; /* a stack of nodes that wait for their parents */
    bool failed;
} glb;

static kw_output *next_item(array *list) {
    kw_put(&list->text, list->count++ ? "," : "");
    return &list->text;
}

static void put_numbers(kw_output *out, const char *key, const double *values, size_t count) {
    kw_put_format(out, "\"%s\":", key);
    for (size_t i = 0; i < count; i++) {
        kw_put_char(out, i ? ',' : '[');
        kw_put_real(out, values[i]);
    }
    kw_put_char(out, ']');
}

static void put_name(kw_output *out, const char *name) {
    if (!name || !*name)
        return;
    kw_put(out, ",\"name\":");
    kw_json json = kw_json_start(out, 0);
    kw_json_text(&json, NULL, name);
}

static int compare_pieces(const void *first, const void *second) {
    const piece *a = first, *b = second;
    int order = kw_compare_colours(a->colour, b->colour);
    return order ? order : KW_COMPARE(a->mesh, b->mesh);
}

/* Normals must have unit length, so an apex borrows that of the triangles around it. */
static void store_vertices(glb *file, const kw_face_mesh *mesh, kw_box *box) {
    kw_vec3 *around = calloc(mesh->vertex_count, sizeof *around);
    file->failed |= !around;
    for (size_t t = 0; around && t < mesh->triangle_count; t++) {
        const uint32_t *at = mesh->corners + 3 * t;
        kw_vec3 a = mesh->vertices[at[0]].point;
        kw_vec3 area = kw_cross(kw_sub(mesh->vertices[at[1]].point, a),
                                kw_sub(mesh->vertices[at[2]].point, a));
        for (int c = 0; c < 3; c++)
            around[at[c]] = kw_add(around[at[c]], area);
    }
    for (size_t i = 0; around && i < mesh->vertex_count; i++) {
        const kw_mesh_vertex *vertex = &mesh->vertices[i];
        kw_vec3 normal = {vertex->normal[0], vertex->normal[1], vertex->normal[2]};
        if (!(kw_length(normal) > 0))
            normal = kw_length(around[i]) > 0 ? around[i] : (kw_vec3){0, 0, 1};
        kw_vec3 point = {vertex->point.x / METRE, vertex->point.y / METRE, vertex->point.z / METRE};
        *box = kw_box_with(*box, point);
        kw_put_floats(&file->vertices, point);
        kw_put_floats(&file->vertices, kw_unit(normal));
    }
    free(around);
}

static void put_bound(kw_output *out, const char *key, kw_vec3 a) {
    /* These must equal the stored numbers, and GCC 12 vectorises the rounding away if it can. */
    volatile float stored[] = {(float)a.x, (float)a.y, (float)a.z};
    kw_put_char(out, ',');
    put_numbers(out, key, (double[]){stored[0], stored[1], stored[2]}, 3);
}

static void store_primitive(glb *file, const piece *pieces, size_t count) {
    size_t vertex_offset = file->vertices.size, index_offset = file->indices.size, vertices = 0;
    kw_box box = kw_box_empty();
    for (size_t i = 0; i < count; i++) {
        store_vertices(file, pieces[i].mesh, &box);
        for (size_t c = 0; c < 3 * pieces[i].mesh->triangle_count; c++)
            kw_put_little(&file->indices, vertices + pieces[i].mesh->corners[c], INDEX_SIZE);
        vertices += pieces[i].mesh->vertex_count;
    }
#define VECTORS                                                                                    \
    "{\"bufferView\":0,\"componentType\":5126,\"type\":\"VEC3\",\"byteOffset\":%zu,\"count\":%zu"
    kw_put_format(next_item(&file->accessors), VECTORS, vertex_offset, vertices);
    put_bound(&file->accessors.text, "min", box.low);
    put_bound(&file->accessors.text, "max", box.high);
    kw_put_char(&file->accessors.text, '}');
    kw_put_format(next_item(&file->accessors), VECTORS "}", vertex_offset + VERTEX_SIZE / 2,
                  vertices);
    kw_put_format(next_item(&file->accessors),
                  "{\"bufferView\":1,\"componentType\":5125,\"type\":\"SCALAR\","
                  "\"byteOffset\":%zu,\"count\":%zu}",
                  index_offset, (file->indices.size - index_offset) / INDEX_SIZE);
}

static void store_part(glb *file, const kw_part *part) {
    KW_LIST(piece) pieces = {0};
    for (size_t f = 0; part->placements && f < part->faces.count; f++) {
        piece next = {file->layout.parts[part->index].faces[f].colour,
                      &file->layout.mesh->parts[part->index].faces[f]};
        file->failed |= next.mesh->triangle_count && !KW_PUSH(&pieces, next);
    }
    kw_sort(pieces.items, pieces.count, sizeof(piece), compare_pieces);
    for (size_t first = 0, end = 0; first < pieces.count; first = end) {
        const float *colour = pieces.items[first].colour;
        while (end < pieces.count && kw_compare_colours(pieces.items[end].colour, colour) == 0)
            end++;
        store_primitive(file, pieces.items + first, end - first);
        file->failed |= !KW_PUSH(&file->primitives, colour);
    }
    file->first_primitives[part->index + 1] = file->primitives.count;
    free(pieces.items);
}

static double linear_light(double srgb) {
    srgb = kw_clamp(srgb, (kw_interval){0, 1});
    double linear = srgb <= 0.04045 ? srgb / 12.92 : pow((srgb + 0.055) / 1.055, 2.4);
    return round(linear * 1e6) / 1e6;
}

static size_t material_for(glb *file, const float *colour) {
    colour = colour ? colour : kw_plain_colour();
    size_t *known = kw_lookup_at(&file->material_of, colour, 3 * sizeof *colour);
    file->failed |= !known;
    if (known && !*known) {
        kw_output *out = next_item(&file->materials);
        kw_put(out, "{\"doubleSided\":true,\"pbrMetallicRoughness\":{\"metallicFactor\":0,"
                    "\"roughnessFactor\":0.5,");
        put_numbers(out, "baseColorFactor",
                    (double[]){linear_light(colour[0]), linear_light(colour[1]),
                               linear_light(colour[2]), 1},
                    4);
        kw_put(out, "}}");
        *known = file->materials.count;
    }
    return known ? *known - 1 : 0;
}

/* The mesh's index plus one; 0 if the part has no triangles. */
static size_t mesh_for(glb *file, const kw_part *part, const float *inherited) {
    size_t first = file->first_primitives[part->index],
           end = file->first_primitives[part->index + 1];
    if (first == end || !file->primitives.items)
        return 0;
    const float *leading = file->primitives.items[first];
    size_t key[] = {part->index, material_for(file, leading ? leading : inherited)};
    size_t *known = kw_lookup_at(&file->mesh_of, key, sizeof key);
    file->failed |= !known;
    if (known && !*known) {
        kw_output *out = next_item(&file->meshes);
        kw_put(out, "{\"primitives\":[");
        for (size_t i = first; i < end; i++)
            kw_put_format(out,
                          "%s{\"attributes\":{\"POSITION\":%zu,\"NORMAL\":%zu},\"indices\":%zu,"
                          "\"material\":%zu}",
                          i > first ? "," : "", 3 * i, 3 * i + 1, 3 * i + 2,
                          i > first ? material_for(file, file->primitives.items[i]) : key[1]);
        kw_put_char(out, ']');
        put_name(out, part->label.name);
        kw_put_char(out, '}');
        *known = file->meshes.count;
    }
    return known ? *known : 0;
}

/* Its children are those on the stack from `first_child` up, and it takes their place there. */
static void add_node(glb *file, const kw_transform *by, size_t mesh, size_t first_child,
                     const char *name) {
    kw_output *out = next_item(&file->nodes);
    kw_put_char(out, '{');
    if (kw_is_identity(by))
        put_numbers(out, "translation", (double[]){0, 0, 0}, 3);
    else
        put_numbers(out, "matrix",
                    (double[]){by->x.x, by->x.y, by->x.z, 0, by->y.x, by->y.y, by->y.z, 0, by->z.x,
                               by->z.y, by->z.z, 0, by->origin.x / METRE, by->origin.y / METRE,
                               by->origin.z / METRE, 1},
                    16);
    if (mesh)
        kw_put_format(out, ",\"mesh\":%zu", mesh - 1);
    for (size_t i = first_child; i < file->children.count; i++)
        kw_put_format(out, "%s%zu%s", i == first_child ? ",\"children\":[" : ",",
                      file->children.items[i], i + 1 == file->children.count ? "]" : "");
    put_name(out, name);
    kw_put_char(out, '}');
    file->children.count = first_child;
    file->failed |= !KW_PUSH(&file->children, file->nodes.count - 1);
}

/* A node cannot shear, but any transform is a rotation followed by one with square axes. Jacobi
 * rotations leave the second in *by, and return the first. */
static kw_transform take_out_shear(kw_transform *by) {
    kw_transform turn = kw_identity();
    kw_vec3 *axes[2][3] = {{&by->x, &by->y, &by->z}, {&turn.x, &turn.y, &turn.z}};
    for (int step = 0; step < 60; step++) {
        int i = step % 3, j = (i + 1) % 3;
        kw_vec3 a = *axes[0][i], b = *axes[0][j];
        if (fabs(kw_dot(a, b)) <= SQUARE_COSINE * kw_length(a) * kw_length(b))
            continue;
        double angle = atan(2 * kw_dot(a, b) / (kw_dot(a, a) - kw_dot(b, b))) / 2;
        for (int m = 0; m < 2; m++) {
            kw_vec3 first = *axes[m][i], second = *axes[m][j];
            *axes[m][i] = kw_combine(cos(angle), first, sin(angle), second);
            *axes[m][j] = kw_combine(-sin(angle), first, cos(angle), second);
        }
    }
    kw_invert(&turn, &turn);
    return turn;
}

static void add_placement(glb *file, const kw_placement *here) {
    const kw_part *part = here->part;
    size_t first_child = file->children.count;
    for (size_t i = 0; i < part->instances.count && !file->failed; i++) {
        const kw_instance *instance = &part->instances.items[i];
        add_placement(
            file, &(kw_placement){.part = instance->part, .instance = instance, .parent = here});
    }
    size_t mesh = mesh_for(file, part, kw_inherited_colour(here));
    if (!mesh && file->children.count == first_child)
        return;
    const char *name = here->instance ? here->instance->label.name : NULL;
    kw_transform by =
        here->instance ? here->instance->transform : (kw_transform){.x.x = 1, .y.z = -1, .z.y = 1};
    kw_transform turn = take_out_shear(&by);
    if (!kw_is_identity(&turn)) {
        add_node(file, &turn, mesh, first_child, NULL);
        mesh = 0;
    }
    add_node(file, &by, mesh, first_child, name && *name ? name : part->label.name);
}

static void put_document(glb *file, kw_output *json) {
    const struct {
        const char *key;
        array *list;
    } arrays[] = {{"nodes", &file->nodes},
                  {"meshes", &file->meshes},
                  {"materials", &file->materials},
                  {"accessors", &file->accessors}};
    kw_put_format(json,
                  "{\"asset\":{\"version\":\"2.0\",\"generator\":\"Knotwise\"},\"scene\":0,"
                  "\"scenes\":[{\"nodes\":[%zu]}]",
                  file->nodes.count - 1);
    for (size_t i = 0; i < KW_COUNT_OF(arrays); i++) {
        kw_put_format(json, ",\"%s\":[", arrays[i].key);
        kw_put_bytes(json, arrays[i].list->text.bytes, arrays[i].list->text.size);
        kw_put_char(json, ']');
        file->failed |= kw_output_failed(&arrays[i].list->text);
        kw_output_discard(&arrays[i].list->text);
    }
    size_t vertices = file->vertices.size, indices = file->indices.size;
    kw_put_format(json,
                  ",\"bufferViews\":[{\"buffer\":0,\"byteLength\":%zu,\"byteStride\":%d,"
                  "\"target\":34962},{\"buffer\":0,\"byteOffset\":%zu,\"byteLength\":%zu,"
                  "\"target\":34963}],\"buffers\":[{\"byteLength\":%zu}]}",
                  vertices, VERTEX_SIZE, vertices, indices, vertices + indices);
    kw_put_bytes(json, "   ", -json->size % 4);
}

static void put_chunks(const glb *file, const kw_output *json) {
    const kw_target *target = file->layout.target;
    uint64_t binary = (uint64_t)file->vertices.size + file->indices.size;
    uint64_t total = HEADER_SIZE + 2 * CHUNK_HEADER_SIZE + json->size + binary;
    if (total > UINT32_MAX)
        kw_output_fail(target->out, KW_ERROR_LIMIT, "%s: the mesh passes glTF's limit of 4 GB",
                       target->name);
    kw_put(target->out, "glTF");
    kw_put_little(target->out, 2, 4);
    kw_put_little(target->out, total, 4);
    kw_put_little(target->out, json->size, 4);
    kw_put(target->out, "JSON");
    kw_put_bytes(target->out, json->bytes, json->size);
    kw_put_little(target->out, binary, 4);
    kw_put_bytes(target->out, "BIN", 4);
    kw_put_bytes(target->out, file->vertices.bytes, file->vertices.size);
    kw_put_bytes(target->out, file->indices.bytes, file->indices.size);
}

void kw_write_glb(const kw_target *target, const kw_mesh *mesh) {
    const kw_model *model = mesh->model;
    glb file = {0};
    kw_output json;
    kw_output *streams[] = {&json,
                            &file.vertices,
                            &file.indices,
                            &file.nodes.text,
                            &file.meshes.text,
                            &file.materials.text,
                            &file.accessors.text};
    for (size_t i = 0; i < KW_COUNT_OF(streams); i++)
        kw_output_to_memory(streams[i]);
    if (kw_layout_open(&file.layout, target, mesh,
                       KW_HOLDS_COLOURS | KW_HOLDS_NAMES | KW_HOLDS_INSTANCES)) {
        file.first_primitives = KW_NEW(&file.layout.arena, size_t, model->parts.count + 1);
        file.failed = !file.first_primitives;
        for (size_t i = 0; i < model->parts.count && !file.failed; i++)
            store_part(&file, model->parts.items[i]);
        if (!file.failed)
            add_placement(&file, &(kw_placement){.part = kw_model_root(model)});
        put_document(&file, &json);
        for (size_t i = 0; i < KW_COUNT_OF(streams); i++)
            file.failed |= kw_output_failed(streams[i]);
        if (file.failed)
            kw_output_fail(target->out, KW_ERROR_MEMORY, "out of memory");
        else
            put_chunks(&file, &json);
    }
    for (size_t i = 0; i < KW_COUNT_OF(streams); i++)
        kw_output_discard(streams[i]);
    free(file.primitives.items);
    free(file.children.items);
    kw_lookup_free(&file.material_of);
    kw_lookup_free(&file.mesh_of);
    kw_layout_free(&file.layout);
}
