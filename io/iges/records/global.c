#include "io/iges/records/global.h"

#include "io/input/text.h"

#include <string.h>

/* Numbered as in the standard. Scanning starts after the two delimiters. */
enum {
    FIRST_SCANNED = 3,
    SYSTEM = 5,
    PREPROCESSOR = 6,
    MODEL_SCALE = 13,
    UNIT_FLAG = 14,
    UNIT_NAME = 15,
    VERSION = 23
};
enum { FLAG_BY_NAME = 3, MOST_SHIFT = 3 };

/* Beyond it, a model scale is a misplaced field. */
static const double LARGEST_SCALE = 1e12;

typedef struct unit {
    int flag;
    double millimetres;
    const char *names[4];
} unit;

static const unit UNITS[] = {
    {1, 25.4, {"IN", "INCH", "INCHES"}},
    {2, 1, {"MM", "MILLIMETER", "MILLIMETERS", "MILLIMETRE"}},
    {4, 304.8, {"FT", "FOOT", "FEET"}},
    {5, 1609344, {"MI", "MILE", "MILES"}},
    {6, 1000, {"M", "METER", "METERS", "METRE"}},
    {7, 1e6, {"KM", "KILOMETER", "KILOMETERS", "KILOMETRE"}},
    {8, 0.0254, {"MIL", "MILS"}},
    {9, 0.001, {"UM", "MICRON", "MICRONS"}},
    {10, 10, {"CM", "CENTIMETER", "CENTIMETERS", "CENTIMETRE"}},
    {11, 2.54e-5, {"UIN", "MICROINCH"}},
    {FLAG_BY_NAME, 914.4, {"YD", "YARD"}},
    {FLAG_BY_NAME, 100, {"DM"}},
    {FLAG_BY_NAME, 1e-6, {"NM"}},
};

static const char *const VERSIONS[] = {
    "1.0", "ANSI Y14.26M-1981", "2.0", "3.0", "ASME/ANSI Y14.26M-1987",
    "4.0", "ASME Y14.26M-1989", "5.0", "5.1", "5.2",
    "5.3"};

typedef struct section {
    const kw_iges_record *record;
    kw_model *model;
    kw_note warning;
    int shift; /* of the fields from the model scale on, where some were lost or added */
} section;

static size_t index_of(const section *s, int field) {
    int index = field - FIRST_SCANNED + (field >= MODEL_SCALE ? s->shift : 0);
    return (size_t)index;
}

static double number_at(const section *s, int field) {
    size_t index = index_of(s, field);
    return index < s->record->fields.count ? s->record->fields.items[index] : 0;
}

/* Without the blanks around it. */
static kw_iges_text text_at(const section *s, int field) {
    const kw_iges_text *found = kw_iges_record_text(s->record, index_of(s, field));
    kw_iges_text text = found ? *found : (kw_iges_text){.bytes = ""};
    for (; text.length > 0 && text.bytes[0] == ' '; text.length--)
        text.bytes++;
    while (text.length > 0 && text.bytes[text.length - 1] == ' ')
        text.length--;
    return text;
}

static const unit *unit_named(kw_iges_text text) {
    for (size_t i = 0; i < KW_COUNT_OF(UNITS); i++)
        for (size_t n = 0; n < KW_COUNT_OF(UNITS[i].names) && UNITS[i].names[n]; n++)
            if (strlen(UNITS[i].names[n]) == text.length &&
                kw_starts_with(text.bytes, text.bytes + text.length, UNITS[i].names[n]))
                return &UNITS[i];
    return NULL;
}

static const unit *unit_flagged(double flag) {
    for (size_t i = 0; flag != FLAG_BY_NAME && i < KW_COUNT_OF(UNITS); i++)
        if (UNITS[i].flag == flag)
            return &UNITS[i];
    return NULL;
}

/* A unit's flag with its name after it shows where the later fields are. */
static void find_shift(section *s) {
    for (int tried = 0; tried <= 2 * MOST_SHIFT; tried++) {
        s->shift = tried % 2 ? -(tried + 1) / 2 : tried / 2;
        const unit *named = unit_named(text_at(s, UNIT_NAME));
        if (named && (tried == 0 || named->flag == number_at(s, UNIT_FLAG))) {
            if (tried > 0)
                kw_model_add_note(s->model, s->warning,
                                  "the Global section has its unit in field %d, not %d",
                                  UNIT_FLAG + s->shift, UNIT_FLAG);
            return;
        }
    }
    s->shift = 0;
}

