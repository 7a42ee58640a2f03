/* The frame of a STEP file: its header, its units, and the records that its protocol asks for. */
#include "io/step/write/write.h"

#include "io/step/write/writer.h"

#include <time.h>

typedef struct protocol {
    kw_step_schema number;
    const char *schema, *application, *name;
    int year;
    const char *product_context, *definition_context;
} protocol;

static const protocol PROTOCOLS[] = {
    {KW_AP214, "AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }",
     "core data for automotive mechanical design processes", "automotive_design", 2000,
     "PRODUCT_CONTEXT", "PRODUCT_DEFINITION_CONTEXT('part definition',#,'design')"},
    {KW_AP203, "CONFIG_CONTROL_DESIGN",
     "configuration controlled 3d designs of mechanical parts and assemblies",
     "config_control_design", 1994, "MECHANICAL_CONTEXT", "DESIGN_CONTEXT('',#,'design')"},
    {KW_AP242, "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 1 1 4 }",
     "managed model based 3d engineering", "ap242_managed_model_based_3d_engineering", 2014,
     "PRODUCT_CONTEXT", "PRODUCT_DEFINITION_CONTEXT('part definition',#,'design')"},
};

static void write_header(kw_step_writer *w, const protocol *ap, const struct tm *date) {
    char stamp[32];
    kw_print(stamp, sizeof stamp, "%04d-%02d-%02dT%02d:%02d:%02dZ", date->tm_year + 1900,
             date->tm_mon + 1, date->tm_mday, date->tm_hour, date->tm_min, date->tm_sec);
    kw_step_put(w, "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1')");
    kw_step_end(w);
    kw_step_put(w, "FILE_NAME(%s,%s,(''),(''),%s,%s,'')", w->target->name, stamp,
                "Knotwise " KW_VERSION, "Knotwise");
    kw_step_end(w);
    /* AP203 has colours and layers only through this module. */
    bool module = ap->number == KW_AP203 && kw_step_needs_styles(w->model);
    kw_step_put(w, "FILE_SCHEMA((%s%w));\nENDSEC;\nDATA;\n", ap->schema,
                module ? ",'SHAPE_APPEARANCE_LAYER_MIM'" : "");
}

static void write_contexts(kw_step_writer *w, const protocol *ap) {
    kw_step_id application = kw_step_add(w, "APPLICATION_CONTEXT(%s)", ap->application);
    kw_step_add(w, "APPLICATION_PROTOCOL_DEFINITION('international standard',%s,%i,#)", ap->name,
                ap->year, application);
    w->product_context = kw_step_add(w, "%w('',#,'mechanical')", ap->product_context, application);
    w->definition_context = kw_step_add(w, ap->definition_context, application);

    const kw_length_unit *unit = w->target->unit;
    w->length_unit = kw_step_add(w, "(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(%w,.METRE.))",
                                 unit->metric ? unit->step_name : ".MILLI.");
    if (!unit->metric) {
        kw_step_id size = kw_step_add(w, "LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(%r),#)", unit->mm,
                                      w->length_unit);
        w->length_unit = kw_step_add(w, "(CONVERSION_BASED_UNIT(%s,#) LENGTH_UNIT() NAMED_UNIT(#))",
                                     unit->step_name, size,
                                     kw_step_add(w, "DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)"));
    }
    w->angle_unit = kw_step_add(w, "(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))");
    w->solid_angle_unit =
        kw_step_add(w, "(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())");
}

/* Pushes a list's ids, and returns where they start on the stack. */
static size_t push_all(kw_step_writer *w, const kw_step_ids *list) {
    size_t first = w->stack.count;
    for (size_t i = 0; i < list->count; i++)
        kw_step_keep(w, &w->stack, list->items[i]);
    return first;
}

static void assign_person(kw_step_writer *w, kw_step_id person, const char *role, size_t items) {
    kw_step_add(w, "CC_DESIGN_PERSON_AND_ORGANIZATION_ASSIGNMENT(#,#,%S)", person,
                kw_step_add(w, "PERSON_AND_ORGANIZATION_ROLE(%s)", role), items);
}

static void assign_date(kw_step_writer *w, kw_step_id moment, const char *role, size_t items) {
    kw_step_add(w, "CC_DESIGN_DATE_AND_TIME_ASSIGNMENT(#,#,%S)", moment,
                kw_step_add(w, "DATE_TIME_ROLE(%s)", role), items);
}

/* AP203 requires an owner, dates, a classification and an approval, which the source does not
 * have. They are written as empty and not yet approved. */
