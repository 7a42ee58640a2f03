/* knotwise render: the report's views as a PNG, and a curve's comb as an SVG. */
#include <knotwise/mesh.h>

#include "tools/command/entity.h"
#include "tools/command/tolerances.h"
#include "tools/render/comb_svg.h"
#include "tools/render/picture.h"
#include "tools/report/audit.h"

#include <inttypes.h>
#include <png.h>

enum { MOST_VERTICES = 400000, SMALLEST_SIDE = 240, LARGEST_SIDE = 4096 };

static const cli_option STYLE = {"style", CLI_CHOICE, "continuity|zebra|curvature|gaussian|radius",
                                 .help = "Plain faces (the default), zebra stripes, or a map of "
                                         "mean curvature, Gaussian curvature or smallest radius"};
static const shading_style STYLES[] = {STYLE_CONTINUITY, STYLE_ZEBRA, STYLE_MEAN, STYLE_GAUSSIAN,
                                       STYLE_RADIUS};

static const cli_option VIEW = {
    "view", CLI_CHOICE, "iso|front|back|left|right|top|bottom",
    .help = "Where to look from, with z up and the front towards -y (default: iso)"};
static const struct {
    double yaw, pitch;
} VIEWS[] = {{-60, 30}, {-90, 0}, {90, 0}, {180, 0}, {0, 0}, {-90, 90}, {-90, -90}};

static const cli_option AZIMUTH = {"azimuth",     CLI_REAL,
                                   "DEG",         "Or from this angle about z, counted from +x",
                                   .least = -360, .most = 360};
static const cli_option ELEVATION = {"elevation",  CLI_REAL,
                                     "DEG",        "And from this angle above the xy plane",
                                     .least = -90, .most = 90};
static const cli_option WIDTH = {"width",
                                 CLI_INTEGER,
                                 "PIXELS",
                                 "The picture's width (default: 1200)",
                                 .least = SMALLEST_SIDE,
                                 .most = LARGEST_SIDE};
static const cli_option HEIGHT = {"height",
                                  CLI_INTEGER,
                                  "PIXELS",
                                  "Its height (default: 800)",
                                  .least = SMALLEST_SIDE,
                                  .most = LARGEST_SIDE};
static const cli_option STRIPES = {"stripes", CLI_POSITIVE, "N",
                                   "Dark stripes in half a turn of the reflection (default: 18)",
                                   .most = 1000};
static const cli_option STRIPE_ANGLE = {
    "stripe-angle", CLI_REAL, "DEG", "Turn the stripes from level", .least = -360, .most = 360};
static const cli_option NO_LINES = {"no-lines", CLI_FLAG,
                                    .help = "Leave out joints, knots, edges and curves"};
static const cli_option ID = {"id", CLI_INTEGER, "ID",
                              .help = "The curve whose comb to draw, as SVG"};

static picture_options picture_options_of(const cli_call *call) {
    int64_t view = cli_integer(call, &VIEW, 0);
    return (picture_options){.width = (int)cli_integer(call, &WIDTH, 1200),
                             .height = (int)cli_integer(call, &HEIGHT, 800),
                             .style = STYLES[cli_integer(call, &STYLE, 0)],
                             .yaw = cli_real(call, &AZIMUTH, VIEWS[view].yaw),
                             .pitch = cli_real(call, &ELEVATION, VIEWS[view].pitch),
                             .stripes = cli_real(call, &STRIPES, DEFAULT_STRIPES),
                             .stripe_direction = cli_real(call, &STRIPE_ANGLE, 0),
                             .lines = !cli_given(call, &NO_LINES)};
}

static bool put_png(kw_output *out, const canvas *c) {
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)c->width,
                       .height = (png_uint_32)c->height,
                       .format = PNG_FORMAT_RGB};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    uint8_t *pixels = canvas_pixels(c), *bytes = malloc(size);
    bool encoded =
        pixels && bytes && png_image_write_to_memory(&image, bytes, &size, 0, pixels, 0, NULL);
    if (encoded)
        kw_put_bytes(out, bytes, size);
    free(pixels);
    free(bytes);
    return encoded;
}

