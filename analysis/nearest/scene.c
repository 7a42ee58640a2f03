#include "analysis/nearest/scene.h"

#include "geom/base/parallel.h"

bool kw_scene_start(kw_scene *scene, const kw_model *model) {
    *scene = (kw_scene){.model = model, .skins = calloc(model->parts.count, sizeof *scene->skins)};
    return scene->skins != NULL;
}

static bool finish_skin(void *context, size_t part, int worker) {
    (void)worker;
    return kw_skin_finish(&((kw_scene *)context)->skins[part]);
}

static bool place_skin(void *context, const kw_placement *placement) {
    kw_scene *scene = context;
    kw_placed_skin placed = {placement->part, &scene->skins[placement->part->index],
                             .transform = placement->transform};
    if (placed.skin->members.count == 0 || !kw_invert(&placed.transform, &placed.inverse))
        return true;
    const kw_transform *back = &placed.inverse;
    placed.stretch = kw_uniform_scale(back) * (1 + 1e-5);
    if (placed.stretch == 0)
        placed.stretch = kw_length(back->x) + kw_length(back->y) + kw_length(back->z);
    return KW_PUSH(&scene->placed, placed) &&
           KW_PUSH(&scene->boxes, kw_map_box(&placed.transform, placed.skin->box));
}

bool kw_scene_finish(kw_scene *scene, int jobs) {
    kw_box_tree tree = {0};
    bool done = kw_parallel_for(jobs, scene->model->parts.count, finish_skin, scene) &&
                kw_part_walk(kw_model_root(scene->model), place_skin, scene) &&
                kw_box_tree_build(&tree, scene->boxes.items, scene->boxes.count);
    scene->tree = tree;
    return done;
}

void kw_scene_free(kw_scene *scene) {
    for (size_t p = 0; scene->skins && p < scene->model->parts.count; p++)
        kw_skin_free(&scene->skins[p]);
    free(scene->skins);
    free(scene->placed.items);
    free(scene->boxes.items);
    kw_box_tree_free(&scene->tree);
    *scene = (kw_scene){0};
}

static void try_skin(const kw_placed_skin *placed, kw_skin_query query, kw_scene_foot *best) {
    kw_vec3 point = query.point;
    query.point = kw_map_point(&placed->inverse, point);
    query.reach = best->foot.distance * placed->stretch;
    query.enough *= placed->stretch / 2;
    kw_skin_foot foot = kw_skin_nearest(placed->skin, &query);
    foot.point = kw_map_point(&placed->transform, foot.point);
    foot.distance = kw_distance(foot.point, point);
    if (foot.member && foot.distance <= best->foot.distance)
        *best = (kw_scene_foot){placed, foot};
}

kw_scene_foot kw_scene_nearest(const kw_scene *scene, kw_skin_query query,
                               const kw_scene_foot *hint) {
    kw_scene_foot best = {.foot.distance = query.reach};
    const kw_placed_skin *first = hint ? hint->placed : NULL;
    query.hint = first ? &hint->foot : NULL;
    if (first)
        try_skin(first, query, &best);
    query.hint = NULL;
    kw_box_search search;
    kw_box_search_around(&search, &scene->tree, query.point, best.foot.distance);
    while (!(best.placed && best.foot.distance <= query.enough) && kw_box_search_next(&search)) {
        if (&scene->placed.items[search.index] != first)
            try_skin(&scene->placed.items[search.index], query, &best);
        search.reach = best.foot.distance;
    }
    return best;
}
