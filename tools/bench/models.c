/* Each model keeps the size of its details and spreads out as it grows, so that ten times the size
 * is ten times the work. */
#include "tools/bench/models.h"

#include "tools/bench/bench.h"
#include "tools/bench/step.h"

static int side_for(int count) {
    return (int)ceil(sqrt(count));
}

static kw_vec3 on_waves(double x, double y) {
    return (kw_vec3){x, y, sin(x / 10) * cos(y / 13)};
}

/* The n-th place of a square grid in the plane. */
static kw_vec3 on_grid(int n, int side, double pitch) {
    div_t place = div(n, side);
    return (kw_vec3){pitch * place.rem, pitch * place.quot, 0};
}

static bench_product plate(bench_step *s, bench_ids *bounds) {
    bench_ids faces = {0};
    bench_push(&faces, bench_face(s, bounds, bench_instance(s, "PLANE('',#%d)", s->origin)));
    return bench_sheet(s, &faces);
}

/* From the origin, with `pieces` edges on each side. */
static int square(bench_step *s, double width, int pieces) {
    kw_vec3 *corners = calloc(4 * (size_t)pieces, sizeof *corners);
    bench_require(corners, NULL);
    for (int i = 0; i < pieces; i++) {
        double along = width * i / pieces;
        corners[i] = (kw_vec3){along, 0, 0};
        corners[pieces + i] = (kw_vec3){width, along, 0};
        corners[2 * pieces + i] = (kw_vec3){width - along, width, 0};
        corners[3 * pieces + i] = (kw_vec3){0, width - along, 0};
    }
    int bound = bench_polygon(s, corners, 4 * pieces);
    free(corners);
    return bound;
}

/* A coil. */
static void write_curve(bench_step *s, int size) {
    const int first = s->last + 1;
    for (int i = 0; i < size; i++)
        bench_point(s, (kw_vec3){10 * cos(i / 4.0), 10 * sin(i / 4.0), i / 20.0});
    int curve = bench_curve(s, 3, first, 1, size);
    bench_ids items = {0};
    bench_push(&items, bench_instance(s, "GEOMETRIC_CURVE_SET('',(#%d))", curve));
    bench_part(s, &items);
}

/* A plate with one wavy spline for its whole outline. */
static void write_outline(bench_step *s, int size) {
    const int first = s->last + 1;
    for (int i = 0; i < size; i++) {
        double angle = KW_TURN * (i % (size - 1)) / (size - 1);
        double radius = size / KW_TURN + sin(angle * floor(size / 25.0));
        bench_point(s, (kw_vec3){radius * cos(angle), radius * sin(angle), 0});
    }
    int vertex = bench_instance(s, "VERTEX_POINT('',#%d)", first);
    bench_ids coedges = {0}, bounds = {0};
    bench_push(&coedges, bench_coedge(s, vertex, vertex, bench_curve(s, 3, first, 1, size), true));
    bench_push(&bounds, bench_bound(s, &coedges, true));
    plate(s, &bounds);
}

/* A face bounded by the sides of its own surface, which shares nothing with any other. */
static int patch(bench_step *s, kw_vec3 corner, int degree, int side) {
    const int first = s->last + 1, last = side - 1;
    for (int i = 0; i < side; i++)
        for (int j = 0; j < side; j++)
            bench_point(s, on_waves(corner.x + i, corner.y + j));
    const int corners[] = {first, first + side * last, first + side * last + last, first + last};
    const int vertices = s->last + 1;
    for (int k = 0; k < 4; k++)
        bench_instance(s, "VERTEX_POINT('',#%d)", corners[k]);
    bench_ids coedges = {0}, bounds = {0};
    for (int k = 0; k < 4; k++) {
        int next = (k + 1) % 4, stride = (corners[next] - corners[k]) / last;
        int curve = bench_curve(s, degree, corners[k], stride, side);
        bench_push(&coedges, bench_coedge(s, vertices + k, vertices + next, curve, true));
    }
    bench_push(&bounds, bench_bound(s, &coedges, true));
    return bench_face(s, &bounds, bench_surface(s, degree, first, side));
}

static bench_product quilt(bench_step *s, int count, int degree, int side) {
    bench_ids faces = {0};
    for (int n = 0; n < count; n++)
        bench_push(&faces, patch(s, on_grid(n, side_for(count), side - 1), degree, side));
    return bench_sheet(s, &faces);
}

static void write_surface(bench_step *s, int size) {
    quilt(s, 1, 3, side_for(size));
}

static void write_faces(bench_step *s, int size) {
    quilt(s, size, 2, 3);
}

static void write_holes(bench_step *s, int size) {
    const int side = side_for(size);
    bench_ids bounds = {0}, coedges = {0};
    bench_push(&bounds, square(s, 5 * side, 1));
    for (int n = 0; n < size; n++) {
        kw_vec3 centre = kw_add(on_grid(n, side, 5), (kw_vec3){2.5, 2.5, 0});
        int vertex = bench_vertex(s, kw_add(centre, (kw_vec3){1, 0, 0}));
        int circle = bench_instance(s, "CIRCLE('',#%d,1.)", bench_placement(s, centre));
        bench_push(&coedges, bench_coedge(s, vertex, vertex, circle, true));
        bench_push(&bounds, bench_bound(s, &coedges, false));
    }
    plate(s, &bounds);
}

/* A square whose sides are many edges in line. */
static void write_edges(bench_step *s, int size) {
    bench_ids bounds = {0};
    bench_push(&bounds, square(s, size, (size + 3) / 4));
    plate(s, &bounds);
}

static int in_rows(bench_step *s, int n, int size) {
    return bench_placement(s, on_grid(n, side_for(size), 6));
}

/* `place` writes two instances, the placement last. */
static void assemble(bench_step *s, int size, int (*place)(bench_step *s, int n, int size)) {
    bench_product part = quilt(s, 2, 2, 3);
    bench_ids placements = {0};
    for (int n = 0; n < size; n++)
        bench_push(&placements, place(s, n, size));
    const int last = s->last;
    bench_product whole = bench_part(s, &placements);
    for (int n = 0; n < size; n++)
        bench_place(s, whole, part, last - 2 * n);
}

/* Every instance is turned its own way about one point, so any might reach furthest. */
static int in_rosette(bench_step *s, int n, int size) {
    double angle = KW_TURN * n / size;
    int way = bench_instance(s, "DIRECTION('',(%.12f,%.12f,0.))", cos(angle), sin(angle));
    return bench_instance(s, "AXIS2_PLACEMENT_3D('',#%d,$,#%d)", s->origin - 1, way);
}

static void write_assembly(bench_step *s, int size) {
    assemble(s, size, in_rows);
}

static void write_rosette(bench_step *s, int size) {
    assemble(s, size, in_rosette);
}

const bench_model BENCH_MODELS[] = {
    {"curve", 100000, write_curve, "mesh"},
    {"outline", 100000, write_outline, ""},
    {"surface", 1000000, write_surface, ""},
    {"faces", 50000, write_faces, ""},
    {"holes", 10000, write_holes, ""},
    {"edges", 10000, write_edges, ""},
    {"assembly", 100000, write_assembly, ""},
    {"rosette", 100000, write_rosette, "compare"},
    {0},
};

void bench_model_write(const bench_model *model, int size, const char *path) {
    bench_step s = bench_step_open(path);
    model->write(&s, size);
    bench_step_close(&s);
}