static cli_exit draw_scene(const cli_call *call, const scene *s) {
    const char *file = s->audit->model->facts.file;
    if (s->items.count == 0 && kw_mesh_describe(s->mesh)->triangles == 0) {
        cli_message("%s: holds no face or curve to draw", file);
        return CLI_INCOMPLETE;
    }
    cli_print_notes(call, cli_audit_notes(s->audit));
    /* The mesh's warnings are about tolerances that the user did not set. */
    cli_print_skips(scene_mesh_notes(s));
    picture_options options = picture_options_of(call);
    canvas c;
    bool drawn = draw_picture(&c, s, &options) && put_png(call->out, &c);
    canvas_free(&c);
    return !drawn ? cli_out_of_memory() : scene_is_complete(s) ? CLI_DONE : CLI_INCOMPLETE;
}

static cli_exit render_model(const cli_call *call, const kw_model *model) {
    kw_audit_options tolerances = cli_audit_options(call);
    kw_error error;
    kw_audit *audit = kw_audit_model(model, &tolerances, &error);
    scene s = {0};
    cli_exit result = CLI_INCOMPLETE;
    if (audit && scene_build(&s, audit, (scene_detail){MOST_VERTICES, false}, &error) == KW_OK)
        result = draw_scene(call, &s);
    else
        cli_message("%s: %s", model->facts.file, error.message);
    scene_free(&s);
    kw_audit_free(audit);
    return result;
}

static cli_exit render_comb(const cli_call *call, const kw_model *model) {
    int64_t id = cli_integer(call, &ID, 0);
    cli_exit result = CLI_DONE;
    kw_error error;
    const kw_entity *entity = cli_find_entity(call, model, id, &error);
    if (!entity)
        return cli_refuse(&error);
    if (!entity->curve || !isfinite(kw_width(entity->curve->range)))
        return cli_usage(call,
                         "%s: %" PRId64
                         " (%s) is no curve with two ends in three dimensions, so it has no comb",
                         model->facts.file, id, entity->type);
    kw_audit_options tolerances = cli_audit_options(call);
    picture_options options = picture_options_of(call);
    char title[400];
    kw_print(title, sizeof title, "%s, curve %" PRId64, scene_title(model), id);
    comb c;
    if (comb_build(&c, entity->curve, &tolerances))
        write_comb_svg(call->out, &c, title, options.width, options.height);
    else
        result = cli_out_of_memory();
    comb_free(&c);
    return result;
}

static const cli_format FORMATS[] = {
    {"png", ".png", .binary = true}, {"svg", ".svg", .binary = false}, {0}};

static cli_exit run(cli_call *call) {
    bool svg = call->format != FORMATS;
    if (svg != (cli_given(call, &ID) != NULL))
        return cli_usage(call, "%s",
                         svg ? "an SVG is a curve's comb: name the curve with --id"
                             : "--id draws a curve's comb, which goes to an .svg file");
    static const cli_option *const FOR_MODELS[] = {&STYLE, &VIEW, &AZIMUTH, &ELEVATION, &NO_LINES};
    for (size_t i = 0; svg && i < KW_COUNT_OF(FOR_MODELS); i++)
        if (cli_given(call, FOR_MODELS[i]))
            return cli_usage(call, "--%s is for a picture of a model, not a comb",
                             FOR_MODELS[i]->name);
    if ((cli_given(call, &STRIPES) || cli_given(call, &STRIPE_ANGLE)) &&
        picture_options_of(call).style != STYLE_ZEBRA)
        return cli_usage(call, "--stripes and --stripe-angle need --style zebra");
    kw_model *model = cli_read(call, call->operands.items[0], NULL);
    cli_exit result = cli_model_exit(model);
    if (model)
        result = cli_worse(result, svg ? render_comb(call, model) : render_model(call, model));
    kw_model_free(model);
    return result;
}

const cli_command CLI_RENDER = {
    .name = "render",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Draw a model's continuity, zebra stripes or curvature",
    .description = "Draws the views of the HTML report as a PNG with a legend, or one curve's "
                   "curvature comb as an SVG. "
                   "It needs no graphics hardware and no display.",
    .options =
        (const cli_option *const[]){&STYLE, &VIEW, &AZIMUTH, &ELEVATION, &WIDTH, &HEIGHT, &STRIPES,
                                    &STRIPE_ANGLE, &NO_LINES, &ID, CLI_TOLERANCE_OPTIONS,
                                    &CLI_VISIBLE_ONLY, &CLI_JOBS, NULL},
    .formats = FORMATS,
    .examples =
        (const cli_example[]){
            {"hull.igs -o hull.png", "Joints and knots, coloured by their verdict"},
            {"hull.igs -o zebra.png --style zebra --view front", "Zebra stripes from the front"},
            {"hull.igs -o comb.svg --id 57", "The curvature comb of curve 57"},
            {0}},
    .run = run,
};
