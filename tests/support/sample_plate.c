#include "tests/support/samples.h"

#include "tests/support/brep.h"
#include "tests/support/sketch.h"

static const double LENGTH = 80, WIDTH = 40, THICKNESS = 8, HOLE = 5.5, HOLES_AT[] = {20, 60};

static kw_label painted(float red, float green, float blue) {
    return (kw_label){.colour = {red, green, blue}, .coloured = true};
}

/* The bottom and the top, each with its two holes, and then the walls of those. */
static void add_drilled_sides(kw_model *model, kw_part *plate, const kw_edge *rims[2][4]) {
    const kw_edge *circles[2][2];
    for (int top = 0; top < 2; top++) {
        kw_coedge rim[4];
        for (int k = 0; k < 4; k++)
            rim[top ? k : 3 - k] = (kw_coedge){rims[top][k], NULL, !top};
        kw_loop loops[3] = {brep_loop(model, rim, 4, true)};
        for (int h = 0; h < 2; h++) {
            circles[h][top] =
                brep_circle(model, xyz(HOLES_AT[h], WIDTH / 2, top * THICKNESS), HOLE);
            loops[1 + h] = brep_loop(model, &(kw_coedge){circles[h][top], NULL, top}, 1, false);
        }
        kw_transform frame = kw_frame(xyz(0, 0, top * THICKNESS), xyz(0, 0, 1), xyz(1, 0, 0));
        brep_face(model, plate, kw_surface_plane(&model->arena, &frame), !top, loops, 3);
    }
    for (int h = 0; h < 2; h++) {
        kw_loop loops[] = {brep_loop(model, &(kw_coedge){circles[h][0], NULL, true}, 1, false),
                           brep_loop(model, &(kw_coedge){circles[h][1], NULL, false}, 1, false)};
        const kw_surface *wall =
            kw_surface_cylinder(&model->arena, &circles[h][0]->curve->conic.frame, HOLE);
        kw_face *face = brep_face(model, plate, wall, true, loops, 2);
        face->label = painted(0.9F, 0.3F, 0.2F);
        face->label.name = "Bore";
    }
}

static kw_part *plate_part(kw_model *model) {
    kw_part *plate = brep_part(model, "Plate");
    const kw_vertex *corners[2][4];
    const kw_edge *rims[2][4], *posts[4];
    for (int k = 0; k < 8; k++)
        corners[k / 4][k % 4] = brep_vertex(
            model, xyz((k + 1) & 2 ? LENGTH : 0, k & 2 ? WIDTH : 0, k & 4 ? THICKNESS : 0));
    for (int k = 0; k < 4; k++) {
        for (int top = 0; top < 2; top++)
            rims[top][k] = brep_line(model, corners[top][k], corners[top][(k + 1) % 4]);
        posts[k] = brep_line(model, corners[0][k], corners[1][k]);
    }
    for (int k = 0; k < 4; k++) {
        const kw_coedge around[] = {{rims[0][k], NULL, false},
                                    {posts[(k + 1) % 4], NULL, false},
                                    {rims[1][k], NULL, true},
                                    {posts[k], NULL, true}};
        kw_vec3 along = rims[0][k]->curve->line.direction;
        kw_transform frame = kw_frame(corners[0][k]->point, kw_cross(along, xyz(0, 0, 1)), along);
        kw_loop loop = brep_loop(model, around, 4, true);
        brep_face(model, plate, kw_surface_plane(&model->arena, &frame), false, &loop, 1);
    }
    add_drilled_sides(model, plate, rims);
    brep_shell(plate, true);
    brep_solid(plate, painted(0.25F, 0.45F, 0.7F));
    return plate;
}

static kw_part *turned_part(kw_model *model, const char *name, const lathe_step *steps,
                            size_t count, kw_label label) {
    kw_part *part = brep_part(model, name);
    brep_lathe(model, part, steps, count);
    brep_shell(part, true);
    brep_solid(part, label);
    return part;
}

static kw_transform moved(double x, double y, double z, kw_vec3 towards) {
    return kw_frame(xyz(x, y, z), xyz(0, 0, 1), towards);
}

kw_model *sample_riveted_plate(void) {
    static const lathe_step RIVET[] = {{.z = -16}, {.r = 4, .z = -16}, {.r = 5, .z = -15},
                                       {.r = 5},   {.r = 8},           {0, 4, true, 0, -6}};
    static const lathe_step WASHER[] = {{.r = 5.5},           {.r = 11},          {.r = 11, .z = 1},
                                        {10, 2, true, 10, 1}, {.r = 5.5, .z = 2}, {.r = 5.5}};
    kw_model *model = sketch_start();
    kw_part *top = kw_model_root(model), *plate = plate_part(model),
            *set = brep_part(model, "Rivet set");
    top->label.name = "Riveted plate";
    brep_place(
        set,
        turned_part(model, "Washer", WASHER, KW_COUNT_OF(WASHER), painted(0.75F, 0.75F, 0.78F)),
        "Washer 1", kw_identity());
    brep_place(set,
               turned_part(model, "Rivet", RIVET, KW_COUNT_OF(RIVET), painted(0.8F, 0.6F, 0.25F)),
               "Rivet 1", moved(0, 0, 2, xyz(1, 0, 0)));
    brep_place(top, plate, "Plate 1", kw_identity());
    brep_place(top, set, "Left", moved(HOLES_AT[0], WIDTH / 2, THICKNESS, xyz(1, 0, 0)));
    brep_place(top, set, "Right", moved(HOLES_AT[1], WIDTH / 2, THICKNESS, xyz(0, 1, 0)));
    return sketch_finish(model);
}

double riveted_plate_volume(void) {
    double plate = THICKNESS * (LENGTH * WIDTH - 2 * KW_PI * HOLE * HOLE);
    double chamfer = KW_PI * (16 + 20 + 25) / 3, shank = KW_PI * 25 * 15,
           head = KW_PI * 16 * (30 - 4) / 3;
    /* The rounded rim is a quarter disc, by Pappus's theorem. */
    double washer =
        KW_PI * (11 * 11 + 10 * 10 - 2 * 5.5 * 5.5) + KW_PI / 4 * KW_TURN * (10 + 4 / (3 * KW_PI));
    return plate + 2 * (chamfer + shank + head + washer);
}
