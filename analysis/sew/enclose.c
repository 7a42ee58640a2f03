/* Turns the faces of each shell alike, closed shells outwards, and voids inwards. */
#include "analysis/joints/border.h"
#include "analysis/measure/measure.h"
#include "analysis/nearest/skin.h"
#include "analysis/sew/sewing.h"

/* Only the sign and the rough size of a volume are wanted. */
static const double VOLUME_ACCURACY = 1e-4;
/* A closed shell thinner than this many gap tolerances, or join distances if those are less, is
 * one sheet written twice. */
static const double THINNEST_SOLID = 0.1;
/* Whether one shell is inside another is asked at this many of its points. */
enum { INSIDE_PROBES = 24 };

typedef struct body {
    size_t first_face, container; /* the least body around it, or KW_NONE */
    double volume;
    bool inside_out, skinned;
    kw_skin skin;
} body;

typedef struct enclosing {
    kw_sewing *sewing;
    KW_LIST(body) bodies;
    KW_LIST(kw_box) boxes;
} enclosing;

/* Each shell's faces are chained in the file's order, and turned as most of them were. */
static bool orient_shells(kw_sewing *s) {
    size_t count = s->part->faces.count;
    int64_t *votes = KW_NEW(&s->scratch, int64_t, count);
    for (size_t f = count; votes && f-- > 0;) {
        kw_set_member set = kw_set_of(s->shells, f);
        kw_sewn_face *first = &s->faces[set.parent];
        votes[set.parent] += set.turned != s->part->faces.items[f].reversed ? 1 : -1;
        first->open |= !s->faces[f].rebuilt;
        if (f != set.parent) {
            s->faces[f].next = first->next;
            first->next = f;
        }
    }
    for (size_t f = 0; votes && f < count; f++) {
        kw_set_member set = kw_set_of(s->shells, f);
        bool reversed = set.turned != (votes[set.parent] > 0);
        if (s->faces[f].rebuilt && reversed && !kw_turn_face(s->arena, &s->faces[f].face))
            return false;
    }
    for (size_t i = 0; i < s->stitches.count; i++) {
        const kw_stitch *stitch = &s->stitches.items[i];
        if (stitch->link == KW_NONE && !stitch->dropped)
            s->faces[kw_set_of(s->shells, kw_sewn_index(s, &stitch->border)).parent].open = true;
    }
    return votes != NULL;
}

static bool add_trial_solid(const kw_sewing *s, size_t first, kw_part *trial) {
    kw_shell shell = {-1, trial->faces.count, 0, true};
    for (size_t f = first; f != KW_NONE; f = s->faces[f].next, shell.face_count++)
        if (!KW_PUSH(&trial->faces, s->faces[f].face))
            return false;
    kw_solid solid = {.id = (int64_t)first, .first_shell = trial->shells.count, .shell_count = 1};
    return KW_PUSH(&trial->shells, shell) && KW_PUSH(&trial->solids, solid);
}

static bool add_body(enclosing *e, const kw_part *trial, const kw_own_measures *own, size_t index) {
    const kw_audit_options *options = &e->sewing->audit->options;
    const kw_solid_measures *solid = &own->solids[index];
    double thinnest = THINNEST_SOLID * kw_min(options->gap, options->join_distance);
    if (!(solid->volume.size > thinnest * solid->area / 2))
        return true;
    kw_box box = kw_box_empty();
    const kw_shell *shell = &trial->shells.items[index];
    for (size_t i = 0; i < shell->face_count; i++)
        box = kw_box_union(box, own->faces[shell->first_face + i].box);
    body added = {(size_t)trial->solids.items[index].id, KW_NONE, solid->volume.size,
                  .inside_out = solid->inside_out};
    return KW_PUSH(&e->bodies, added) && KW_PUSH(&e->boxes, box);
}

/* Measures the closed shells as the solids of a model of their own. */
static bool find_bodies(enclosing *e) {
    const kw_sewing *s = e->sewing;
    kw_model *model = kw_model_create("", s->audit->model->facts.format);
    bool done = model != NULL;
    for (size_t f = 0; done && f < s->part->faces.count; f++)
        if (s->faces[f].released && !s->faces[f].open && kw_set_of(s->shells, f).parent == f)
            done = add_trial_solid(s, f, kw_model_root(model));
    if (done && kw_model_root(model)->solids.count > 0) {
        kw_measure_options options = {sizeof options, s->audit->options.jobs, VOLUME_ACCURACY};
        kw_measures *measures =
            kw_model_finish(model, NULL) == KW_OK ? kw_measure_model(model, &options, NULL) : NULL;
        done = measures != NULL;
        for (size_t i = 0; done && i < kw_model_root(model)->solids.count; i++)
            done = add_body(e, kw_model_root(model), &measures->own[0], i);
        kw_measures_free(measures);
    }
    kw_model_free(model);
    return done;
}

static bool turn_body(kw_sewing *s, const body *turned) {
    for (size_t f = turned->first_face; f != KW_NONE; f = s->faces[f].next)
        if (!kw_turn_face(s->arena, &s->faces[f].face))
            return false;
    return true;
}