/* NaN if the file names none that is known. */
static double read_unit(const section *s) {
    double flag = number_at(s, UNIT_FLAG);
    kw_iges_text name = text_at(s, UNIT_NAME);
    const unit *flagged = unit_flagged(flag), *named = unit_named(name);
    if (flagged && named && flagged != named)
        kw_model_add_note(s->model, s->warning,
                          "the unit flag %d means %s, but the unit name is %s; the flag is used",
                          flagged->flag, flagged->names[0], named->names[0]);
    if (flagged || named)
        return (flagged ? flagged : named)->millimetres;
    if (flag == 0 && name.length == 0 && s->record->fields.count > 0) {
        kw_model_add_note(s->model, s->warning,
                          "the Global section leaves the unit to its default, which is the inch");
        return UNITS[0].millimetres;
    }
    const char *shown = kw_text_to_utf8(&s->model->arena, name.bytes, name.length);
    kw_model_add_note(s->model, s->warning,
                      "the unit (flag %g, name \"%.40s\") is unknown; millimetres are assumed",
                      flag, shown ? shown : "");
    return NAN;
}

static double read_scale(const section *s) {
    double scale = number_at(s, MODEL_SCALE);
    if (scale == 0 || scale == 1)
        return 1;
    if (!(scale >= 1 / LARGEST_SCALE && scale <= LARGEST_SCALE)) {
        kw_model_add_note(s->model, s->warning, "the model scale is %g; 1 is assumed", scale);
        return 1;
    }
    kw_model_add_note(s->model, s->warning,
                      "the model scale is %g, so coordinates are divided by it; some programs "
                      "ignore it",
                      scale);
    return scale;
}

/* Reads "1Hx" if it comes next. */
static void take_delimiter(const char **at, const char *end, char *delimiter) {
    while (*at < end && **at == ' ')
        ++*at;
    if (end - *at >= 3 && kw_starts_with(*at, end, "1H") && (*at)[2] != ' ' && (*at)[2]) {
        *delimiter = (*at)[2];
        *at += 3;
    }
    while (*at < end && **at == ' ')
        ++*at;
}

/* Returns where the third field begins. */
static size_t read_delimiters(const kw_iges_record *record, kw_iges_delimiters *delimiters) {
    const char *at = record->joined.items, *end = at + record->joined.count;
    *delimiters = (kw_iges_delimiters){',', ';'};
    take_delimiter(&at, end, &delimiters->field);
    at += at < end && *at == delimiters->field;
    take_delimiter(&at, end, &delimiters->record);
    at += at < end && *at == delimiters->field;
    return (size_t)(at - record->joined.items);
}

bool kw_iges_global_read(kw_iges_global *global, const kw_iges_deck *deck, kw_iges_record *scratch,
                         kw_model *model) {
    size_t cards = deck->count[KW_IGES_GLOBAL];
    if (!kw_iges_record_join(scratch, deck, KW_IGES_GLOBAL, 0, cards))
        return false;
    size_t from = read_delimiters(scratch, &global->delimiters);
    if (!kw_iges_record_scan(scratch, from, global->delimiters))
        return false;
    section s = {scratch, model, {.kind = KW_NOTE_WARNING, .id = -1}, 0};
    s.warning.line = cards ? kw_iges_card_at(deck, KW_IGES_GLOBAL, 0).line : 0;
    if (scratch->miscounted)
        kw_model_add_note(model, s.warning,
                          "a string in the Global section is not as long as its count says");
    find_shift(&s);
    double millimetres = model->facts.unit_mm = read_unit(&s);
    global->millimetres = (isnan(millimetres) ? 1 : millimetres) / read_scale(&s);

    double version = number_at(&s, VERSION);
    for (size_t i = 0; i < KW_COUNT_OF(VERSIONS); i++)
        if (version == (double)(i + 1))
            model->facts.schema = VERSIONS[i];
    kw_iges_text system = text_at(&s, SYSTEM);
    system = system.length ? system : text_at(&s, PREPROCESSOR);
    const char *name = kw_text_to_utf8(&model->arena, system.bytes, system.length);
    model->facts.system = name ? name : "";
    return !model->arena.failed;
}