static void write_configuration(kw_step_writer *w, const struct tm *date) {
    kw_step_id someone = kw_step_add(w, "PERSON('','',$,$,$,$)");
    kw_step_id person = kw_step_add(w, "PERSON_AND_ORGANIZATION(#,#)", someone,
                                    kw_step_add(w, "ORGANIZATION($,'','')"));
    kw_step_id day = kw_step_add(w, "CALENDAR_DATE(%i,%i,%i)", date->tm_year + 1900, date->tm_mday,
                                 date->tm_mon + 1);
    kw_step_id hour =
        kw_step_add(w, "LOCAL_TIME(%i,%i,%r,#)", date->tm_hour, date->tm_min, (double)date->tm_sec,
                    kw_step_add(w, "COORDINATED_UNIVERSAL_TIME_OFFSET(0,$,.AHEAD.)"));
    kw_step_id moment = kw_step_add(w, "DATE_AND_TIME(#,#)", day, hour);
    kw_step_id secrecy =
        kw_step_add(w, "SECURITY_CLASSIFICATION('','',#)",
                    kw_step_add(w, "SECURITY_CLASSIFICATION_LEVEL('unclassified')"));
    kw_step_id approval =
        kw_step_add(w, "APPROVAL(#,'')", kw_step_add(w, "APPROVAL_STATUS('not_yet_approved')"));
    kw_step_ids classification = {&secrecy, 1, 1};
    kw_step_add(w, "APPROVAL_PERSON_ORGANIZATION(#,#,#)", person, approval,
                kw_step_add(w, "APPROVAL_ROLE('approver')"));
    kw_step_add(w, "APPROVAL_DATE_TIME(#,#)", moment, approval);

    assign_person(w, person, "design_owner", push_all(w, &w->product_ids));
    assign_person(w, person, "design_supplier", push_all(w, &w->versions));
    assign_person(w, person, "classification_officer", push_all(w, &classification));
    assign_date(w, moment, "creation_date", push_all(w, &w->definitions));
    assign_date(w, moment, "classification_date", push_all(w, &classification));
    size_t first = push_all(w, &w->versions);
    push_all(w, &w->definitions);
    assign_person(w, person, "creator", first);
    push_all(w, &w->versions);
    push_all(w, &w->usages);
    kw_step_add(w, "CC_DESIGN_SECURITY_CLASSIFICATION(#,%S)", secrecy, first);
    push_all(w, &w->versions);
    push_all(w, &w->definitions);
    push_all(w, &classification);
    kw_step_add(w, "CC_DESIGN_APPROVAL(#,%S)", approval, first);
}

static void free_writer(kw_step_writer *w) {
    void *lists[] = {w->stack.items,    w->products.items,    w->product_ids.items,
                     w->versions.items, w->definitions.items, w->usages.items,
                     w->layered.items,  w->edges.items,       w->styled.items,
                     w->invisible.items};
    for (size_t i = 0; i < KW_COUNT_OF(lists); i++)
        free(lists[i]);
    kw_lookup_free(&w->names);
    kw_lookup_free(&w->styles);
    kw_lookup_free(&w->written);
}

void kw_write_step(const kw_target *target, const kw_model *model) {
    const protocol *ap = PROTOCOLS;
    while (ap->number != target->options.schema)
        ap++;
    struct tm date = {0};
    gmtime_r(&(time_t){(time_t)target->options.time}, &date);
    kw_step_writer w = {.target = target, .model = model, .out = target->out};
    write_header(&w, ap, &date);
    write_contexts(&w, ap);
    kw_product_sink sink = {
        .form = {.surfaces = KW_ANALYTIC_SURFACES | KW_SWEPT_SURFACES | KW_KIND(KW_SURFACE_OFFSET),
                 .offset_bases = KW_ANALYTIC_SURFACES | KW_SWEPT_SURFACES,
                 .analytic_curves = true,
                 .spindle_tori = true,
                 .endless_sweeps = true,
                 .name_sweeps = true},
        .plain_instances = true,
        .write = kw_step_write_product,
        .context = &w};
    kw_write_products(target, model, &sink);
    kw_step_add(&w, "PRODUCT_RELATED_PRODUCT_CATEGORY(%s,$,%L)",
                ap->number == KW_AP203 ? "detail" : "part", &w.product_ids);
    kw_step_write_layers(&w);
    if (ap->number == KW_AP203)
        write_configuration(&w, &date);
    kw_put(w.out, "ENDSEC;\nEND-ISO-10303-21;\n");
    free_writer(&w);
}
