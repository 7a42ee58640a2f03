/* Ids change with every export, so joints are matched by place. A joint has changed if the other
 * model has joints through its middle, and none of them has its verdict. */
#include "analysis/compare/compare.h"
#include "analysis/joints/border.h"

typedef struct match {
    size_t placements[2], joints[2];
    int model; /* that it was found from */
    kw_vec3 point;
} match;

typedef struct matching {
    kw_audit *const *audits;
    double tolerance;
    kw_scene scenes[2];
    KW_LIST(match) matches;
} matching;

/* Joints between curves have classes of their own, after those of the verdicts between faces. */
static unsigned all_classes(const kw_joint *joint) {
    return 0xFFU << (joint->kind == KW_JOINT_CURVES ? 8 : 0);
}

static unsigned own_class(const kw_joint *joint) {
    return all_classes(joint) & 0x101U << joint->continuity.verdict;
}

static bool set_scene(kw_scene *scene, kw_audit *audit, int jobs) {
    if (!kw_scene_start(scene, audit->model))
        return false;
    for (size_t j = 0; j < audit->joints.count; j++) {
        const kw_joint_record *record = &audit->joints.items[j];
        kw_member member = {NULL, record->borders[0].curve, kw_border_range(&record->borders[0]), j,
                            own_class(&record->joint)};
        kw_vec3 point = record->joint.continuity.gap.point;
        if (!member.curve)
            member.curve = kw_curve_segment(&audit->arena, point, point);
        if (!member.curve || (isfinite(kw_width(member.range)) &&
                              !kw_skin_add(&scene->skins[record->joint.part], member)))
            return false;
    }
    return kw_scene_finish(scene, jobs);
}

static bool match_joint(matching *m, int model, const kw_placed_skin *placed,
                        const kw_member *member) {
    const kw_joint *joint = &m->audits[model]->joints.items[member->tag].joint;
    const kw_scene *other = &m->scenes[1 - model];
    kw_vec3 middle = kw_curve_point(member->curve, (member->range.low + member->range.high) / 2);
    double reach = m->audits[0]->options.join_distance;
    reach = (joint->length > 0 ? kw_min(reach, joint->length / 4) : reach) / placed->stretch;
    reach += m->tolerance;
    kw_skin_query query = {kw_map_point(&placed->transform, middle), reach, reach,
                           .classes = own_class(joint)};
    if (kw_scene_nearest(other, query, NULL).placed)
        return true;
    query.classes = all_classes(joint);
    query.enough = 0;
    kw_scene_foot found = kw_scene_nearest(other, query, NULL);
    if (!found.placed)
        return true;
    match made = {.model = model, .point = query.point};
    made.placements[model] = (size_t)(placed - m->scenes[model].placed.items);
    made.placements[1 - model] = (size_t)(found.placed - other->placed.items);
    made.joints[model] = member->tag;
    made.joints[1 - model] = found.foot.member->tag;
    return KW_PUSH(&m->matches, made);
}

static int compare_pairs(const match *a, const match *b) {
    for (int model = 0; model < 2; model++) {
        if (a->placements[model] != b->placements[model])
            return KW_COMPARE(a->placements[model], b->placements[model]);
        if (a->joints[model] != b->joints[model])
            return KW_COMPARE(a->joints[model], b->joints[model]);
    }
    return 0;
}

static int compare_matches(const void *first, const void *second) {
    const match *a = first, *b = second;
    int order = compare_pairs(a, b);
    return order ? order : KW_COMPARE(a->model, b->model);
}

static bool report(kw_comparison *comparison, matching *m) {
    kw_sort(m->matches.items, m->matches.count, sizeof(match), compare_matches);
    for (size_t i = 0; i < m->matches.count; i++) {
        const match *found = &m->matches.items[i];
        kw_joint_change change = {.point = found->point};
        for (int model = 0; model < 2; model++) {
            const kw_joint *joint = &m->audits[model]->joints.items[found->joints[model]].joint;
            change.ids[model][0] = joint->ids[0];
            change.ids[model][1] = joint->ids[1];
            change.verdicts[model] = joint->continuity.verdict;
        }
        if ((i == 0 || compare_pairs(found - 1, found) != 0) &&
            !KW_PUSH(&comparison->joint_changes, change))
            return false;
    }
    return true;
}

bool kw_compare_joints(kw_comparison *comparison, kw_audit *const *audits, int jobs) {
    matching m = {.audits = audits, .tolerance = comparison->tolerance};
    bool done =
        set_scene(&m.scenes[0], audits[0], jobs) && set_scene(&m.scenes[1], audits[1], jobs);
    for (int model = 0; model < 2; model++) {
        for (size_t p = 0; done && p < m.scenes[model].placed.count; p++) {
            const kw_placed_skin *placed = &m.scenes[model].placed.items[p];
            for (size_t i = 0; done && i < placed->skin->members.count; i++)
                done = match_joint(&m, model, placed, &placed->skin->members.items[i]);
        }
    }
    done = done && report(comparison, &m);
    kw_scene_free(&m.scenes[0]);
    kw_scene_free(&m.scenes[1]);
    free(m.matches.items);
    return done;
}
