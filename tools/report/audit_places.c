/* The lists of the text report: what to fix first, and with --all every place. */
#include "tools/report/audit.h"

#include "geom/model/model.h"

/* With the head of the report, the worst places fill one screen of 24 lines. */
enum { WORST_ROWS = 11, RUNNERS_UP = 3, SIZE_COLUMN = 12, SUBJECT_COLUMN = 25 };

/* In the order to mend them in. */
typedef enum defect { GAP, OPEN, KINK, CORNER, UNKNOWN, CURVATURE, RATE, NO_DEFECT } defect;

static const struct {
    const char *name, *unit;
    cli_colour colour;
} DEFECTS[] = {
    [GAP] = {"gap", "mm", CLI_RED},          [OPEN] = {"open edge", "mm", CLI_RED},
    [KINK] = {"kink", "°", CLI_YELLOW},      [CORNER] = {"corner", "°", CLI_YELLOW},
    [UNKNOWN] = {"unknown", "", CLI_RED},    [CURVATURE] = {"not G2", "1/mm", CLI_PLAIN},
    [RATE] = {"not G3", "1/mm²", CLI_PLAIN},
};

/* A knot, a joint or a free edge; only that pointer is set. */
typedef struct place {
    const kw_knot *knot;
    const kw_joint *joint;
    const kw_free_edge *edge;
    defect defect;
    kw_peak peak;
    size_t part;
    size_t alike; /* lesser ones on the same spline, face or pair of faces */
} place;

typedef KW_LIST(place) places;

static place place_at(const kw_audit *audit, size_t index) {
    size_t joints = kw_audit_joint_count(audit), knots = kw_audit_knot_count(audit);
    place at = {.defect = NO_DEFECT};
    if (index < joints && (at.joint = kw_audit_joint(audit, index))) {
        at.peak = *cli_deciding_peak(&at.joint->continuity);
        at.part = at.joint->part;
    } else if (index < joints + knots && (at.knot = kw_audit_knot(audit, index - joints))) {
        at.peak = (kw_peak){cli_deciding_peak(&at.knot->continuity)->value, at.knot->point};
        at.part = at.knot->part;
    } else if ((at.edge = kw_audit_free_edge(audit, index - joints - knots))) {
        at.peak = (kw_peak){at.edge->length, at.edge->middle};
        at.part = at.edge->part;
    }
    return at;
}

static size_t place_count(const kw_audit *audit) {
    return kw_audit_joint_count(audit) + kw_audit_knot_count(audit) +
           kw_audit_free_edge_count(audit);
}

static const kw_continuity *continuity_of(const place *at) {
    return at->joint ? &at->joint->continuity : at->knot ? &at->knot->continuity : NULL;
}

/* With a requirement, only what fails it is a defect. */
static defect defect_of(const place *at, int required) {
    const kw_continuity *continuity = continuity_of(at);
    if (!continuity)
        return at->edge && at->edge->in_solid && required < 0 ? OPEN : NO_DEFECT;
    int wanted = required < 0 ? 1 : required;
    if (!(at->joint ? kw_joint_fails(at->joint, wanted) : kw_knot_fails(at->knot, wanted)))
        return NO_DEFECT;
    switch (continuity->verdict) {
    case KW_VERDICT_GAP:
        return GAP;
    case KW_VERDICT_KINK:
        return KINK;
    case KW_VERDICT_SMOOTH:
        return continuity->g == 1 ? CURVATURE : continuity->g == 2 ? RATE : UNKNOWN;
    case KW_VERDICT_UNKNOWN:
        return UNKNOWN;
    default:
        return CORNER;
    }
}

static int64_t id_of(const place *at, int which) {
    if (at->joint)
        return at->joint->ids[which];
    return which ? -1 : at->knot ? at->knot->id : at->edge ? at->edge->face : -1;
}

static int compare_owners(const place *a, const place *b) {
    int order = KW_COMPARE(a->defect, b->defect);
    order = order ? order : KW_COMPARE(a->part, b->part);
    order = order ? order : KW_COMPARE(id_of(a, 0), id_of(b, 0));
    return order ? order : KW_COMPARE(id_of(a, 1), id_of(b, 1));
}

static int compare_sizes(const place *a, const place *b) {
    return KW_COMPARE(kw_max(b->peak.value, -1), kw_max(a->peak.value, -1));
}

static int by_owner(const void *first, const void *second) {
    const place *a = first, *b = second;
    int order = compare_owners(a, b);
    order = order ? order : compare_sizes(a, b);
    return order ? order : KW_COMPARE(a->alike, b->alike);
}

