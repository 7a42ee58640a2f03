#include "tools/report/comparison.h"

#include <inttypes.h>
#include <math.h>

enum { SHOWN = 10, FIRST_COLUMN = 12, SECOND_COLUMN = 44, DIGITS = 9 };

static const char *const LETTERS[] = {"A", "B"};

static double largest_deviation(const kw_comparison *comparison) {
    double a = kw_comparison_model(comparison, 0)->deviation.value;
    double b = kw_comparison_model(comparison, 1)->deviation.value;
    return isnan(a) || a > b ? a : b;
}

cli_exit cli_comparison_exit(const kw_comparison *comparison) {
    if (kw_comparison_model(comparison, 0)->unmeasured ||
        kw_comparison_model(comparison, 1)->unmeasured)
        return CLI_INCOMPLETE;
    return kw_comparison_holds(comparison) ? CLI_DONE : CLI_FAILS;
}

static void put_row(const cli_call *call, const char *name, const char *first, const char *second) {
    size_t used = cli_pad(call->out, cli_paint(call, CLI_BOLD, "%s", name), FIRST_COLUMN);
    cli_pad(call->out, used + cli_paint(call, CLI_PLAIN, "%s", first), SECOND_COLUMN);
    cli_paint(call, CLI_PLAIN, "%s", second);
    kw_put_char(call->out, '\n');
}

static void put_measure(const cli_call *call, const char *name, double a, double b,
                        const char *unit) {
    if (isnan(a) && isnan(b))
        return;
    cli_words words[2] = {{"none"}, {"none"}};
    for (int i = 0; i < 2; i++)
        if (!isnan(i ? b : a))
            kw_print(words[i].text, sizeof words[i].text, "%s %s",
                     cli_figure(i ? b : a, DIGITS).text, unit);
    put_row(call, name, words[0].text, words[1].text);
}

static void put_deviation(const cli_call *call, const kw_comparison *comparison, size_t index) {
    const kw_compared_model *model = kw_comparison_model(comparison, index);
    bool within = model->deviation.value <= kw_comparison_tolerance(comparison);
    cli_pad(call->out, cli_paint(call, CLI_BOLD, "%s to %s", LETTERS[index], LETTERS[1 - index]),
            FIRST_COLUMN);
    if (isinf(model->deviation.value))
        cli_paint(call, CLI_RED, "%s has nothing to compare with", LETTERS[1 - index]);
    else
        cli_paint(call, within ? CLI_PLAIN : CLI_RED, "%s",
                  cli_quantity(model->deviation.value, "mm").text);
    if (model->deviation.value > 0 && isfinite(model->deviation.value)) {
        if (model->id >= 0)
            cli_paint(call, CLI_PLAIN, "   id %" PRId64, model->id);
        cli_paint(call, CLI_PLAIN, "   at %s", cli_place(model->deviation.point).text);
    }
    if (model->unmeasured)
        cli_paint(call, CLI_RED, "   %s not measured", cli_counted(model->unmeasured, "face").text);
    kw_put_char(call->out, '\n');
}

/* Returns how many of the list to show. */
static size_t put_heading(const cli_call *call, const char *title, size_t count, bool all) {
    size_t shown = all || count < SHOWN ? count : SHOWN;
    if (count == 0)
        return 0;
    kw_put_char(call->out, '\n');
    cli_paint(call, CLI_BOLD, "%s", title);
    if (shown < count)
        cli_paint(call, CLI_DIM, "   %zu of %s; --all lists them", shown, cli_count(count).text);
    kw_put_char(call->out, '\n');
    return shown;
}

void cli_comparison_text(const cli_call *call, const kw_comparison *comparison, bool all) {
    const kw_compared_model *a = kw_comparison_model(comparison, 0),
                            *b = kw_comparison_model(comparison, 1);
    put_row(call, "", LETTERS[0], LETTERS[1]);
    put_row(call, "Faces", cli_count(a->faces).text, cli_count(b->faces).text);
    put_measure(call, "Area", a->area, b->area, "mm²");
    put_measure(call, "Volume", a->volume, b->volume, "mm³");
    if (!isnan(a->centroid.x) && !isnan(b->centroid.x))
        put_row(call, "Centroid", cli_place(a->centroid).text, cli_place(b->centroid).text);
    kw_put_char(call->out, '\n');
    put_deviation(call, comparison, 0);
    put_deviation(call, comparison, 1);

    size_t shown =
        put_heading(call, "Faces lost and added", kw_comparison_face_change_count(comparison), all);
    for (size_t i = 0; i < shown; i++) {
        const kw_face_change *change = kw_comparison_face_change(comparison, i);
        cli_paint(call, CLI_PLAIN, "  %-7s face %" PRId64 " of %s   at %s",
                  change->model ? "added" : "lost", change->id, LETTERS[change->model],
                  cli_place(change->deviation.point).text);
        kw_put_char(call->out, '\n');
    }
    shown =
        put_heading(call, "Joints that changed", kw_comparison_joint_change_count(comparison), all);
    for (size_t i = 0; i < shown; i++) {
        const kw_joint_change *change = kw_comparison_joint_change(comparison, i);
        cli_paint(call, CLI_PLAIN,
                  "  %s to %s   %" PRId64 " and %" PRId64 " of A, %" PRId64 " and %" PRId64
                  " of B   at %s",
                  kw_verdict_name(change->verdicts[0]), kw_verdict_name(change->verdicts[1]),
                  change->ids[0][0], change->ids[0][1], change->ids[1][0], change->ids[1][1],
                  cli_place(change->point).text);
        kw_put_char(call->out, '\n');
    }
}

