/* The lists of the text report: what to fix first, and with --all every place. */
#include "tools/report/audit_places.h"

#include "geom/model/model.h"

/* With the head of the report, the worst places fill one screen of 24 lines. */
enum { WORST_ROWS = 10, CULPRITS = 3, FEWEST_TO_BLAME = 3, SIZE_COLUMN = 12, SUBJECT_COLUMN = 24 };

static const struct {
    const char *name, *unit;
    cli_colour colour;
} DEFECTS[] = {
    [CLI_DEFECT_INVERTED] = {"Jacobian", "", CLI_RED},
    [CLI_DEFECT_GAP] = {"gap", "mm", CLI_RED},
    [CLI_DEFECT_OPEN] = {"open edge", "mm", CLI_RED},
    [CLI_DEFECT_KINK] = {"kink", "°", CLI_YELLOW},
    [CLI_DEFECT_CORNER] = {"corner", "°", CLI_YELLOW},
    [CLI_DEFECT_UNKNOWN] = {"unknown", "", CLI_RED},
    [CLI_DEFECT_CURVATURE] = {"not G2", "1/mm", CLI_PLAIN},
    [CLI_DEFECT_RATE] = {"not G3", "1/mm²", CLI_PLAIN},
};

static cli_words subject_of(const cli_spot *spot) {
    cli_words words = {""};
    long long first = spot->ids[0], second = spot->ids[1];
    const kw_knot *knot = spot->knot;
    const char *kinds = spot->joint ? cli_joint_kind_name(spot->joint->kind) : "";
    if (knot)
        kw_print(words.text, sizeof words.text, "%s %lld, %s%s = %s",
                 cli_kind_name(knot->directions), first, knot->seam ? "seam " : "",
                 cli_direction_name(knot->direction), cli_figure(knot->t, 6).text);
    else if (!spot->joint)
        kw_print(words.text, sizeof words.text, "%s %lld", spot->fault ? "volume" : "face", first);
    else if (first == second)
        kw_print(words.text, sizeof words.text, "%.*s %lld and itself", (int)strlen(kinds) - 1,
                 kinds, first);
    else
        kw_print(words.text, sizeof words.text, "%s %lld and %lld", kinds, first, second);
    return words;
}

static bool has_several_parts(const kw_model *model) {
    size_t count = 0;
    for (size_t i = 0; i < model->parts.count; i++)
        count += model->parts.items[i]->faces.count + model->parts.items[i]->wires.count > 0;
    return count > 1;
}

/* From the subject to the end of the line. */
static void put_where(const cli_audit *report, const cli_spot *spot, size_t subject_width,
                      bool name_parts) {
    const cli_call *call = report->call;
    kw_put_format(call->out, "%-*s  at %s", (int)subject_width, subject_of(spot).text,
                  cli_place(spot->peak.point).text);
    const char *part = kw_audit_part_name(report->audit, spot->part);
    if (name_parts && *part)
        cli_paint(call, CLI_PLAIN, " in %s", part);
    if (spot->continuity && spot->continuity->reason)
        cli_paint(call, CLI_PLAIN, ": %s", spot->continuity->reason);
    if (spot->hidden)
        cli_paint(call, CLI_DIM, ", hidden");
    if (spot->alike > 0)
        cli_paint(call, CLI_DIM, "  +%s alike", cli_count(spot->alike).text);
    kw_put_char(call->out, '\n');
}

static void put_heading(const cli_call *call, const char *heading) {
    kw_put_char(call->out, '\n');
    cli_paint(call, CLI_BOLD, "%s", heading);
    kw_put_char(call->out, '\n');
}

typedef struct culprit {
    int64_t key; /* a part's index, or a face's id */
    size_t count;
} culprit;

static int by_key(const void *a, const void *b) {
    return KW_COMPARE(((const culprit *)a)->key, ((const culprit *)b)->key);
}

static int by_count(const void *first, const void *second) {
    const culprit *a = first, *b = second;
    return a->count != b->count ? KW_COMPARE(b->count, a->count) : by_key(a, b);
}

/* Returns how many there are, the most blamed first. */
static size_t find_culprits(const cli_spots *defects, bool parts, culprit *found) {
    size_t count = 0, kept = 0;
    for (size_t i = 0; i < defects->count; i++) {
        const cli_spot *spot = &defects->items[i];
        bool faces = spot->edge || (spot->joint && spot->joint->kind == KW_JOINT_FACES);
        if (parts || faces)
            found[count++] = (culprit){parts ? (int64_t)spot->part : spot->ids[0], 1};
        if (!parts && faces && spot->ids[1] > spot->ids[0])
            found[count++] = (culprit){spot->ids[1], 1};
    }
    kw_sort(found, count, sizeof *found, by_key);
    for (size_t i = 0; i < count; i++) {
        if (kept > 0 && found[kept - 1].key == found[i].key)
            found[kept - 1].count++;
        else
            found[kept++] = found[i];
    }
    kw_sort(found, kept, sizeof *found, by_count);
    return kept;
}