static int by_size(const void *first, const void *second) {
    const place *a = first, *b = second;
    int order = KW_COMPARE(a->defect, b->defect);
    order = order ? order : compare_sizes(a, b);
    return order ? order : compare_owners(a, b);
}

/* The worst of each spline, face and pair of faces, sorted by kind and size. */
static bool gather(const cli_audit *report, places *found) {
    for (size_t i = 0, count = place_count(report->audit); i < count; i++) {
        place at = place_at(report->audit, i);
        at.defect = defect_of(&at, report->required);
        at.alike = i; /* for now, to settle ties */
        if (at.defect != NO_DEFECT && !KW_PUSH(found, at))
            return false;
    }
    kw_sort(found->items, found->count, sizeof(place), by_owner);
    size_t kept = 0;
    for (size_t i = 0; i < found->count; i++) {
        if (kept > 0 && compare_owners(&found->items[kept - 1], &found->items[i]) == 0) {
            found->items[kept - 1].alike++;
        } else {
            found->items[kept] = found->items[i];
            found->items[kept++].alike = 0;
        }
    }
    found->count = kept;
    kw_sort(found->items, found->count, sizeof(place), by_size);
    return true;
}

static cli_words subject_of(const place *at) {
    cli_words words = {""};
    long long first = id_of(at, 0), second = id_of(at, 1);
    if (at->knot) {
        kw_print(words.text, sizeof words.text, "%s %lld, %s%s = %s",
                 cli_kind_name(at->knot->directions), first, at->knot->seam ? "seam " : "",
                 cli_direction_name(at->knot->direction), cli_figure(at->knot->t, 6).text);
    } else if (at->joint) {
        const char *kinds = cli_joint_kind_name(at->joint->kind);
        if (first == second)
            kw_print(words.text, sizeof words.text, "%.*s %lld and itself", (int)strlen(kinds) - 1,
                     kinds, first);
        else
            kw_print(words.text, sizeof words.text, "%s %lld and %lld", kinds, first, second);
    } else {
        kw_print(words.text, sizeof words.text, "face %lld", first);
    }
    return words;
}

static size_t parts_with_geometry(const kw_model *model) {
    size_t count = 0;
    for (size_t i = 0; i < model->parts.count; i++)
        count += model->parts.items[i]->faces.count + model->parts.items[i]->wires.count > 0;
    return count;
}

/* From the subject to the end of the line, `used` columns in. */
static void put_where(const cli_audit *report, const place *at, size_t used, size_t subject_width,
                      bool name_parts) {
    const cli_call *call = report->call;
    used += cli_paint(call, CLI_PLAIN, "%s", subject_of(at).text);
    cli_pad(call->out, used, used - strlen(subject_of(at).text) + subject_width + 2);
    kw_put_format(call->out, "at %s", cli_place(at->peak.point).text);
    const char *part = kw_audit_part_name(report->audit, at->part);
    if (name_parts && *part)
        cli_paint(call, CLI_PLAIN, " in %s", part);
    const kw_continuity *continuity = continuity_of(at);
    if (continuity && continuity->reason)
        cli_paint(call, CLI_PLAIN, ": %s", continuity->reason);
    if (at->joint ? at->joint->hidden : at->knot ? at->knot->hidden : at->edge && at->edge->hidden)
        cli_paint(call, CLI_DIM, ", hidden");
    if (at->alike > 0)
        cli_paint(call, CLI_DIM, ", +%s", cli_count(at->alike).text);
    kw_put_char(call->out, '\n');
}

static void put_heading(const cli_call *call, const char *heading) {
    kw_put_char(call->out, '\n');
    cli_paint(call, CLI_BOLD, "%s", heading);
    kw_put_char(call->out, '\n');
}

/* Every kind gets a row. Gaps and kinks then take the rest in turn, the others a few each. */
static void share_rows(const places *found, size_t *rows) {
    size_t counts[NO_DEFECT] = {0}, left = WORST_ROWS;
    for (size_t i = 0; i < found->count; i++)
        counts[found->items[i].defect]++;
    for (int pass = 0; pass < 2; pass++)
        for (size_t round = 0; round < WORST_ROWS; round++)
            for (int kind = 0; kind < NO_DEFECT && left > 0; kind++) {
                bool favoured = kind == GAP || kind == KINK || round < RUNNERS_UP - 1 || pass > 0;
                if (favoured && rows[kind] < counts[kind]) {
                    rows[kind]++;
                    left--;
                }
            }
}

