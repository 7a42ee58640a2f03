#include "tests/support/trip.h"

#include <knotwise/compare.h>
#include <knotwise/read.h>

#include "geom/base/lookup.h"

trip take_trip(const kw_model *model, const char *name, const kw_write_options *options) {
    /* What is written becomes a seed for fuzzing, which must be the same on every run. */
    kw_write_options dated = options ? *options : kw_write_defaults();
    dated.time = dated.time < 0 ? 0 : dated.time;
    trip taken = {0};
    kw_output out;
    kw_error error;
    size_t size = 0;
    kw_output_to_memory(&out);
    if (kw_write_stream(&out, name, model, NULL, &dated, &taken.changes, &error) != KW_OK)
        fail_msg("%s", error.message);
    taken.text = kw_output_take(&out, &size, NULL);
    taken.model = kw_read_memory(taken.text, size, name, NULL, &error);
    if (!taken.model)
        fail_msg("%s", error.message);
    assert_non_null(taken.model);
    for (size_t i = 0; i < taken.model->notes.count; i++)
        if (taken.model->notes.items[i].kind != KW_NOTE_IGNORED)
            fail_msg("%s: %s", name, taken.model->notes.items[i].message);
    return taken;
}

void end_trip(trip *taken) {
    free(taken->text);
    kw_model_free(taken->model);
    kw_changes_clear(&taken->changes);
}

double worst_error(const kw_changes *changes) {
    double worst = 0;
    for (size_t i = 0; i < kw_changes_count(changes); i++)
        worst = kw_max(worst, kw_changes_item(changes, i)->error);
    return worst;
}

bool has_change(const kw_changes *changes, kw_change_kind kind, const char *words) {
    const kw_change *change;
    for (size_t i = 0; (change = kw_changes_item(changes, i)); i++)
        if (change->kind == kind && strstr(change->message, words))
            return true;
    return false;
}

kw_part_measures measures_of(const kw_model *model) {
    kw_measures *measures = kw_measure_model(model, NULL, NULL);
    assert_non_null(measures);
    assert_int_equal(kw_measures_note_count(measures), 0);
    kw_part_measures whole = *kw_measures_part(measures, 0);
    kw_measures_free(measures);
    return whole;
}

/* Counts 1 for a use along the edge and 16 for one against it, or checks the counts. */
static void tally_edges(const kw_part *part, const kw_shell *shell, kw_lookup *uses, bool check) {
    for (size_t f = shell->first_face; f < shell->first_face + shell->face_count; f++)
        for (size_t l = 0; l < part->faces.items[f].loop_count; l++)
            for (size_t i = 0; i < part->faces.items[f].loops[l].coedge_count; i++) {
                const kw_coedge *coedge = &part->faces.items[f].loops[l].coedges[i];
                size_t *count = kw_lookup_at(uses, &coedge->edge, sizeof coedge->edge);
                assert_non_null(count);
                if (!check)
                    *count += coedge->reversed ? 16 : 1;
                else if (coedge->edge)
                    assert_int_equal(*count, 17);
            }
}

void assert_solids_close(const kw_model *model) {
    for (size_t p = 0; p < model->parts.count; p++) {
        const kw_part *part = model->parts.items[p];
        for (size_t i = 0; i < part->solids.count; i++)
            for (size_t s = 0; s < part->solids.items[i].shell_count; s++) {
                const kw_shell *shell = &part->shells.items[part->solids.items[i].first_shell + s];
                kw_lookup uses = {0};
                tally_edges(part, shell, &uses, false);
                tally_edges(part, shell, &uses, true);
                kw_lookup_free(&uses);
            }
    }
}

void assert_same_shape(const kw_model *first, const kw_model *second, double tolerance) {
    kw_compare_options options = kw_compare_defaults();
    options.tolerance = tolerance;
    kw_comparison *comparison = kw_compare_models(first, second, &options, NULL);
    assert_non_null(comparison);
    for (size_t i = 0; i < 2; i++)
        assert_near(kw_comparison_model(comparison, i)->deviation.value, 0, tolerance);
    assert_true(kw_comparison_holds(comparison));
    kw_comparison_free(comparison);
}