void cli_comparison_verdict(const cli_call *call, const kw_comparison *comparison) {
    double deviation = largest_deviation(comparison),
           tolerance = kw_comparison_tolerance(comparison);
    if (kw_comparison_holds(comparison))
        cli_paint(call, CLI_GREEN, "The same within %s", cli_quantity(tolerance, "mm").text);
    else if (deviation > tolerance)
        cli_paint(call, CLI_RED, "Different by more than %s", cli_quantity(tolerance, "mm").text);
    else
        cli_paint(call, CLI_RED, "Not shown to be the same: some faces could not be measured");
    if (kw_comparison_holds(comparison))
        cli_paint(call, CLI_PLAIN, "; the largest deviation is %s",
                  cli_quantity(deviation, "mm").text);
    kw_put_char(call->out, '\n');
}

static void model_json(kw_json *json, const kw_compared_model *model, const char *file) {
    kw_json_object(json, NULL);
    kw_json_text(json, "file", file);
    kw_json_real(json, "deviation", model->deviation.value);
    kw_json_point(json, "point", model->deviation.point);
    kw_json_point(json, "nearest", model->nearest);
    kw_json_id(json, "id", model->id);
    kw_json_real(json, "size", model->size);
    kw_json_real(json, "area", model->area);
    kw_json_real(json, "volume", model->volume);
    kw_json_point(json, "centroid", model->centroid);
    kw_json_count(json, "faces", model->faces);
    kw_json_count(json, "faces_unmeasured", model->unmeasured);
    kw_json_end(json);
}

static void faces_json(kw_json *json, const char *key, const kw_comparison *comparison, int model) {
    kw_json_array(json, key);
    const kw_face_change *change;
    for (size_t i = 0; (change = kw_comparison_face_change(comparison, i)); i++) {
        if (change->model != model)
            continue;
        kw_json_object(json, NULL);
        kw_json_id(json, "id", change->id);
        kw_json_real(json, "deviation", change->deviation.value);
        kw_json_point(json, "point", change->deviation.point);
        kw_json_end(json);
    }
    kw_json_end(json);
}

static void joint_json(kw_json *json, const kw_joint_change *change) {
    kw_json_object(json, NULL);
    for (int m = 0; m < 2; m++) {
        kw_json_object(json, m ? "after" : "before");
        kw_json_tuple(json, "faces");
        kw_json_id(json, NULL, change->ids[m][0]);
        kw_json_id(json, NULL, change->ids[m][1]);
        kw_json_end(json);
        kw_json_text(json, "verdict", kw_verdict_name(change->verdicts[m]));
        kw_json_end(json);
    }
    kw_json_point(json, "point", change->point);
    kw_json_end(json);
}

void cli_comparison_json(kw_json *json, const kw_comparison *comparison, const char *const files[2],
                         bool whole) {
    kw_json_bool(json, "same", whole && kw_comparison_holds(comparison));
    kw_json_real(json, "tolerance", kw_comparison_tolerance(comparison));
    kw_json_real(json, "deviation", largest_deviation(comparison));
    kw_json_array(json, "models");
    for (size_t i = 0; i < 2; i++)
        model_json(json, kw_comparison_model(comparison, i), files[i]);
    kw_json_end(json);
    faces_json(json, "faces_lost", comparison, 0);
    faces_json(json, "faces_added", comparison, 1);
    kw_json_array(json, "joints_changed");
    for (size_t i = 0; i < kw_comparison_joint_change_count(comparison); i++)
        joint_json(json, kw_comparison_joint_change(comparison, i));
    kw_json_end(json);
}