/* Remaking one part or face may mend many defects at once. */
static void put_culprits(const cli_audit *report, const cli_spots *defects, bool parts) {
    const cli_call *call = report->call;
    culprit *found = calloc(2 * defects->count, sizeof *found);
    if (!found) {
        kw_output_fail(call->out, KW_ERROR_MEMORY, "out of memory");
        return;
    }
    size_t count = find_culprits(defects, parts, found), shown = 0;
    for (; shown < count && shown < CULPRITS && found[shown].count >= FEWEST_TO_BLAME; shown++) {
        const char *name = parts ? kw_audit_part_name(report->audit, (size_t)found[shown].key) : "";
        cli_paint(call, shown ? CLI_PLAIN : CLI_BOLD, "%s", shown ? ", " : "Most in  ");
        if (*name)
            kw_put_plain(call->out, name);
        else
            kw_put_format(call->out, "%s %lld", parts ? "part" : "face",
                          (long long)found[shown].key);
        kw_put_format(call->out, " (%s)",
                      shown ? cli_count(found[shown].count).text
                            : cli_counted(found[shown].count, "defect").text);
    }
    kw_put(call->out, shown ? "\n" : "");
    free(found);
}

static void put_worst(const cli_audit *report, const cli_spots *worst, bool name_parts) {
    const cli_call *call = report->call;
    size_t subject_width = 0;
    for (size_t i = 0; i < worst->count; i++) {
        size_t width = strlen(subject_of(&worst->items[i]).text);
        subject_width = width > subject_width ? width : subject_width;
    }
    put_heading(call, "Worst");
    for (size_t i = 0; i < worst->count; i++) {
        const cli_spot *spot = &worst->items[i];
        size_t used =
            cli_paint(call, DEFECTS[spot->defect].colour, "  %s", DEFECTS[spot->defect].name);
        used = cli_pad(call->out, used, SIZE_COLUMN);
        if (spot->defect != CLI_DEFECT_UNKNOWN)
            used += cli_paint(call, CLI_PLAIN, "%s",
                              cli_quantity(spot->peak.value, DEFECTS[spot->defect].unit).text);
        cli_pad(call->out, used, SUBJECT_COLUMN);
        put_where(report, spot, subject_width, name_parts);
    }
}

void cli_audit_worst_text(const cli_audit *report) {
    const cli_call *call = report->call;
    cli_spots defects = {0};
    if (!cli_gather_defects(report, &defects))
        kw_output_fail(call->out, KW_ERROR_MEMORY, "out of memory");
    size_t total = defects.count;
    bool name_parts = has_several_parts(report->model);
    if (total > WORST_ROWS)
        put_culprits(report, &defects, name_parts);
    cli_keep_worst(&defects, WORST_ROWS);
    if (total > 0)
        put_worst(report, &defects, name_parts);
    if (total > defects.count && !report->all) {
        cli_paint(call, CLI_DIM, "  %s in all; --all lists them", cli_count(total).text);
        kw_put_char(call->out, '\n');
    }
    free(defects.items);
}

static void put_cell(const cli_call *call, const char *text, size_t width) {
    cli_pad(call->out, cli_paint(call, CLI_PLAIN, "%s", text), width);
}

static void put_order(const cli_call *call, char letter, int order) {
    char text[16] = "-";
    if (order >= 0)
        kw_print(text, sizeof text, "%c%d", letter, order);
    put_cell(call, text, strlen("C12 "));
}

static void put_measures(const cli_call *call, const cli_spot *spot) {
    enum { WORD = 9, NUMBER = 13 };
    const kw_continuity *continuity = spot->continuity;
    kw_put(call->out, "  ");
    if (spot->fault) {
        put_cell(call, cli_jacobian_kind_name(spot->fault->kind), NUMBER);
        put_cell(call, cli_figure(spot->fault->least, 3).text, NUMBER);
    } else if (spot->edge) {
        put_cell(call, spot->edge->in_solid ? "open" : "free", WORD);
        put_cell(call, cli_quantity(spot->edge->length, "mm").text, NUMBER);
    } else if (continuity) {
        bool unused = spot->knot && !spot->knot->used;
        put_cell(call, unused ? "unused" : kw_verdict_name(continuity->verdict), WORD);
        put_order(call, 'G', continuity->g);
        if (spot->knot)
            put_order(call, 'C', spot->knot->c);
        put_cell(call, cli_quantity(continuity->gap.value, "mm").text, NUMBER);
        put_cell(call, cli_quantity(continuity->angle.value, "°").text, NUMBER);
        put_cell(call, cli_quantity(continuity->curvature.value, "1/mm").text, NUMBER);
    }
}

void cli_audit_all_text(const cli_audit *report) {
    enum { SUBJECT_WIDTH = 26 };
    bool name_parts = has_several_parts(report->model);
    const char *last = NULL;
    cli_spot spot;
    for (size_t i = 0; cli_spot_at(report, i, &spot); i++) {
        const char *heading = spot.joint  ? "Every joint: verdict, G, gap, angle, curvature jump"
                              : spot.knot ? "Every knot: verdict, G, C, gap, angle, curvature jump"
                              : spot.edge
                                  ? "Every free edge: length"
                                  : "Every volume whose Jacobian is not positive: its least";
        if (heading != last)
            put_heading(report->call, heading);
        last = heading;
        put_measures(report->call, &spot);
        put_where(report, &spot, SUBJECT_WIDTH, name_parts);
    }
}
