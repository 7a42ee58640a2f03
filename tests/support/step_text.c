#include "tests/support/step_text.h"

#include <stdio.h>
#include <string.h>

static const char OPENING[] = "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n"
                              "FILE_NAME('t','',(''),(''),'Translator','Modeller 7','');\n"
                              "FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\nDATA;\n";

#define CONTEXT(id, units)                                                                         \
    id "=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((" units                 \
       "))REPRESENTATION_CONTEXT('',''));\n"

static const char CONTEXTS[] =
    CONTEXT("#900", "#903,#904") CONTEXT("#901", "#905,#906") CONTEXT("#902", "#909,#904");

static const char CLOSING[] =
    "#903=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));\n"
    "#904=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));\n"
    "#905=(CONVERSION_BASED_UNIT('INCH',#907)LENGTH_UNIT()NAMED_UNIT(*));\n"
    "#906=(CONVERSION_BASED_UNIT('DEGREE',#908)NAMED_UNIT(*)PLANE_ANGLE_UNIT());\n"
    "#907=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.0254),#909);\n"
    "#908=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.0174532925),#904);\n"
    "#909=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT($,.METRE.));\n"
    "#910=CARTESIAN_POINT('',(0.,0.,0.));\n"
    "#911=DIRECTION('',(1.,0.,0.));\n#912=DIRECTION('',(0.,1.,0.));\n#913=DIRECTION('',(0.,0.,1.));"
    "\n"
    "#914=AXIS2_PLACEMENT_3D('',#910,#913,#911);\n#915=PLANE('',#914);\n"
    "ENDSEC;\nEND-ISO-10303-21;";

static KW_LIST(char) writing;
static char *ended;
static kw_model *latest;

static void append(const char *text) {
    size_t length = strlen(text);
    assert_true(KW_RESERVE(&writing, writing.count + length + 1) && writing.items);
    memcpy(writing.items + writing.count, text, length + 1);
    writing.count += length;
}

void step_add(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *line = NULL;
    assert_true(vasprintf(&line, format, arguments) >= 0);
    va_end(arguments);
    append(writing.count ? "" : OPENING);
    append(line);
    append("\n");
    free(line);
}

void step_add_placement(int id, kw_vec3 origin, int x_direction) {
    step_add("#%d=AXIS2_PLACEMENT_3D('',#%d,#913,#%d);#%d=CARTESIAN_POINT('',(%.17g,%.17g,%.17g));",
             id, id + 1, x_direction, id + 1, origin.x, origin.y, origin.z);
}

void step_add_product(int id, const char *name, int representation) {
    step_add("#%d=PRODUCT_DEFINITION('','',#%d,$);", id, id + 1);
    step_add("#%d=PRODUCT_DEFINITION_FORMATION('','',#%d);", id + 1, id + 2);
    step_add("#%d=PRODUCT('id','%s','',());", id + 2, name);
    step_add("#%d=PRODUCT_DEFINITION_SHAPE('','',#%d);", id + 3, id);
    step_add("#%d=SHAPE_DEFINITION_REPRESENTATION(#%d,#%d);", id + 4, id + 3, representation);
}

void step_add_cube(int id, double low, double high) {
    /* Bits 0 to 2 of a corner's number say which of x, y and z are high. */
    static const int CORNERS[6][4] = {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4},
                                      {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}};
    step_add("#%d=CLOSED_SHELL('',(#%d,#%d,#%d,#%d,#%d,#%d));", id, id + 1, id + 2, id + 3, id + 4,
             id + 5, id + 6);
    for (int i = 0; i < 8; i++)
        step_add("#%d=CARTESIAN_POINT('',(%g,%g,%g));", id + 30 + i, i & 1 ? high : low,
                 i & 2 ? high : low, i & 4 ? high : low);
    for (int i = 0; i < 6; i++) {
        const int *c = CORNERS[i], first = id + 30;
        step_add("#%d=FACE('',(#%d));#%d=FACE_OUTER_BOUND('',#%d,.T.);", id + 1 + i, id + 10 + i,
                 id + 10 + i, id + 20 + i);
        step_add("#%d=POLY_LOOP('',(#%d,#%d,#%d,#%d));", id + 20 + i, first + c[0], first + c[1],
                 first + c[2], first + c[3]);
    }
}

char *step_end(void) {
    append(writing.count ? "" : OPENING);
    append(CONTEXTS);
    append(CLOSING);
    free(ended);
    ended = writing.items;
    memset(&writing, 0, sizeof writing);
    return ended;
}

const kw_model *step_read_text(const char *text, const kw_read_options *options) {
    /* From a copy with nothing after it, so that the sanitizer sees a read past the end. */
    size_t size = strlen(text);
    char *copy = malloc(size);
    assert_non_null(copy);
    for (size_t i = 0; i < size; i++)
        copy[i] = text[i];
    kw_error error;
    kw_model_free(latest);
    latest = kw_read_memory(copy, size, "t.stp", options, &error);
    free(copy);
    if (!latest)
        fail_msg("%s", error.message);
    assert_non_null(latest);
    return latest;
}

const kw_model *step_read(void) {
    return step_read_text(step_end(), NULL);
}

const kw_model *step_read_clean(void) {
    const kw_model *model = step_read();
    if (model->notes.count > 0 && model->notes.items[0].kind != KW_NOTE_IGNORED)
        fail_msg("%s", model->notes.items[0].message);
    return model;
}

const kw_note *step_note(const kw_model *model, kw_note_kind kind, const char *part) {
    for (size_t i = 0; i < model->notes.count; i++)
        if (model->notes.items[i].kind == kind && strstr(model->notes.items[i].message, part))
            return &model->notes.items[i];
    for (size_t i = 0; i < model->notes.count; i++)
        print_error("note of kind %d: %s\n", model->notes.items[i].kind,
                    model->notes.items[i].message);
    fail_msg("no note of kind %d says \"%s\"", kind, part);
    abort();
}

kw_vec3 step_partial(const kw_model *model, int64_t id, double u, double v, int partial) {
    const kw_entity *entity = kw_model_find(model, id);
    assert_non_null(entity);
    double partials[9];
    kw_error error;
    if (kw_entity_eval(entity, (double[]){u, v}, NULL, 1, partials, &error) != KW_OK)
        fail_msg("%s", error.message);
    return kw_load3(partials + 3 * partial);
}
