#include "tools/report/audit_places.h"

#include "geom/base/vector.h"

/* Kinds other than gaps and kinks get this many rows before those have had their turn. */
enum { ROWS_OF_OTHERS = 2 };

/* Sizes within this share of each other look the same in the report. */
#define ALIKE_SHARE 1e-3

static cli_defect defect_of(const kw_continuity *continuity) {
    switch (continuity->verdict) {
    case KW_VERDICT_GAP:
        return CLI_DEFECT_GAP;
    case KW_VERDICT_KINK:
        return CLI_DEFECT_KINK;
    case KW_VERDICT_SMOOTH:
        return continuity->g == 1   ? CLI_DEFECT_CURVATURE
               : continuity->g == 2 ? CLI_DEFECT_RATE
                                    : CLI_DEFECT_UNKNOWN;
    case KW_VERDICT_UNKNOWN:
        return CLI_DEFECT_UNKNOWN;
    default:
        return CLI_DEFECT_CORNER;
    }
}

static cli_spot joint_spot(const kw_joint *joint, int wanted) {
    const kw_continuity *continuity = &joint->continuity;
    return (cli_spot){.joint = joint,
                      .continuity = continuity,
                      .part = joint->part,
                      .ids = {joint->ids[0], joint->ids[1]},
                      .hidden = joint->hidden,
                      .peak = *cli_deciding_peak(continuity),
                      .defect =
                          kw_joint_fails(joint, wanted) ? defect_of(continuity) : CLI_NO_DEFECT};
}

static cli_spot knot_spot(const kw_knot *knot, int wanted) {
    const kw_continuity *continuity = &knot->continuity;
    return (cli_spot){.knot = knot,
                      .continuity = continuity,
                      .part = knot->part,
                      .ids = {knot->id, -1},
                      .hidden = knot->hidden,
                      .peak = {cli_deciding_peak(continuity)->value, knot->point},
                      .defect =
                          kw_knot_fails(knot, wanted) ? defect_of(continuity) : CLI_NO_DEFECT};
}

static cli_spot edge_spot(const kw_free_edge *edge, bool required) {
    return (cli_spot){.edge = edge,
                      .part = edge->part,
                      .ids = {edge->face, -1},
                      .hidden = edge->hidden,
                      .peak = {edge->length, edge->middle},
                      .defect = edge->in_solid && !required ? CLI_DEFECT_OPEN : CLI_NO_DEFECT};
}

static cli_spot fault_spot(const kw_jacobian_fault *fault) {
    return (cli_spot){.fault = fault,
                      .part = fault->part,
                      .ids = {fault->id, -1},
                      .peak = {fault->least, fault->point},
                      .defect = fault->kind == KW_JACOBIAN_VANISHES ? CLI_NO_DEFECT
                                                                    : CLI_DEFECT_INVERTED};
}

bool cli_spot_at(const cli_audit *report, size_t index, cli_spot *spot) {
    const kw_audit *audit = report->audit;
    bool required = report->required != CLI_NOTHING_REQUIRED;
    size_t knots = kw_audit_joint_count(audit), edges = knots + kw_audit_knot_count(audit);
    size_t faults = edges + kw_audit_free_edge_count(audit);
    if (index < knots)
        *spot = joint_spot(kw_audit_joint(audit, index), required ? report->required : 1);
    else if (index < edges)
        *spot = knot_spot(kw_audit_knot(audit, index - knots), required ? report->required : 1);
    else if (index < faults)
        *spot = edge_spot(kw_audit_free_edge(audit, index - edges), required);
    else if (index - faults < kw_audit_jacobian_fault_count(audit))
        *spot = fault_spot(kw_audit_jacobian_fault(audit, index - faults));
    else
        return false;
    spot->index = index;
    return true;
}

bool cli_gather_defects(const cli_audit *report, cli_spots *defects) {
    cli_spot spot;
    for (size_t i = 0; cli_spot_at(report, i, &spot); i++)
        if (spot.defect != CLI_NO_DEFECT && !KW_PUSH(defects, spot))
            return false;
    return true;
}

static double size_of(const cli_spot *spot) {
    return spot->defect == CLI_DEFECT_UNKNOWN ? 0 : kw_max(fabs(spot->peak.value), 0);
}

static int by_size(const void *first, const void *second) {
    const cli_spot *a = first, *b = second;
    int order = KW_COMPARE(a->defect, b->defect);
    order = order ? order : KW_COMPARE(size_of(b), size_of(a));
    return order ? order : KW_COMPARE(a->index, b->index);
}

static int by_part(const void *first, const void *second) {
    const cli_spot *a = first, *b = second;
    return a->part != b->part ? KW_COMPARE(a->part, b->part) : by_size(a, b);
}

static int by_geometry(const void *first, const void *second) {
    const cli_spot *a = first, *b = second;
    int order = KW_COMPARE(a->ids[0], b->ids[0]);
    order = order ? order : KW_COMPARE(a->ids[1], b->ids[1]);
    return order ? order : by_part(a, b);
}

static bool same_geometry(const cli_spot *a, const cli_spot *b) {
    return a->ids[0] == b->ids[0] && a->ids[1] == b->ids[1];
}

static bool same_size(const cli_spot *a, const cli_spot *b) {
    return size_of(a) - size_of(b) < ALIKE_SHARE * size_of(a);
}

static void fold(cli_spots *spots, int (*order)(const void *, const void *),
                 bool (*alike)(const cli_spot *, const cli_spot *)) {
    kw_sort(spots->items, spots->count, sizeof(cli_spot), order);
    size_t kept = 0;
    for (size_t i = 0; i < spots->count; i++) {
        cli_spot *last = kept ? &spots->items[kept - 1] : NULL, *spot = &spots->items[i];
        if (last && last->defect == spot->defect && last->part == spot->part && alike(last, spot))
            last->alike += 1 + spot->alike;
        else
            spots->items[kept++] = *spot;
    }
    spots->count = kept;
}

/* The kinds take a row each in turn; only gaps and kinks stay in to the end, unless rows are left.
 */
static void share_rows(const cli_spots *defects, size_t left, size_t *rows) {
    size_t counts[CLI_NO_DEFECT] = {0}, rounds = left;
    for (size_t i = 0; i < defects->count; i++)
        counts[defects->items[i].defect]++;
    for (size_t round = 0; round < 2 * rounds; round++)
        for (int kind = 0; kind < CLI_NO_DEFECT && left > 0; kind++) {
            bool in = kind == CLI_DEFECT_GAP || kind == CLI_DEFECT_KINK || round < ROWS_OF_OTHERS ||
                      round >= rounds;
            if (in && rows[kind] < counts[kind]) {
                rows[kind]++;
                left--;
            }
        }
}

void cli_keep_worst(cli_spots *defects, size_t rows) {
    fold(defects, by_geometry, same_geometry);
    fold(defects, by_part, same_size);
    kw_sort(defects->items, defects->count, sizeof(cli_spot), by_size);
    size_t shares[CLI_NO_DEFECT] = {0}, kept = 0;
    share_rows(defects, rows, shares);
    for (size_t i = 0; i < defects->count; i++)
        if (shares[defects->items[i].defect] > 0) {
            shares[defects->items[i].defect]--;
            defects->items[kept++] = defects->items[i];
        }
    defects->count = kept;
}
