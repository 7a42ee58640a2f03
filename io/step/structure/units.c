#include "io/step/structure/units.h"

#include "io/step/report.h"

#include <string.h>

enum { MAX_CONVERSIONS = 8 };

/* Files print a degree as coarsely as 0.01745, and an inch in single precision. A factor this near,
 * as a share, to that of the unit it names is that unit. */
static const double PRINTED_FACTOR_ERROR = 1e-3;

static const struct {
    const char *name;
    step_unit unit;
} COMMON[] = {
    {"inch", {25.4, 1, 0}},         {"inches", {25.4, 1, 0}}, {"in", {25.4, 1, 0}},
    {"foot", {304.8, 1, 0}},        {"feet", {304.8, 1, 0}},  {"yard", {914.4, 1, 0}},
    {"mile", {1609344, 1, 0}},      {"mil", {0.0254, 1, 0}},  {"millimetre", {1, 1, 0}},
    {"centimetre", {10, 1, 0}},     {"metre", {1000, 1, 0}},  {"degree", {KW_DEGREE, 0, 1}},
    {"degrees", {KW_DEGREE, 0, 1}}, {"radian", {1, 0, 1}},
};

static int prefix_power(step_value value) {
    static const struct {
        const char *name;
        int power;
    } PREFIXES[] = {{"EXA", 18},  {"PETA", 15},  {"TERA", 12},   {"GIGA", 9},
                    {"MEGA", 6},  {"KILO", 3},   {"HECTO", 2},   {"DECA", 1},
                    {"DECI", -1}, {"CENTI", -2}, {"MILLI", -3},  {"MICRO", -6},
                    {"NANO", -9}, {"PICO", -12}, {"FEMTO", -15}, {"ATTO", -18}};
    step_keyword prefix = kw_step_enumeration(value);
    for (size_t i = 0; i < KW_COUNT_OF(PREFIXES); i++)
        if (strcmp(prefix.text, PREFIXES[i].name) == 0)
            return PREFIXES[i].power;
    return 0;
}

static double ten_to(int power) {
    double size = 1;
    for (int i = 0; i < abs(power); i++)
        size *= 10;
    return power < 0 ? 1 / size : size;
}

static step_unit si_unit(const step_instance *in) {
    static const struct {
        const char *name;
        int length_power;
    } NAMES[] = {{"METRE", 1}, {"METER", 1}, {"SQUARE_METRE", 2}, {"CUBIC_METRE", 3}};
    int last = in->count > 2 ? 2 : 1, power = prefix_power(in->attributes[last - 1]);
    step_keyword name = kw_step_enumeration(in->attributes[last]);
    for (size_t i = 0; i < KW_COUNT_OF(NAMES); i++)
        if (strcmp(name.text, NAMES[i].name) == 0)
            return (step_unit){ten_to((power + 3) * NAMES[i].length_power), NAMES[i].length_power,
                               0};
    return strcmp(name.text, "RADIAN") == 0 ? (step_unit){ten_to(power), 0, 1} : (step_unit){0};
}

static step_unit unit_at(step_worker *w, const step_instance *in, int attribute, int depth);

static step_unit converted_unit(step_worker *w, const step_instance *in, int depth) {
    step_instance measure;
    step_ref ref = step_ref_at(w, in, 2, STEP_NONE, "conversion factor");
    if (!kw_step_open_as(w, ref, STEP_MEASURE_WITH_UNIT, &measure))
        kw_step_open(w, ref, &measure);
    double factor = step_real_at(w, &measure, 0, "value");
    step_unit unit = unit_at(w, &measure, 1, depth);
    unit.factor *= factor;
    if (!(factor > 0 && isfinite(unit.factor)))
        kw_step_fail(w, ref, "has the factor %g; it must be positive and finite", factor);
    for (size_t i = 0; i < KW_COUNT_OF(COMMON); i++) {
        if (!kw_step_says(w, in->attributes[1], COMMON[i].name))
            continue;
        bool near = fabs(unit.factor / COMMON[i].unit.factor - 1) < PRINTED_FACTOR_ERROR;
        /* An inch may be any length that a file says, but no file means another degree. */
        if (!near && !w->fault && unit.factor > 0 && COMMON[i].unit.angle_power == 0) {
            kw_step_report(w, KW_NOTE_WARNING, in->ref,
                           "has a factor that its name does not suggest; the factor is used");
            break;
        }
        if (!near || w->fault)
            kw_step_report(w, KW_NOTE_WARNING, in->ref,
                           "has a factor that cannot be right; its name is used");
        w->fault = NULL;
        return COMMON[i].unit;
    }
    return unit;
}

