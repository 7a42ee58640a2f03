/* Decides which faces need sewing, and puts the new model together. */
#include "analysis/sew/sew.h"

#include <string.h>

#include "analysis/joints/joints.h"
#include "analysis/sew/sewing.h"
#include "geom/base/options.h"

/* Millimetres; an edge that moves less has only been rounded. */
static const double LEAST_MOVE = 1e-9;

#define COPY_LIST(to, from)                                                                        \
    ((from)->count == 0 ||                                                                         \
     (KW_RESERVE(to, (from)->count) && (to)->items &&                                              \
      (memcpy((to)->items, (from)->items, (from)->count * sizeof *(to)->items),                    \
       (to)->count = (from)->count)))

/* Holds the faces that the audit paired with another by geometry. */
static bool find_unshared(const kw_audit *audit, kw_lookup *unshared) {
    for (size_t j = 0; j < audit->joints.count; j++) {
        const kw_joint_record *record = &audit->joints.items[j];
        for (int side = 0; side < 2 && !record->shared; side++) {
            size_t *mark = kw_lookup_at(unshared, &record->borders[side].face, sizeof(kw_face *));
            if (!mark)
                return false;
            *mark = 1;
        }
    }
    return true;
}

/* A shell is sewn again if any of its faces meets one that it shares no edge with. */
static bool mark_shell(kw_sewing *s, const kw_shell *shell, kw_lookup *unshared, bool *wanted) {
    bool any = false;
    for (size_t f = shell->first_face; f < shell->first_face + shell->face_count; f++) {
        const kw_face *face = &s->part->faces.items[f];
        const size_t *mark = kw_lookup_at(unshared, &face, sizeof face);
        if (!mark)
            return false;
        any |= *mark != 0;
        s->faces[f].shell = shell;
    }
    for (size_t i = 0; i < shell->face_count; i++)
        wanted[shell->first_face + i] = any;
    return true;
}

static void mark_solid(kw_sewing *s, const kw_solid *solid) {
    for (size_t k = 0; k < solid->shell_count; k++) {
        const kw_shell *shell = &s->part->shells.items[solid->first_shell + k];
        for (size_t i = 0; i < shell->face_count; i++)
            s->faces[shell->first_face + i].in_solid = true;
    }
}

static bool choose_faces(kw_sewing *s, kw_lookup *unshared) {
    const kw_part *part = s->part;
    bool *wanted = KW_NEW(&s->scratch, bool, part->faces.count);
    s->faces = KW_NEW(&s->scratch, kw_sewn_face, part->faces.count);
    bool done = wanted && s->faces;
    for (size_t i = 0; done && i < part->shells.count; i++)
        done = mark_shell(s, &part->shells.items[i], unshared, wanted);
    for (size_t i = 0; done && i < part->solids.count; i++)
        mark_solid(s, &part->solids.items[i]);
    for (size_t f = 0; done && f < part->faces.count; f++) {
        kw_sewn_face *sewn = &s->faces[f];
        sewn->face = part->faces.items[f];
        sewn->next = sewn->next_void = KW_NONE;
        if (sewn->shell && !wanted[f])
            continue;
        const kw_face_domain *found = kw_domains_get(s->audit->domains, part, f);
        done = found != NULL;
        sewn->released = !sewn->in_solid;
        sewn->domain = found && !found->failure ? &found->domain : NULL;
    }
    return done;
}

static bool keep_shell(const kw_sewing *s, kw_shell shell, kw_part *to) {
    for (size_t i = 0; i < shell.face_count; i++)
        if (!KW_PUSH(&to->faces, s->faces[shell.first_face + i].face))
            return false;
    shell.first_face = to->faces.count - shell.face_count;
    return KW_PUSH(&to->shells, shell);
}

/* Solids keep their places in the list, which volumes refer to. */
static bool keep_shells(const kw_sewing *s, kw_part *to) {
    const kw_part *part = s->part;
    if (!COPY_LIST(&to->solids, &part->solids))
        return false;
    for (size_t i = 0; i < to->solids.count; i++) {
        const kw_solid *solid = &part->solids.items[i];
        to->solids.items[i].first_shell = to->shells.count;
        for (size_t k = 0; k < solid->shell_count; k++)
            if (!keep_shell(s, part->shells.items[solid->first_shell + k], to))
                return false;
    }
    for (size_t i = 0; i < part->shells.count; i++) {
        const kw_shell *shell = &part->shells.items[i];
        const kw_sewn_face *first = shell->face_count ? &s->faces[shell->first_face] : NULL;
        if (first && !first->in_solid && !first->released && !keep_shell(s, *shell, to))
            return false;
    }
    return true;
}

static bool add_shell(const kw_sewing *s, size_t first, bool closed, kw_part *to) {
    kw_shell shell = {-1, to->faces.count, 0, closed};
    for (size_t f = first; f != KW_NONE; f = s->faces[f].next, shell.face_count++)
        if (!KW_PUSH(&to->faces, s->faces[f].face))
            return false;
    return KW_PUSH(&to->shells, shell);
}

