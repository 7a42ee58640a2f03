/* Finds the solids that lack faces. A shell is closed if each of its edges has a face on either
 * side, or lies along other edges that have not: some files give every face edges of its own. */
#include "analysis/audit/audit.h"
#include "analysis/joints/chords.h"
#include "analysis/measure/assembly.h"
#include "geom/base/box_tree.h"
#include "geom/base/lookup.h"
#include "geom/shape/project.h"

/* Two edges are one within the lesser of these shares of the solid's diagonal and of its mean
 * thickness. The second keeps the rim of a thin plate from passing for a gap. */
static const double GAP_OF_SIZE = 1e-3, GAP_OF_THICKNESS = 0.2;
/* Places on each lone edge that need a partner. */
enum { PLACES = 3 };

/* A chord of a trim whose edge no other face shares. */
typedef struct lone_chord {
    const kw_trim *trim;
    const kw_face *face;
    kw_interval range;
    bool first; /* of its trim */
} lone_chord;

typedef struct finder {
    kw_lookup uses; /* of each edge */
    kw_chords traced;
    KW_LIST(lone_chord) chords;
    KW_LIST(kw_box) boxes;
    kw_box_tree tree;
    double gap;
} finder;

/* Adds `more` to the uses of a coedge's edge, and says whether they are odd. */
static bool is_lone(finder *f, const kw_coedge *coedge, size_t more, bool *done) {
    if (!coedge || !coedge->edge)
        return true;
    size_t *uses = kw_lookup_at(&f->uses, &coedge->edge, sizeof coedge->edge);
    *done &= uses != NULL;
    return uses && (*uses += more) % 2;
}

static bool has_lone_edge(finder *f, const kw_face *face, size_t more, bool *done) {
    bool lone = face->natural_outer, bare = true;
    for (size_t l = 0; l < face->loop_count; l++)
        for (size_t i = 0; i < face->loops[l].coedge_count; i++) {
            lone |= is_lone(f, &face->loops[l].coedges[i], more, done);
            bare = false;
        }
    return lone || bare;
}

static bool add_trim(finder *f, const kw_domain *domain, const kw_trim *trim) {
    bool done = true;
    if (trim->kind == KW_TRIM_POLE || !is_lone(f, trim->coedge, 0, &done))
        return done;
    done = kw_trim_chords(domain, trim, &f->traced);
    for (size_t i = 0; done && i + 1 < f->traced.count; i++) {
        const kw_chord *chord = &f->traced.items[i];
        lone_chord added = {trim, domain->face, kw_between(chord[0].t, chord[1].t), i == 0};
        done = KW_PUSH(&f->chords, added) && KW_PUSH(&f->boxes, kw_chord_box(chord));
    }
    return done;
}

static bool add_shell(finder *f, kw_domains *domains, const kw_part *part, const kw_shell *shell) {
    size_t end = shell->first_face + shell->face_count;
    bool done = true;
    for (size_t i = shell->first_face; i < end && done; i++)
        has_lone_edge(f, &part->faces.items[i], 1, &done);
    for (size_t i = shell->first_face; i < end && done; i++) {
        if (!has_lone_edge(f, &part->faces.items[i], 0, &done))
            continue;
        const kw_face_domain *built = kw_domains_get(domains, part, i);
        done &= built != NULL;
        for (size_t r = 0; done && !built->failure && r < built->domain.ring_count; r++)
            for (size_t k = 0; done && k < built->domain.rings[r].trim_count; k++)
                done = add_trim(f, &built->domain, &built->domain.rings[r].trims[k]);
    }
    return done;
}

static bool has_partner(const finder *f, const kw_trim *trim, kw_vec3 point) {
    kw_box_search search;
    kw_box_search_around(&search, &f->tree, point, f->gap);
    while (kw_box_search_next(&search)) {
        const lone_chord *near = &f->chords.items[search.index];
        double middle = (near->range.low + near->range.high) / 2;
        if (near->trim != trim &&
            kw_curve_foot_near(near->trim->curve, near->range, point, middle).distance <= f->gap)
            return true;
    }
    return false;
}

/* A face with a boundary that meets no other, or NULL. */
static const kw_face *face_on_rim(const finder *f) {
    for (size_t i = 0; i < f->chords.count; i++) {
        const lone_chord *chord = &f->chords.items[i];
        const kw_trim *trim = chord->trim;
        for (int k = 0; k < PLACES && chord->first && trim->kind == KW_TRIM_BOUNDARY; k++) {
            double t = kw_mix(trim->nodes[0].t, kw_trim_last(trim)->t, (k + 0.5) / PLACES);
            if (!has_partner(f, trim, kw_curve_point(trim->curve, t)))
                return chord->face;
        }
    }
    return NULL;
}

static double allowed_gap(const kw_own_measures *own, const kw_solid_measures *solid,
                          const kw_shell *shell) {
    kw_box box = kw_box_empty();
    for (size_t i = 0; i < shell->face_count; i++)
        box = kw_box_union(box, own->faces[shell->first_face + i].box);
    double thickness = 2 * solid->volume.size / solid->area;
    return kw_max(kw_min(GAP_OF_THICKNESS * thickness, GAP_OF_SIZE * kw_box_diagonal(box)),
                  KW_CLOSURE_GAP);
}

static bool check_shell(kw_measures *measures, kw_domains *domains, const kw_part *part,
                        kw_solid_measures *solid, const kw_shell *shell) {
    finder f = {.gap = allowed_gap(&measures->own[part->index], solid, shell)};
    kw_box_tree tree = {0};
    bool done = add_shell(&f, domains, part, shell) &&
                (!f.boxes.count || kw_box_tree_build(&tree, f.boxes.items, f.boxes.count));
    f.tree = tree;
    const kw_face *face = done ? face_on_rim(&f) : NULL;
    kw_lookup_free(&f.uses);
    kw_box_tree_free(&f.tree);
    free(f.traced.items);
    free(f.chords.items);
    free(f.boxes.items);
    if (!face)
        return done;
    solid->open = true;
    kw_note note = kw_face_note(&measures->arena, measures->model, part,
                                (size_t)(face - part->faces.items), KW_NOTE_WARNING,
                                "has an edge that meets no other face, so its solid is open and "
                                "adds no volume");
    return note.message && KW_PUSH(&measures->notes, note);
}

bool kw_find_open_solids(kw_measures *measures, kw_domains *domains, const kw_part *part) {
    bool done = true;
    for (size_t s = 0; s < part->solids.count && part->placements && done; s++) {
        const kw_solid *solid = &part->solids.items[s];
        kw_solid_measures *measured = &measures->own[part->index].solids[s];
        for (size_t k = 0; k < solid->shell_count && done && !measured->open; k++) {
            const kw_shell *shell = &part->shells.items[solid->first_shell + k];
            if (!isnan(measured->volume.size) && !kw_is_volume_face(part, shell->first_face))
                done = check_shell(measures, domains, part, measured, shell);
        }
    }
    return done;
}
