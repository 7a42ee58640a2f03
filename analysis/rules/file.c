/* The rules about the file as a whole. */
#include "analysis/rules/inspect.h"

static void report_notes(kw_inspector *inspector, kw_rule_id rule, const kw_note *notes,
                         size_t count) {
    for (size_t i = 0; i < count; i++)
        if (notes[i].kind == KW_NOTE_SKIPPED)
            kw_report(inspector, rule,
                      (kw_subject){"entity", {notes[i].id, -1}, 0, false, notes[i].message},
                      (double)notes[i].count, KW_NO_VECTOR);
}

static bool has_geometry(const kw_model *model) {
    return kw_has_topology(model) || kw_model_has_spline_shape(model);
}

/* A centroid's miss is taken as a share of the side of a square of
 * the same area, since its distance from the origin says nothing of the part. */
static void inspect_stated(kw_inspector *inspector, size_t part) {
    const kw_part_measures *m = &inspector->measures->parts[part];
    bool weighed = inspector->model->parts.items[part]->stated.weighed;
    double off = weighed ? NAN : kw_distance(m->stated_centroid, m->centroid);
    const struct {
        const char *what;
        double miss;
    } properties[] = {{"area", fabs(m->stated_area - m->area) / m->area},
                      {"volume", fabs(m->stated_volume - m->volume) / m->volume},
                      {"centroid", off / sqrt(m->area)}};
    for (size_t i = 0; i < KW_COUNT_OF(properties); i++)
        kw_report(inspector, KW_RULE_STATED_PROPERTIES,
                  (kw_subject){"part", {m->id, -1}, part, false, properties[i].what},
                  100 * properties[i].miss, m->centroid);
}

void kw_inspect_file(kw_inspector *inspector) {
    const kw_model *model = inspector->model;
    kw_subject file = {"", {-1, -1}, 0, false, NULL};
    report_notes(inspector, KW_RULE_SKIPPED_GEOMETRY, model->notes.items, model->notes.count);
    report_notes(inspector, KW_RULE_UNMEASURED, inspector->audit->notes.items,
                 inspector->audit->notes.count);
    report_notes(inspector, KW_RULE_UNMEASURED, inspector->measures->notes.items,
                 inspector->measures->notes.count);
    if (!has_geometry(model))
        kw_report(inspector, KW_RULE_NO_GEOMETRY, file, NAN, KW_NO_VECTOR);
    else if (isnan(model->facts.unit_mm) && model->facts.format != KW_FORMAT_XML)
        kw_report(inspector, KW_RULE_MISSING_UNITS, file, NAN, KW_NO_VECTOR);
    /* What is missing from the model would be counted against the file twice. */
    for (size_t p = 0; model->facts.complete && p < model->parts.count; p++)
        inspect_stated(inspector, p);
}
