/* The frame of a picture: its title, its legend and its scale. */
#include "tools/render/picture.h"

#include "tools/render/lettering.h"

static const uint32_t BACKGROUND = 0xF6F8FA, INK = 0x1B2430, FAINT = 0x566272;
/* In pixels, before zooming. */
static const double BORDER = 22, TITLE = 15, SMALL = 11, LINE = 26, SWATCH = 24, SCALE_WIDTH = 380;

static const char *const CAPTIONS[] = {
    [STYLE_CONTINUITY] = "Continuity of joints and knots",
    [STYLE_ZEBRA] = "Zebra stripes: broken at G0, cornered at G1, smooth at G2",
    [STYLE_GAUSSIAN] = "Gaussian curvature, 1/mm^2 (saddle to dome)",
    [STYLE_MEAN] = "Mean curvature, 1/mm (hollow to bulging, as seen)",
    [STYLE_RADIUS] = "Smallest radius, mm",
};

/* Fills lines from `baseline` down, and returns how many. With no canvas it only counts. */
static int draw_legend(canvas *c, const scene *s, const picture_options *options, double baseline) {
    size_t counts[GRADE_COUNT] = {0};
    for (size_t i = 0; i < s->items.count && options->lines; i++)
        counts[s->items.items[i].grade]++;
    double zoom = picture_zoom(options), left = BORDER * zoom;
    int lines = 0;
    for (int g = 0; g < GRADE_COUNT; g++) {
        if (!counts[g])
            continue;
        const grade_style *style = &GRADE_STYLES[g];
        char label[64];
        kw_print(label, sizeof label, "%s (%zu)", style->label, counts[g]);
        double width = draw_text(NULL, (SWATCH + 9) * zoom, 0, SMALL * zoom, INK, label);
        if (lines == 0 || left + width > options->width - BORDER * zoom) {
            left = BORDER * zoom;
            baseline += lines++ ? LINE * zoom : 0;
        }
        double level = baseline - SMALL * zoom / 2;
        if (c) {
            canvas_line(c, (kw_vec3){left, level, 0}, (kw_vec3){left + SWATCH * zoom, level, 0},
                        (style->width + 1) * zoom, style->colour);
            draw_text(c, left + (SWATCH + 9) * zoom, baseline, SMALL * zoom, INK, label);
        }
        left += width + SWATCH * zoom;
    }
    return lines;
}

static double scale_value(const map_scales *scales, shading_style style, double share) {
    double signed_share = 2 * share - 1;
    if (style == STYLE_RADIUS)
        return scales->radius.low * pow(scales->radius.high / scales->radius.low, share);
    return signed_share *
           (style == STYLE_MEAN ? scales->mean : scales->gaussian * fabs(signed_share));
}

static void draw_scale(canvas *c, const scene *s, const picture_options *options, double top) {
    double zoom = picture_zoom(options), left = BORDER * zoom;
    int width = (int)kw_min(SCALE_WIDTH * zoom, options->width - 2 * left);
    for (int x = 0; x < width; x++)
        canvas_rectangle(c, (kw_interval){left + x, left + x + 1},
                         (kw_interval){top, top + SMALL * zoom},
                         map_colour(options->style, (x + 0.5) / width));
    for (int half = 0; half <= 2; half++) {
        char label[32];
        kw_print(label, sizeof label, "%.3g", scale_value(&s->scales, options->style, half / 2.0));
        double room = width - draw_text(NULL, 0, 0, SMALL * zoom, INK, label);
        draw_text(c, left + room * half / 2, top + (SMALL + 0.7 * LINE) * zoom, SMALL * zoom, INK,
                  label);
    }
}

bool draw_picture(canvas *c, const scene *s, const picture_options *options) {
    if (!canvas_open(c, options->width, options->height, BACKGROUND))
        return false;
    double zoom = picture_zoom(options), left = BORDER * zoom, top = (BORDER + TITLE) * zoom;
    double end = draw_text(c, left, top, TITLE * zoom, INK, scene_title(s->audit->model));
    if (!scene_is_complete(s))
        draw_text(c, end + LINE * zoom, top, SMALL * zoom, GRADE_STYLES[GRADE_GAP].colour,
                  "Incomplete: some geometry is not shown");
    top += 0.9 * LINE * zoom;
    draw_text(c, left, top, SMALL * zoom, FAINT, CAPTIONS[options->style]);
    if (options->style >= STYLE_GAUSSIAN) {
        draw_scale(c, s, options, top + SMALL * zoom);
        top += (2 * SMALL + 0.7 * LINE) * zoom;
    }
    double bottom =
        options->height - (BORDER + LINE * (draw_legend(NULL, s, options, 0) - 1)) * zoom;
    draw_legend(c, s, options, bottom);
    return draw_model(c, s, options, (kw_interval){top + SMALL * zoom, bottom - LINE * zoom}, NULL);
}
