/* The nearest point of a model as it is placed. Each part has one skin, however often it is
 * placed. */
#ifndef KW_ANALYSIS_NEAREST_SCENE_H
#define KW_ANALYSIS_NEAREST_SCENE_H

#include "analysis/nearest/skin.h"
#include "geom/model/model.h"

typedef struct kw_placed_skin {
    const kw_part *part;
    const kw_skin *skin;
    kw_transform transform, inverse;
    double stretch; /* no length grows by more than this under the inverse */
} kw_placed_skin;

/* All zero can be freed. */
typedef struct kw_scene {
    const kw_model *model;
    kw_skin *skins;                 /* by the index of the part */
    KW_LIST(kw_placed_skin) placed; /* of the skins that hold something */
    KW_LIST(kw_box) boxes;
    kw_box_tree tree;
} kw_scene;

/* Start a scene, add members to its skins, and finish it. False when memory runs out. */
bool kw_scene_start(kw_scene *scene, const kw_model *model);
bool kw_scene_finish(kw_scene *scene, int jobs);
void kw_scene_free(kw_scene *scene);

/* The point and the distance are in the model's frame. Under a placement that stretches unevenly,
 * the point is the nearest in the part's own frame. */
typedef struct kw_scene_foot {
    const kw_placed_skin *placed; /* NULL if nothing was found */
    kw_skin_foot foot;
} kw_scene_foot;

/* The query's own hint is ignored for `hint`, which may be NULL. */
kw_scene_foot kw_scene_nearest(const kw_scene *scene, kw_skin_query query,
                               const kw_scene_foot *hint);

#endif
