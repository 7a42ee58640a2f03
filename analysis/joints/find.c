/* Joints from shared edges first, then by geometry among what is left, one part at a time. */
#include "analysis/joints/border.h"
#include "analysis/joints/joints.h"
#include "analysis/joints/loose.h"
#include "analysis/joints/record.h"
#include "analysis/joints/survey.h"

/* Among more faces than this on one edge, each is paired with the next and not with every other. */
enum { LARGEST_CROWD = 8 };

/* The default join distance is this share of the largest part's size: above the gaps that
 * translation and careless modelling leave, and below the clearances that designers intend. */
static const double JOIN_SHARE = 5e-4;
/* So that a small model's gaps are found, it is at least this many gap tolerances, unless that is
 * more than this share of the size. */
static const double LEAST_JOIN_GAPS = 5, LARGEST_JOIN_SHARE = 5e-3;

typedef KW_LIST(kw_rim) rim_list;

static kw_box with_wires(kw_box box, const kw_part *part) {
    for (size_t i = 0; i < part->wires.count; i++) {
        const kw_curve *curve = part->wires.items[i].curve;
        for (int half = 0; half <= 2 && isfinite(kw_width(curve->range)); half++)
            box = kw_box_with(box, kw_curve_point(curve, kw_mix(curve->range.low, curve->range.high,
                                                                half / 2.0)));
    }
    return box;
}

static kw_box with_volumes(kw_box box, const kw_part *part) {
    for (size_t v = 0; v < part->volumes.count; v++)
        box = kw_box_union(box, kw_net_box(part->volumes.items[v].spline));
    return box;
}

static kw_box with_face(kw_box box, const kw_survey *survey, const kw_surveyed_face *face) {
    for (size_t i = 0; i < face->use_count; i++) {
        const kw_edge *edge = survey->uses.items[face->first_use + i].coedge->edge;
        if (edge && edge->start)
            box = kw_box_with(box, edge->start->point);
    }
    for (size_t s = 0; s < face->rim_count; s++) {
        const kw_rim *rim = &survey->workers[face->worker].rims.list.items[face->first_rim + s];
        for (size_t i = 0; i < rim->node_count; i++)
            box = kw_box_with(box, rim->nodes[i].point);
    }
    return box;
}

/* Wires count only in a model without faces: construction lines can be of any length. */
static double largest_part_size(const kw_survey *survey) {
    const kw_model *model = survey->audit->model;
    double size = 0;
    for (size_t p = 0, f = 0; p < model->parts.count; p++) {
        const kw_part *part = model->parts.items[p];
        kw_box box = with_volumes(kw_box_empty(), part);
        box = survey->faces.count || part->volumes.count ? box : with_wires(box, part);
        for (; f < survey->faces.count && survey->faces.items[f].part == part; f++)
            box = with_face(box, survey, &survey->faces.items[f]);
        if (isfinite(kw_box_diagonal(box)))
            size = kw_max(size, kw_box_diagonal(box));
    }
    return size;
}

/* To one digit, so that it reads well and that small edits to a model leave it alone. */
static double default_join_distance(double size, double gap) {
    double distance =
        kw_max(JOIN_SHARE * size, kw_min(LEAST_JOIN_GAPS * gap, LARGEST_JOIN_SHARE * size));
    if (!isnormal(distance))
        return gap;
    double exponent = floor(log10(distance)), unit = pow(10, fabs(exponent));
    return exponent < 0 ? round(distance * unit) / unit : round(distance / unit) * unit;
}

static kw_border border_of(const kw_survey *survey, const kw_use *use, kw_stretch along_edge) {
    const kw_surveyed_face *face = &survey->faces.items[use->face];
    bool forward = use->sense ? (use->sense > 0) == (along_edge.to > along_edge.from)
                              : use->coedge->reversed == face->face->reversed;
    return (kw_border){.face = face->face,
                       .coedge = use->coedge,
                       .curve = use->coedge->edge->curve,
                       .stretch =
                           forward ? along_edge : (kw_stretch){along_edge.to, along_edge.from},
                       .domain = use->trim ? &face->domain->domain : NULL,
                       .trim = use->trim};
}

static bool add_shared_joint(const kw_survey *survey, const kw_use *a, const kw_use *b,
                             kw_stretch stretch, bool crowded) {
    kw_joint_record record = {
        .joint.edge = a->coedge->edge->id,
        .borders = {border_of(survey, a, stretch), border_of(survey, b, stretch)},
        .shared = true,
        .crowded = crowded};
    record.opposed = record.borders[0].stretch.from != record.borders[1].stretch.from;
    bool seam =
        a->face == b->face && (kw_may_have_seam(record.borders[0].face) || !a->trim || !b->trim);
    return kw_record_joint(survey->audit, survey->faces.items[a->face].part, record, seam);
}

static bool add_edge_joints(const kw_survey *survey, const kw_use *first) {
    const kw_use *uses = survey->uses.items;
    size_t count = 1;
    for (const kw_use *use = first; use->next; use = &uses[use->next])
        count++;
    kw_stretch stretch = kw_edge_stretch(first->coedge->edge);
    if (stretch.from == stretch.to)
        return true;
    for (const kw_use *a = first; a->next; a = &uses[a->next])
        for (uint32_t b = a->next; b; b = count <= LARGEST_CROWD ? uses[b].next : 0)
            if (!add_shared_joint(survey, a, &uses[b], stretch, count > 2))
                return false;
    return true;
}

static bool add_face(const kw_survey *survey, const kw_surveyed_face *face, rim_list *rims) {
    for (size_t i = 0; i < face->use_count; i++) {
        const kw_use *use = &survey->uses.items[face->first_use + i];
        if (use->next && !use->follows && !add_edge_joints(survey, use))
            return false;
    }
    for (size_t i = 0; i < face->rim_count; i++)
        if (!KW_PUSH(rims, survey->workers[face->worker].rims.list.items[face->first_rim + i]))
            return false;
    if (!face->domain || !face->domain->failure)
        return true;
    kw_audit *audit = survey->audit;
    kw_note note = kw_face_note(&audit->arena, audit->model, face->part,
                                (size_t)(face->face - face->part->faces.items), KW_NOTE_SKIPPED,
                                face->domain->failure);
    return note.message && KW_PUSH(&audit->notes, note);
}

bool kw_find_joints(kw_audit *audit) {
    kw_survey survey = {0};
    bool done = kw_survey_faces(&survey, audit);
    if (done && audit->options.join_distance == 0)
        audit->options.join_distance =
            default_join_distance(largest_part_size(&survey), audit->options.gap);
    rim_list rims = {0};
    for (size_t f = 0; done && f < survey.faces.count; f++) {
        const kw_surveyed_face *face = &survey.faces.items[f];
        done = add_face(&survey, face, &rims);
        bool ends_part = f + 1 == survey.faces.count || face[1].part != face->part;
        if (done && ends_part && rims.count > 0) {
            done = kw_pair_rims(audit, face->part, rims.items, rims.count);
            rims.count = 0;
        }
    }
    free(rims.items);
    kw_survey_free(&survey);
    return done;
}
