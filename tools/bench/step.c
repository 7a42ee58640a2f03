#include "tools/bench/step.h"

#include "tools/bench/bench.h"

static const kw_error UNWRITTEN = {KW_ERROR_FILE, "cannot write a model"};

bench_step bench_step_open(const char *path) {
    bench_step s = {.file = fopen(path, "w")};
    bench_require(s.file, &UNWRITTEN);
    fputs("ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n"
          "FILE_NAME('','',(''),(''),'knotwise_bench','','');\n"
          "FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\nDATA;\n",
          s.file);
    bench_instance(&s, "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))");
    bench_instance(&s, "(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
    s.context = bench_instance(&s, "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_"
                                   "CONTEXT((#1,#2))REPRESENTATION_CONTEXT('',''))");
    s.application = bench_instance(&s, "APPLICATION_CONTEXT('automotive design')");
    s.origin = bench_placement(&s, (kw_vec3){0, 0, 0});
    return s;
}

void bench_step_close(bench_step *s) {
    fputs("ENDSEC;\nEND-ISO-10303-21;\n", s->file);
    bench_require(!ferror(s->file) && fclose(s->file) == 0, &UNWRITTEN);
}

void bench_push(bench_ids *ids, int id) {
    bench_require(KW_PUSH(ids, id), NULL);
}

int bench_instance(bench_step *s, const char *format, ...) {
    char text[400];
    va_list arguments;
    va_start(arguments, format);
    kw_vprint(text, sizeof text, format, arguments);
    va_end(arguments);
    fprintf(s->file, "#%d=%s;\n", ++s->last, text);
    return s->last;
}

static const char *separator(size_t i) {
    return i == 0 ? "(" : i % 8 ? "," : ",\n";
}

int bench_listing(bench_step *s, const char *before, bench_ids *ids, const char *after) {
    fprintf(s->file, "#%d=%s", ++s->last, before);
    for (size_t i = 0; i < ids->count; i++)
        fprintf(s->file, "%s#%d", separator(i), ids->items[i]);
    fprintf(s->file, ")%s;\n", after);
    free(ids->items);
    *ids = (bench_ids){0};
    return s->last;
}

int bench_point(bench_step *s, kw_vec3 point) {
    return bench_instance(s, "CARTESIAN_POINT('',(%.9f,%.9f,%.9f))", point.x, point.y, point.z);
}

int bench_vertex(bench_step *s, kw_vec3 point) {
    return bench_instance(s, "VERTEX_POINT('',#%d)", bench_point(s, point));
}

int bench_placement(bench_step *s, kw_vec3 origin) {
    return bench_instance(s, "AXIS2_PLACEMENT_3D('',#%d,$,$)", bench_point(s, origin));
}

static void write_row(const bench_step *s, int first, int stride, int count) {
    for (int i = 0; i < count; i++)
        fprintf(s->file, "%s#%d", separator((size_t)i), first + stride * i);
    fputc(')', s->file);
}

/* The multiplicities of each direction, then the knots of each, and the end of the instance. */
static void write_knots(const bench_step *s, int directions, int degree, int count) {
    for (int list = 0; list < 2 * directions; list++) {
        fputc(',', s->file);
        for (int i = 0; i <= count - degree; i++)
            if (list < directions)
                fprintf(s->file, "%s%d", separator((size_t)i),
                        i % (count - degree) ? 1 : degree + 1);
            else
                fprintf(s->file, "%s%d.", separator((size_t)i), i);
        fputc(')', s->file);
    }
    fputs(",.UNSPECIFIED.);\n", s->file);
}

int bench_curve(bench_step *s, int degree, int first, int stride, int count) {
    fprintf(s->file, "#%d=B_SPLINE_CURVE_WITH_KNOTS('',%d,", ++s->last, degree);
    write_row(s, first, stride, count);
    fputs(",.UNSPECIFIED.,.F.,.F.", s->file);
    write_knots(s, 1, degree, count);
    return s->last;
}

int bench_surface(bench_step *s, int degree, int first, int side) {
    fprintf(s->file, "#%d=B_SPLINE_SURFACE_WITH_KNOTS('',%d,%d,", ++s->last, degree, degree);
    for (int i = 0; i < side; i++) {
        fputs(separator((size_t)i), s->file);
        write_row(s, first + side * i, 1, side);
    }
    fputs("),.UNSPECIFIED.,.F.,.F.,.F.", s->file);
    write_knots(s, 2, degree, side);
    return s->last;
}

int bench_coedge(bench_step *s, int from, int to, int curve, bool forward) {
    int edge = bench_instance(s, "EDGE_CURVE('',#%d,#%d,#%d,.T.)", from, to, curve);
    return bench_instance(s, "ORIENTED_EDGE('',*,*,#%d,.%c.)", edge, forward ? 'T' : 'F');
}

int bench_bound(bench_step *s, bench_ids *coedges, bool forward) {
    int loop = bench_listing(s, "EDGE_LOOP('',", coedges, ")");
    return bench_instance(s, "FACE_BOUND('',#%d,.%c.)", loop, forward ? 'T' : 'F');
}

int bench_polygon(bench_step *s, const kw_vec3 *corners, int count) {
    const int first = s->last + 2; /* each vertex follows its point */
    for (int i = 0; i < count; i++)
        bench_vertex(s, corners[i]);
    bench_ids coedges = {0};
    for (int i = 0; i < count; i++) {
        int next = (i + 1) % count;
        kw_vec3 way = kw_unit(kw_sub(corners[next], corners[i]));
        int direction = bench_instance(s, "DIRECTION('',(%.12f,%.12f,%.12f))", way.x, way.y, way.z);
        int vector = bench_instance(s, "VECTOR('',#%d,1.)", direction);
        int line = bench_instance(s, "LINE('',#%d,#%d)", first + 2 * i - 1, vector);
        bench_push(&coedges, bench_coedge(s, first + 2 * i, first + 2 * next, line, true));
    }
    return bench_bound(s, &coedges, true);
}

int bench_face(bench_step *s, bench_ids *bounds, int surface) {
    char after[32];
    kw_print(after, sizeof after, ",#%d,.T.)", surface);
    return bench_listing(s, "ADVANCED_FACE('',", bounds, after);
}

bench_product bench_part(bench_step *s, bench_ids *items) {
    char after[32];
    kw_print(after, sizeof after, ",#%d)", s->context);
    bench_push(items, s->origin);
    int shape = bench_listing(s, "SHAPE_REPRESENTATION('',", items, after);
    bench_instance(s, "PRODUCT_CONTEXT('',#%d,'mechanical')", s->application);
    bench_instance(s, "PRODUCT('part','part','',(#%d))", s->last);
    int version = bench_instance(s, "PRODUCT_DEFINITION_FORMATION('','',#%d)", s->last);
    bench_instance(s, "PRODUCT_DEFINITION_CONTEXT('part definition',#%d,'design')", s->application);
    int definition = bench_instance(s, "PRODUCT_DEFINITION('design','',#%d,#%d)", version, s->last);
    bench_instance(s, "PRODUCT_DEFINITION_SHAPE('','',#%d)", definition);
    bench_instance(s, "SHAPE_DEFINITION_REPRESENTATION(#%d,#%d)", s->last, shape);
    return (bench_product){definition, shape};
}

bench_product bench_sheet(bench_step *s, bench_ids *faces) {
    int shell = bench_listing(s, "OPEN_SHELL('',", faces, ")");
    bench_ids items = {0};
    bench_push(&items, bench_instance(s, "SHELL_BASED_SURFACE_MODEL('',(#%d))", shell));
    return bench_part(s, &items);
}

void bench_place(bench_step *s, bench_product parent, bench_product child, int placement) {
    bench_instance(s, "NEXT_ASSEMBLY_USAGE_OCCURRENCE('%d','','',#%d,#%d,$)", s->last,
                   parent.definition, child.definition);
    int usage = bench_instance(s, "PRODUCT_DEFINITION_SHAPE('','',#%d)", s->last);
    bench_instance(s, "ITEM_DEFINED_TRANSFORMATION('','',#%d,#%d)", s->origin, placement);
    bench_instance(s,
                   "(REPRESENTATION_RELATIONSHIP('','',#%d,#%d)REPRESENTATION_RELATIONSHIP_WITH_"
                   "TRANSFORMATION(#%d)SHAPE_REPRESENTATION_RELATIONSHIP())",
                   child.shape, parent.shape, s->last);
    bench_instance(s, "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#%d,#%d)", s->last, usage);
}