static bool give_skin(const kw_sewing *s, body *outer) {
    if (outer->skinned)
        return true;
    outer->skinned = true;
    for (size_t f = outer->first_face; f != KW_NONE; f = s->faces[f].next)
        if (!kw_skin_add(&outer->skin,
                         (kw_member){.domain = s->faces[f].domain, .tag = f, .classes = 1}))
            return false;
    return kw_skin_finish(&outer->skin);
}

/* 1 inside a body that faces outwards, -1 outside it or on it, and 0 if it lies along no normal of
 * the nearest point, which is then on an edge. */
static int side_of(const kw_sewing *s, const body *outer, kw_vec3 point) {
    double touching = kw_min(s->audit->options.gap, s->audit->options.join_distance);
    kw_skin_query query = {point, INFINITY, touching, .classes = 1};
    kw_skin_foot foot = kw_skin_nearest(&outer->skin, &query);
    if (!foot.member || foot.distance <= touching)
        return -1;
    const kw_face *face = &s->faces[foot.member->tag].face;
    kw_vec3 partials[KW_SUU];
    kw_surface_eval(face->surface, foot.uv, NULL, 1, partials);
    double cosine = kw_dot(kw_unit(kw_cross(partials[KW_SU], partials[KW_SV])),
                           kw_unit(kw_sub(foot.point, point)));
    if (!(fabs(cosine) > cos(KW_DEGREE)))
        return 0;
    return (cosine > 0) != face->reversed ? 1 : -1;
}

/* A shell that touches or crosses another is a body of its own. */
static bool lies_inside(const kw_sewing *s, const body *inner, const body *outer) {
    size_t count = 0, visited = 0;
    for (size_t f = inner->first_face; f != KW_NONE; f = s->faces[f].next)
        count++;
    bool inside = false;
    for (size_t f = inner->first_face; f != KW_NONE; f = s->faces[f].next) {
        const kw_ring *ring = s->faces[f].domain->rings;
        if (visited++ % (count / INSIDE_PROBES + 1) != 0)
            continue;
        for (size_t i = 0; i < ring->trim_count; i += ring->trim_count / 4 + 1) {
            kw_stretch own = kw_trim_stretch(&ring->trims[i]);
            int side =
                side_of(s, outer, kw_curve_point(ring->trims[i].curve, (own.from + own.to) / 2));
            if (side < 0)
                return false;
            inside |= side > 0;
        }
    }
    return inside;
}

static bool encloses(kw_box outer, kw_box inner) {
    return kw_box_distance_squared(outer, inner.low) + kw_box_distance_squared(outer, inner.high) ==
           0;
}

static bool find_container(enclosing *e, const kw_box_tree *tree, size_t index) {
    body *inner = &e->bodies.items[index];
    kw_box_search search;
    for (kw_box_search_around(&search, tree, tree->boxes[index].low, 0);
         kw_box_search_next(&search);) {
        body *outer = &e->bodies.items[search.index];
        bool tighter =
            inner->container == KW_NONE || outer->volume < e->bodies.items[inner->container].volume;
        if (!tighter || !(outer->volume > inner->volume) ||
            !encloses(tree->boxes[search.index], tree->boxes[index]))
            continue;
        if (!give_skin(e->sewing, outer))
            return false;
        if (lies_inside(e->sewing, inner, outer))
            inner->container = search.index;
    }
    return true;
}

/* A body inside a void is a solid again. */
static bool nest(enclosing *e, size_t index) {
    kw_sewing *s = e->sewing;
    const body *inner = &e->bodies.items[index];
    kw_sewn_face *own = &s->faces[inner->first_face];
    for (size_t at = inner->container; at != KW_NONE; at = e->bodies.items[at].container)
        own->is_void = !own->is_void;
    own->solid = !own->is_void;
    if (own->solid)
        return true;
    kw_sewn_face *outer = &s->faces[e->bodies.items[inner->container].first_face];
    own->next_void = outer->next_void;
    outer->next_void = inner->first_face;
    return turn_body(s, inner);
}

bool kw_sew_solids(kw_sewing *s) {
    enclosing e = {.sewing = s};
    kw_box_tree tree = {0};
    bool done = orient_shells(s) && find_bodies(&e) &&
                kw_box_tree_build(&tree, e.boxes.items, e.boxes.count);
    for (size_t i = 0; done && i < e.bodies.count; i++)
        done = !e.bodies.items[i].inside_out || turn_body(s, &e.bodies.items[i]);
    for (size_t i = 0; done && i < e.bodies.count; i++)
        done = find_container(&e, &tree, i);
    for (size_t i = e.bodies.count; done && i-- > 0;)
        done = nest(&e, i);
    for (size_t i = 0; i < e.bodies.count; i++)
        kw_skin_free(&e.bodies.items[i].skin);
    kw_box_tree_free(&tree);
    free(e.bodies.items);
    free(e.boxes.items);
    return done;
}