static step_unit derived_unit(step_worker *w, const step_instance *in, int depth) {
    step_unit product = {1, 0, 0};
    step_instance element;
    for (step_list list = step_list_of(in->attributes[0]); kw_step_next(&list);) {
        kw_step_open(w, kw_step_follow(w, in->ref, list.item, STEP_NONE, "element"), &element);
        step_unit unit = unit_at(w, &element, 0, depth);
        double power = step_real_at(w, &element, 1, "exponent");
        product.factor *= unit.factor > 0 ? pow(unit.factor, power) : 0;
        product.length_power += power * unit.length_power;
        product.angle_power += power * unit.angle_power;
    }
    return product;
}

static step_unit read_unit(step_worker *w, step_ref ref, int depth) {
    step_instance in;
    step_unit unit = {0};
    if (depth > MAX_CONVERSIONS)
        kw_step_fail(w, ref, "is defined by itself, or by more than %d other units",
                     MAX_CONVERSIONS);
    else if (kw_step_open_as(w, ref, STEP_CONVERSION_BASED_UNIT, &in))
        unit = converted_unit(w, &in, depth + 1);
    else if (kw_step_open_as(w, ref, STEP_SI_UNIT, &in))
        unit = si_unit(&in);
    else if (kw_step_open_as(w, ref, STEP_DERIVED_UNIT, &in))
        unit = derived_unit(w, &in, depth + 1);
    return w->fault || !isfinite(unit.factor) || !isfinite(1 / unit.factor) ? (step_unit){0} : unit;
}

static step_unit unit_at(step_worker *w, const step_instance *in, int attribute, int depth) {
    return read_unit(w, step_ref_at(w, in, attribute, STEP_NONE, "unit"), depth);
}

step_unit kw_step_unit(step_worker *w, step_ref ref) {
    return read_unit(w, ref, 0);
}

/* Each is 0 if the context does not state it. */
static step_units read_context(step_worker *w, step_ref ref) {
    step_units units = {0};
    step_instance in, part;
    kw_step_open_as(w, ref, STEP_GLOBAL_UNIT_ASSIGNED_CONTEXT, &in);
    for (step_list list = step_list_of(in.attributes[2]); kw_step_next(&list);) {
        step_ref named = kw_step_follow(w, ref, list.item, STEP_NONE, "unit");
        step_unit unit = kw_step_unit(w, named);
        if (unit.length_power == 1 && unit.angle_power == 0 && units.length == 0)
            units.length = unit.factor;
        else if (unit.length_power == 0 && unit.angle_power == 1 && units.angle == 0)
            units.angle = unit.factor;
        else if (unit.factor == 0 && kw_step_open_as(w, named, STEP_LENGTH_UNIT, &part))
            kw_step_report(w, KW_NOTE_WARNING, named,
                           "is no length that can be put in millimetres");
        /* Without its unit, the size of the geometry is a guess. */
        kw_step_report_fault(w, KW_NOTE_SKIPPED, 0);
    }
    kw_step_report_fault(w, KW_NOTE_SKIPPED, 0);
    return units;
}

void kw_step_start_units(step_worker *w) {
    step_reader *reader = w->reader;
    step_units first = {0};
    step_span contexts = kw_step_all(w->file, STEP_GLOBAL_UNIT_ASSIGNED_CONTEXT);
    for (size_t i = 0; i < contexts.count && first.length == 0; i++)
        first = read_context(w, contexts.refs[i]);
    reader->states_units = first.length > 0;
    reader->units[STEP_PARAMETRIC] = (step_units){1, 1};
    reader->units[STEP_FALLBACK] =
        (step_units){first.length > 0 ? first.length : 1, first.angle > 0 ? first.angle : 1};
    reader->unit_count = STEP_FALLBACK + 1;
}

static step_units_id find_units(step_worker *w, step_ref ref) {
    step_reader *reader = w->reader;
    step_units units = read_context(w, ref);
    if (units.length == 0)
        return STEP_FALLBACK;
    units.angle = units.angle > 0 ? units.angle : 1;
    size_t id = STEP_FALLBACK;
    while (id < reader->unit_count &&
           (reader->units[id].length != units.length || reader->units[id].angle != units.angle))
        id++;
    if (id == STEP_MAX_UNITS) {
        kw_step_report(w, KW_NOTE_SKIPPED, ref,
                       "has units past the limit of 255 different ones in a file");
        return STEP_FALLBACK;
    }
    reader->units[id] = units;
    reader->unit_count += id == reader->unit_count;
    return (step_units_id)id;
}

step_units_id kw_step_units_of(step_worker *w, step_value context) {
    step_ref ref = step_target(w->file, context);
    if (w->fault || !step_is(w->file, ref, STEP_GLOBAL_UNIT_ASSIGNED_CONTEXT))
        return STEP_FALLBACK;
    if (!w->reader->marks[ref])
        w->reader->marks[ref] = find_units(w, ref);
    return (step_units_id)w->reader->marks[ref];
}