static bool add_solid(const kw_sewing *s, size_t first, kw_part *to) {
    kw_solid solid = {-1, {.hidden = s->faces[first].face.label.hidden}, to->shells.count, 0};
    for (size_t f = first; f != KW_NONE; f = s->faces[f].next_void, solid.shell_count++)
        if (!add_shell(s, f, true, to))
            return false;
    return KW_PUSH(&to->solids, solid);
}

/* A face that meets no other stays loose, and as the file has it. */
static bool add_released(const kw_sewing *s, kw_part *to) {
    for (size_t f = 0; f < s->part->faces.count; f++) {
        const kw_sewn_face *first = &s->faces[f];
        if (!first->released || first->is_void || kw_set_of(s->shells, f).parent != f)
            continue;
        if (!(first->solid             ? add_solid(s, f, to)
              : first->next != KW_NONE ? add_shell(s, f, false, to)
                                       : KW_PUSH(&to->faces, s->part->faces.items[f])))
            return false;
    }
    return true;
}

/* The audit's joints are the links, each with the border that gave way first. */
static bool report_moves(kw_sewing *s, kw_changes *changes) {
    kw_audit *audit = s->audit;
    double *moves = KW_NEW(&s->scratch, double, s->part->faces.count);
    audit->joints.count = 0;
    for (size_t i = 0; i < s->links.count; i++) {
        const kw_link *link = &s->links.items[i];
        kw_joint_record record = {
            .borders = {link->borders[1 - link->kept], link->borders[link->kept]},
            .opposed = link->opposed};
        if (link->chosen && !KW_PUSH(&audit->joints, record))
            return false;
    }
    if (!moves || !kw_measure_joints(audit))
        return false;
    for (size_t j = 0; j < audit->joints.count; j++) {
        double *move = &moves[kw_sewn_index(s, &audit->joints.items[j].borders[0])];
        *move = kw_max(audit->joints.items[j].joint.continuity.gap.value, *move);
    }
    for (size_t f = 0; f < s->part->faces.count; f++)
        if (moves[f] > LEAST_MOVE)
            kw_changes_approximate(changes, s->faces[f].face.id, moves[f],
                                   "face %lld took a neighbour's edge in place of its own",
                                   (long long)s->faces[f].face.id);
    return !changes->arena.failed;
}

static bool sew_part(kw_audit *audit, const kw_part *part, kw_lookup *unshared, kw_changes *changes,
                     kw_model *model) {
    kw_part *to = model->parts.items[part->index];
    kw_sewing s = {.audit = audit, .part = part, .arena = &model->arena};
    bool done = choose_faces(&s, unshared) && kw_sew_links(&s) && kw_sew_stitches(&s) &&
                kw_sew_faces(&s) && (!changes || report_moves(&s, changes)) && kw_sew_solids(&s) &&
                keep_shells(&s, to) && add_released(&s, to) &&
                COPY_LIST(&to->wires, &part->wires) && COPY_LIST(&to->points, &part->points) &&
                COPY_LIST(&to->volumes, &part->volumes);
    kw_arena_free(&s.scratch);
    kw_lookup_free(&s.first_borders);
    free(s.links.items);
    free(s.stitches.items);
    return done;
}

static bool sew_model(kw_audit *audit, kw_changes *changes, kw_model *sewn) {
    const kw_model *model = audit->model;
    kw_lookup unshared = {0};
    bool done = find_unshared(audit, &unshared);
    for (size_t p = 0; done && p < model->parts.count; p++)
        done = sew_part(audit, model->parts.items[p], &unshared, changes, sewn);
    kw_lookup_free(&unshared);
    /* New edges are made of the curves of trims. */
    kw_domains_give_up(audit->domains, &sewn->arena);
    return done;
}

static bool find_joints_of_all_faces(kw_audit *audit) {
    audit->sides_are_faces = true;
    return kw_find_joints(audit);
}

kw_model *kw_sew(const kw_model *model, const kw_sew_options *options, kw_error *error) {
    return kw_sew_reporting(model, options, NULL, error);
}

kw_model *kw_sew_reporting(const kw_model *model, const kw_sew_options *options,
                           kw_changes *changes, kw_error *error) {
    static kw_audit_stage *const STAGES[] = {find_joints_of_all_faces, NULL};
    kw_sew_options chosen = kw_sew_defaults();
    if (kw_options_overlay(&chosen, options, error) != KW_OK)
        return NULL;
    kw_audit_options pairing = kw_audit_defaults();
    pairing.jobs = chosen.jobs;
    pairing.join_distance = chosen.join_distance;
    kw_audit *audit = kw_audit_run(model, &pairing, STAGES, error);
    if (!audit)
        return NULL;
    kw_model *sewn = kw_model_outline(model);
    kw_status status = sewn && sew_model(audit, changes, sewn) ? kw_model_finish(sewn, error)
                                                               : kw_out_of_memory(error);
    kw_audit_free(audit);
    if (status == KW_OK)
        return sewn;
    kw_model_free(sewn);
    return NULL;
}
