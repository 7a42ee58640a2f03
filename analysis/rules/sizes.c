/* The rules that read the measures of faces and solids. */
#include "analysis/rules/inspect.h"
#include "geom/base/box_tree.h"
#include "geom/shape/project.h"

/* Of the faces that lie near one, no more are compared with it. */
enum { MOST_COMPARED = 64 };

static kw_vec3 centroid_of(kw_moments moments, kw_box box) {
    return moments.size > 0 ? kw_scale(1 / moments.size, moments.first)
                            : kw_combine(0.5, box.low, 0.5, box.high);
}

void kw_inspect_sizes(kw_inspector *inspector, const kw_part *part) {
    const kw_own_measures *own = &inspector->measures->own[part->index];
    for (size_t i = 0; i < part->faces.count; i++) {
        const kw_face_measures *face = &own->faces[i];
        if (face->failure || kw_is_volume_face(part, i))
            continue;
        kw_subject subject = kw_face_subject(part, &part->faces.items[i]);
        kw_vec3 middle = centroid_of(face->area, face->box);
        if (!kw_report(inspector, KW_RULE_TINY_FACE, subject, kw_box_diagonal(face->box), middle))
            kw_report(inspector, KW_RULE_NARROW_FACE, subject,
                      2 * face->area.size / face->perimeter, middle);
    }
    for (size_t i = 0; i < part->solids.count; i++) {
        const kw_solid *solid = &part->solids.items[i];
        kw_moments volume = own->solids[i].volume;
        kw_subject subject = {"solid", {solid->id, -1}, part->index, solid->label.hidden, NULL};
        kw_vec3 middle = centroid_of(volume, own->box);
        if (!kw_report(inspector, KW_RULE_TINY_SOLID, subject, cbrt(volume.size), middle) &&
            own->solids[i].inside_out && part->volumes.count == 0)
            kw_report(inspector, KW_RULE_INSIDE_OUT_SOLID, subject, volume.size, middle);
    }
}

/* For each face, 1 + the index of its solid, or 0. NULL when memory runs out. */
static size_t *find_solids(const kw_part *part) {
    size_t *solids = calloc(part->faces.count, sizeof *solids);
    for (size_t s = 0; solids && s < part->solids.count; s++)
        for (size_t n = 0; n < part->solids.items[s].shell_count; n++) {
            const kw_shell *shell = &part->shells.items[part->solids.items[s].first_shell + n];
            for (size_t i = 0; i < shell->face_count; i++)
                solids[shell->first_face + i] = s + 1;
        }
    return solids;
}

/* How far the first face's boundary and inside stray from the second's surface. */
static double farthest_from(const kw_domain *domain, const kw_surface *other, double limit) {
    const kw_surface *surface = domain->face->surface;
    double farthest = 0;
    for (size_t i = 0; i < domain->rings[0].trim_count && farthest < limit; i++) {
        const kw_trim *trim = &domain->rings[0].trims[i];
        kw_uv uv = kw_uv_mix(trim->nodes->uv,
                             kw_uv_of(kw_mix(domain->bounds[0].low, domain->bounds[0].high, 0.5),
                                      kw_mix(domain->bounds[1].low, domain->bounds[1].high, 0.5)),
                             0.5);
        kw_vec3 point =
            kw_surface_point(surface, kw_domain_contains(domain, uv) ? uv : trim->nodes->uv);
        farthest = kw_max(farthest, kw_surface_foot_of(other, point, limit).distance);
    }
    return farthest;
}

/* An edge that moves by some distance sweeps an area of at most that times its length. */
static double difference(kw_inspector *inspector, const kw_part *part, size_t first,
                         size_t second) {
    const kw_face_measures *faces = inspector->measures->own[part->index].faces;
    const kw_face_measures *a = &faces[first], *b = &faces[second];
    double limit = kw_limit_of(inspector, KW_RULE_DUPLICATE_FACES);
    double apart =
        kw_max(kw_distance(a->box.low, b->box.low), kw_distance(a->box.high, b->box.high));
    if (a->perimeter > 0)
        apart = kw_max(apart, fabs(a->area.size - b->area.size) / a->perimeter);
    if (!(apart < limit))
        return apart;
    const kw_face_domain *found = kw_domains_get(inspector->audit->domains, part, first);
    inspector->failed |= !found;
    if (!found || found->failure || found->domain.ring_count == 0)
        return INFINITY;
    return kw_max(apart, farthest_from(&found->domain, part->faces.items[second].surface, limit));
}

static void find_twin(kw_inspector *inspector, const kw_part *part, const kw_box_tree *tree,
                      const size_t *solids, size_t face) {
    double limit = kw_limit_of(inspector, KW_RULE_DUPLICATE_FACES);
    kw_box_search near;
    kw_box_search_start(&near, tree, tree->boxes[face], limit);
    for (int compared = 0; compared < MOST_COMPARED && kw_box_search_next(&near); compared++) {
        /* Two solids that touch each have their own copy of the face between them. */
        bool touching = solids[face] && solids[near.index] && solids[face] != solids[near.index];
        if (near.index >= face || touching)
            continue;
        const kw_face *earlier = &part->faces.items[near.index];
        kw_subject subject = kw_face_subject(part, earlier);
        subject.ids[1] = part->faces.items[face].id;
        subject.hidden |= part->faces.items[face].label.hidden;
        if (kw_report(inspector, KW_RULE_DUPLICATE_FACES, subject,
                      difference(inspector, part, near.index, face), tree->boxes[face].low))
            return;
    }
}

/* Faces are found by their centroids. One that is no wider than the limit is like any neighbour. */
void kw_inspect_duplicates(kw_inspector *inspector, const kw_part *part) {
    if (!kw_wants(inspector, KW_RULE_DUPLICATE_FACES) || part->faces.count < 2)
        return;
    const kw_face_measures *faces = inspector->measures->own[part->index].faces;
    double limit = kw_limit_of(inspector, KW_RULE_DUPLICATE_FACES);
    size_t *solids = find_solids(part);
    kw_box *centroids = calloc(part->faces.count, sizeof *centroids);
    for (size_t i = 0; centroids && i < part->faces.count; i++) {
        bool wide = !faces[i].failure && !kw_is_volume_face(part, i) &&
                    faces[i].area.size > limit * faces[i].perimeter;
        centroids[i] = wide ? kw_box_with(kw_box_empty(), centroid_of(faces[i].area, faces[i].box))
                            : kw_box_empty();
    }
    kw_box_tree tree = {0};
    bool ready = solids && centroids && kw_box_tree_build(&tree, centroids, part->faces.count);
    for (size_t i = 0; ready && i < part->faces.count; i++)
        if (!kw_box_is_empty(centroids[i]))
            find_twin(inspector, part, &tree, solids, i);
    inspector->failed |= !ready;
    kw_box_tree_free(&tree);
    free(centroids);
    free(solids);
}
