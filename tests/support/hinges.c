#include "tests/support/hinges.h"

#include "tests/support/iges_text.h"

enum { MOST_HINGES = 32, ENTITY_SIZE = 512 };

static void print_square(char *text, const hinge *from, double x, double z, double gap) {
    double y = from->y, far = y + HINGE_SIDE;
    kw_print(text, ENTITY_SIZE,
             "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,"
             "0,%.17g,0,%.17g,%.17g,%.17g,0,%.17g,%.17g,%.17g,%.17g,%.17g,0,1,0,1",
             y, x, y, z, far, gap, x, far, z + gap);
}

void write_hinges(const char *path, const hinge *hinges, size_t count) {
    char texts[2 * MOST_HINGES][ENTITY_SIZE];
    const char *entities[2 * MOST_HINGES + 1] = {0};
    assert_true(count <= MOST_HINGES);
    for (size_t i = 0; i < count; i++) {
        double angle = hinges[i].angle * KW_DEGREE;
        print_square(texts[2 * i], &hinges[i], -HINGE_SIDE, 0, 0);
        print_square(texts[2 * i + 1], &hinges[i], HINGE_SIDE * cos(angle), HINGE_SIDE * sin(angle),
                     hinges[i].gap);
        entities[2 * i] = texts[2 * i];
        entities[2 * i + 1] = texts[2 * i + 1];
    }
    write_made(path, iges_text(entities));
}

void write_made(const char *path, char *text) {
    write_text(path, text);
    free(text);
}

void write_usual_files(void) {
    HINGES("smooth.igs", {.y = 0});
    HINGES("gap.igs", {.gap = 0.02});
    HINGES("kink.igs", {.angle = 0.25});
    write_text("broken.stp", "ISO-10303-21;\nHEADER;\n");
}

void write_box_volume(const char *path, double length) {
    char text[2048];
    size_t used = kw_print(text, sizeof text,
                           "<xml><Geometry type=\"TensorBSpline3\" id=\"0\">"
                           "<Basis type=\"TensorBSplineBasis3\">");
    for (int d = 0; d < 3; d++)
        used += kw_print(text + used, sizeof text - used,
                         "<Basis type=\"BSplineBasis\" index=\"%d\">"
                         "<KnotVector degree=\"1\">0 0 1 1</KnotVector></Basis>",
                         d);
    used += kw_print(text + used, sizeof text - used, "</Basis><coefs geoDim=\"3\">");
    for (int corner = 0; corner < 8; corner++)
        used += kw_print(text + used, sizeof text - used, "%g %d %d\n",
                         corner == 7 ? length : 2 * (corner & 1), 3 * (corner >> 1 & 1),
                         4 * (corner >> 2));
    kw_print(text + used, sizeof text - used, "</coefs></Geometry></xml>\n");
    write_text(path, text);
}
