/* How far the places on one model's face or wire are from another model. */
#ifndef KW_ANALYSIS_COMPARE_SAMPLE_H
#define KW_ANALYSIS_COMPARE_SAMPLE_H

#include "analysis/nearest/scene.h"

/* A deviation under this share of the tolerance is neither checked nor climbed. */
#define KW_NOTABLE_SHARE 0.01

/* A place on a placed member. */
typedef struct kw_spot {
    const kw_placed_skin *placed;
    const kw_member *member;
    const kw_trim *trim; /* if it is on one */
    kw_uv at;            /* on the surface; on a trim or a wire, u is the curve's parameter */
    kw_uv step;          /* to the samples next to it */
    kw_vec3 point, nearest;
    double distance;
} kw_spot;

/* One thread's work towards one scene. Zero all but the first two; free `stretches.items`. */
typedef struct kw_sampler {
    const kw_scene *target;
    double tolerance;
    kw_scene_foot hint;
    kw_intervals stretches;
    int checks; /* thorough searches that may still be made */
} kw_sampler;

typedef struct kw_sampled {
    kw_spot worst;
    bool mostly_apart; /* further than the tolerance */
} kw_sampled;

/* Samples a member by its knot spans. False when memory runs out. */
bool kw_sample_member(kw_sampler *sampler, const kw_placed_skin *placed, const kw_member *member,
                      kw_sampled *sampled);

/* A hole or a notch in one of the target's faces can fall between the samples of the face that
 * lacks it. This looks on `source` just outside the face's trims, and gives the worst spot there,
 * whose distance is negative if it found none. */
kw_spot kw_sample_beyond(kw_sampler *sampler, const kw_scene *source, const kw_placed_skin *placed,
                         const kw_member *member);

/* Climbs to the peak of the distance near a spot. */
kw_spot kw_climb(kw_sampler *sampler, kw_spot spot);

#endif