/* Keeps the places that get a row, and returns how many defects that leaves out. */
static size_t choose(places *found) {
    size_t rows[NO_DEFECT] = {0}, kept = 0, left_out = 0;
    share_rows(found, rows);
    for (size_t i = 0; i < found->count; i++) {
        place at = found->items[i];
        bool shown = rows[at.defect] > 0;
        left_out += at.alike + !shown;
        if (shown) {
            rows[at.defect]--;
            found->items[kept++] = at;
        }
    }
    found->count = kept;
    return left_out;
}

void cli_audit_worst_text(const cli_audit *report) {
    const cli_call *call = report->call;
    places found = {0};
    if (!gather(report, &found)) {
        kw_output_fail(call->out, KW_ERROR_MEMORY, "out of memory");
        found.count = 0;
    }
    size_t left_out = choose(&found), subject_width = 0;
    bool name_parts = parts_with_geometry(report->model) > 1, any_alike = false;
    for (size_t i = 0; i < found.count; i++) {
        size_t width = strlen(subject_of(&found.items[i]).text);
        subject_width = width > subject_width ? width : subject_width;
        any_alike |= found.items[i].alike > 0;
    }
    if (found.count > 0)
        put_heading(call, "Worst");
    for (size_t i = 0; i < found.count; i++) {
        const place *at = &found.items[i];
        size_t used = cli_paint(call, DEFECTS[at->defect].colour, "  %s", DEFECTS[at->defect].name);
        used = cli_pad(call->out, used, SIZE_COLUMN);
        if (at->defect != UNKNOWN)
            used += cli_paint(call, CLI_PLAIN, "%s",
                              cli_quantity(at->peak.value, DEFECTS[at->defect].unit).text);
        put_where(report, at, cli_pad(call->out, used, SUBJECT_COLUMN), subject_width, name_parts);
    }
    if (left_out > 0 && !report->all) {
        cli_paint(call, CLI_DIM, "  and %s more%s; --all lists them", cli_count(left_out).text,
                  any_alike ? " (+N: on the same geometry)" : "");
        kw_put_char(call->out, '\n');
    }
    free(found.items);
}

static size_t put_cell(const cli_call *call, const char *text, size_t used, size_t width) {
    return cli_pad(call->out, used + cli_paint(call, CLI_PLAIN, "%s", text), used + width);
}

static size_t put_continuity(const cli_call *call, const place *at) {
    enum { WORD = 9, ORDER = 4, NUMBER = 14 };
    const kw_continuity *continuity = continuity_of(at);
    size_t used = cli_pad(call->out, 0, 2);
    if (!continuity) {
        used = put_cell(call, at->edge && at->edge->in_solid ? "open" : "free", used, WORD);
        return put_cell(call, cli_quantity(at->peak.value, "mm").text, used, NUMBER);
    }
    bool unused = at->knot && !at->knot->used;
    used = put_cell(call, unused ? "unused" : kw_verdict_name(continuity->verdict), used, WORD);
    for (int measure = 0; measure < (at->knot ? 2 : 1); measure++) {
        int order = measure ? at->knot->c : continuity->g;
        char text[16] = "-";
        if (order >= 0)
            kw_print(text, sizeof text, "%c%d", "GC"[measure], order);
        used = put_cell(call, text, used, ORDER);
    }
    used = put_cell(call, cli_quantity(continuity->gap.value, "mm").text, used, NUMBER);
    used = put_cell(call, cli_quantity(continuity->angle.value, "°").text, used, NUMBER);
    return put_cell(call, cli_quantity(continuity->curvature.value, "1/mm").text, used, NUMBER);
}

void cli_audit_all_text(const cli_audit *report) {
    enum { SUBJECT_WIDTH = 26 };
    bool name_parts = parts_with_geometry(report->model) > 1;
    const char *last = NULL;
    for (size_t i = 0, count = place_count(report->audit); i < count; i++) {
        place at = place_at(report->audit, i);
        const char *heading = at.joint  ? "Every joint: verdict, G, gap, angle, curvature jump"
                              : at.knot ? "Every knot: verdict, G, C, gap, angle, curvature jump"
                                        : "Every free edge: length";
        if (heading != last)
            put_heading(report->call, heading);
        last = heading;
        put_where(report, &at, put_continuity(report->call, &at), SUBJECT_WIDTH, name_parts);
    }
}
