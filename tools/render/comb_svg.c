#include "tools/render/comb_svg.h"

#include "geom/base/box.h"
#include "tools/command/console.h"

#include <inttypes.h>

/* In pixels. */
enum { BORDER = 24, HEADING = 72, FOOT = 52, LEGEND_STEP = 130 };

static kw_vec3 flattened(const comb *c, kw_vec3 point) {
    return (kw_vec3){kw_dot(point, c->plane[0]), -kw_dot(point, c->plane[1]), 0};
}

static kw_transform fitted(const comb *c, int width, int height) {
    kw_box box = kw_box_empty();
    for (size_t i = 0; i < c->teeth.count; i++)
        box = kw_box_with(kw_box_with(box, flattened(c, c->teeth.items[i].point)),
                          flattened(c, comb_tip(c, i)));
    double scale = kw_min((width - 2 * BORDER) / (box.high.x - box.low.x),
                          (height - HEADING - FOOT) / (box.high.y - box.low.y));
    kw_transform fit = kw_scaling(isfinite(scale) ? scale : 1);
    fit.origin = kw_sub((kw_vec3){width / 2.0, (height + HEADING - FOOT) / 2.0, 0},
                        kw_map_vector(&fit, kw_combine(0.5, box.low, 0.5, box.high)));
    return fit;
}

static void put_step(kw_output *out, char command, const comb *c, const kw_transform *fit,
                     kw_vec3 point) {
    kw_vec3 place = kw_map_point(fit, flattened(c, point));
    kw_put_format(out, "%c%.2f %.2f", command, place.x, place.y);
}

static void put_paths(kw_output *out, const comb *c, const kw_transform *fit) {
    kw_put(out, "<path id=\"teeth\" stroke=\"#8fb9dc\" d=\"");
    for (size_t i = 0; i < c->teeth.count; i++) {
        put_step(out, 'M', c, fit, c->teeth.items[i].point);
        put_step(out, 'L', c, fit, comb_tip(c, i));
    }
    kw_put(out,
           "\"/>\n<path id=\"tips\" fill=\"none\" stroke=\"#0b63a8\" stroke-width=\"1.5\" d=\"");
    for (size_t i = 0; i < c->teeth.count; i++)
        put_step(out, i ? 'L' : 'M', c, fit, comb_tip(c, i));
    kw_put(out,
           "\"/>\n<path id=\"curve\" fill=\"none\" stroke=\"#1b2430\" stroke-width=\"2.2\" d=\"");
    for (size_t i = 0; i < c->teeth.count; i++)
        put_step(out, i ? 'L' : 'M', c, fit, c->teeth.items[i].point);
    kw_put(out, "\"/>\n");
}

static void open_dot(kw_output *out, double x, double y, grade g) {
    kw_put_format(
        out, "<circle cx=\"%.2f\" cy=\"%.2f\" r=\"%g\" stroke=\"#fff\" fill=\"#%06" PRIx32 "\">", x,
        y, 3 + GRADE_STYLES[g].width, GRADE_STYLES[g].colour);
}

static void put_knots(kw_output *out, const comb *c, const kw_transform *fit, int height) {
    size_t counts[GRADE_COUNT] = {0};
    for (size_t i = 0; i < c->knots.count; i++) {
        const comb_knot *knot = &c->knots.items[i];
        kw_vec3 place = kw_map_point(fit, flattened(c, knot->point));
        open_dot(out, place.x, place.y, knot->grade);
        kw_put_format(out, "<title>%s at t = %.6g</title></circle>\n",
                      GRADE_STYLES[knot->grade].label, knot->t);
        counts[knot->grade]++;
    }
    int left = BORDER;
    for (grade g = 0; g < GRADE_COUNT; g++) {
        if (!counts[g])
            continue;
        open_dot(out, left + 6, height - BORDER - 5, g);
        kw_put_format(out, "</circle><text x=\"%d\" y=\"%d\">%s (%zu)</text>\n", left + 18,
                      height - BORDER, GRADE_STYLES[g].label, counts[g]);
        left += LEGEND_STEP;
    }
}

void write_comb_svg(kw_output *out, const comb *c, const char *title, int width, int height) {
    kw_transform fit = fitted(c, width, height);
    double sharpest = 0;
    for (size_t i = 0; i < c->teeth.count; i++)
        sharpest = kw_max(sharpest, kw_length(c->teeth.items[i].curvature));
    kw_put_format(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d "
        "%d\" "
        "font-family=\"sans-serif\" font-size=\"14\" fill=\"#1b2430\" stroke-linejoin=\"round\">\n"
        "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n"
        "<text x=\"%d\" y=\"%d\" font-size=\"19\" font-weight=\"bold\">",
        width, height, width, height, BORDER, BORDER + 12);
    kw_put_markup(out, title);
    kw_put_format(out,
                  "</text>\n<text x=\"%d\" y=\"%d\" fill=\"#566272\">Curvature comb; dots are "
                  "knots. Length %s",
                  BORDER, BORDER + 34, cli_quantity(c->length, "mm").text);
    if (sharpest > 0)
        kw_put_format(out, ", smallest radius at a tooth %s",
                      cli_quantity(1 / sharpest, "mm").text);
    kw_put(out, "</text>\n");
    put_paths(out, c, &fit);
    put_knots(out, c, &fit, height);
    kw_put(out, "</svg>\n");
}
