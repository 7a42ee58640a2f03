/* Entities as lines of 80 columns. The Directory comes first in the file and points into the
 * Parameter section, so both are kept in memory until the end. */
#include "io/iges/write/writer.h"
#include "io/output/number.h"

#include <time.h>

enum { PARAMETER_COLUMNS = 64, GLOBAL_COLUMNS = 72, MAX_LINES = 9999999 };
enum { COLOUR = 314, DEFINITION = 308, INSTANCE = 408, PROPERTY = 406, NAME_FORM = 15 };

const kw_iges_standing kw_iges_dependent = {.independent = false};

void kw_iges_require_memory(kw_iges_writer *w, bool got) {
    if (!got)
        kw_output_fail(w->target->out, KW_ERROR_MEMORY, "out of memory");
}

void kw_iges_push(kw_iges_writer *w, kw_iges_pointer pointer) {
    kw_iges_require_memory(w, KW_PUSH(&w->stack, pointer));
}

/* Right-aligned in the columns before `end`, which are blank. */
static void set_field(char *line, size_t end, int value) {
    char text[KW_NUMBER_SIZE];
    size_t length = kw_print_integer(text, value);
    memcpy(line + end - length, text, length);
}

static void put_line(kw_output *out, char line[80], char section, int number) {
    line[72] = section;
    set_field(line, 80, number);
    kw_put_bytes(out, line, 80);
    kw_put_char(out, '\n');
    memset(line, ' ', 80);
}

/* With no entity open, the parameters are those of the Global section. */
static void end_line(kw_iges_writer *w) {
    if (w->line_count == MAX_LINES || 2 * w->entity_count >= MAX_LINES - 1) {
        kw_output_fail(w->target->out, KW_ERROR_LIMIT,
                       "%s: the model passes IGES's limit of %d lines", w->target->name, MAX_LINES);
    } else if (w->open.type) {
        set_field(w->line, 72, 2 * w->entity_count + 1);
        put_line(&w->parameters, w->line, 'P', ++w->line_count);
    } else {
        put_line(w->target->out, w->line, 'G', ++w->line_count);
    }
    w->column = 0;
}

/* Only a string may run on to the next line, and then not before its H. */
static void put_parameter(kw_iges_writer *w, const char *text, size_t length) {
    size_t width = w->open.type ? PARAMETER_COLUMNS : GLOBAL_COLUMNS;
    if (w->column > 0 && w->column + length + 1 > width)
        end_line(w);
    for (; length >= width; text += width, length -= width) {
        memcpy(w->line, text, width);
        end_line(w);
    }
    memcpy(w->line + w->column, text, length);
    w->column += length;
    w->line[w->column++] = ',';
}

static void put_integer(kw_iges_writer *w, int value) {
    char text[KW_NUMBER_SIZE];
    put_parameter(w, text, kw_print_integer(text, value));
}

static void put_real(kw_iges_writer *w, double value, bool length) {
    char text[KW_NUMBER_SIZE];
    value = length && !w->open.standing.parametric ? kw_in_unit(w->target->unit, value) : value;
    put_parameter(w, text, kw_print_checked(w->target, text, value));
}

static void put_string(kw_iges_writer *w, const char *text) {
    kw_output ascii, field;
    kw_output_to_memory(&ascii);
    kw_output_to_memory(&field);
    kw_changes_tally(w->target->changes, KW_CHANGE_RESTATED, kw_put_ascii(&ascii, text, false),
                     "names that are not ASCII, with STEP's escapes such as \\X2\\00E9\\X0\\");
    if (ascii.size)
        kw_put_format(&field, "%zuH", ascii.size);
    kw_put_bytes(&field, ascii.bytes, ascii.size);
    kw_iges_require_memory(w, !kw_output_failed(&ascii) && !kw_output_failed(&field));
    put_parameter(w, field.bytes ? field.bytes : "", field.size);
    kw_output_discard(&ascii);
    kw_output_discard(&field);
}

static void put_all(kw_iges_writer *w, const char *letters, va_list *arguments) {
    for (; *letters; letters++) {
        if (*letters == 'i') {
            put_integer(w, va_arg(*arguments, int));
        } else if (*letters == 'r' || *letters == 'l') {
            put_real(w, va_arg(*arguments, double), *letters == 'l');
        } else if (*letters == 'p' || *letters == 'd') {
            kw_vec3 a = va_arg(*arguments, kw_vec3);
            put_real(w, a.x, *letters == 'p');
            put_real(w, a.y, *letters == 'p');
            put_real(w, a.z, *letters == 'p');
        } else if (*letters == 's') {
            put_string(w, va_arg(*arguments, const char *));
        } else {
            size_t first = va_arg(*arguments, size_t);
            put_integer(w, (int)(w->stack.count - first));
            for (size_t i = first; i < w->stack.count; i++)
                put_integer(w, w->stack.items[i]);
            w->stack.count = first;
        }
    }
}

void kw_iges_put(kw_iges_writer *w, const char *letters, ...) {
    va_list arguments;
    va_start(arguments, letters);
    put_all(w, letters, &arguments);
    va_end(arguments);
}

static kw_iges_pointer colour_for(kw_iges_writer *w, const float *colour) {
    size_t *known = kw_lookup_at(&w->colours, colour, 3 * sizeof *colour);
    kw_iges_require_memory(w, known != NULL);
    if (known && !*known)
        *known =
            (size_t)kw_iges_add(w, COLOUR, 0, &(kw_iges_standing){.independent = true}, "rrr",
                                kw_colour_share(colour[0], 100), kw_colour_share(colour[1], 100),
                                kw_colour_share(colour[2], 100));
    return known ? (kw_iges_pointer)*known : 0;
}

void kw_iges_begin(kw_iges_writer *w, int type, int form, const kw_iges_standing *standing,
                   kw_iges_pointer matrix) {
    const kw_label *label = &standing->label;
    kw_iges_pointer colour = label->coloured ? colour_for(w, label->colour) : 0, name = 0;
    if (label->name && *label->name)
        name = kw_iges_add(w, PROPERTY, NAME_FORM, &kw_iges_dependent, "is", 1, label->name);
    w->open.type = type;
    w->open.form = form;
    w->open.first_line = w->line_count + 1;
    w->open.matrix = matrix;
    w->open.colour = colour;
    w->open.name = name;
    w->open.standing = *standing;
    memset(w->line, ' ', sizeof w->line);
    put_integer(w, type);
}

static void end_record(kw_iges_writer *w) {
    w->line[w->column - 1] = ';';
    end_line(w);
}

kw_iges_pointer kw_iges_end(kw_iges_writer *w) {
    if (w->open.name)
        kw_iges_put(w, "iii", 0, 1, w->open.name);
    end_record(w);
    if (kw_output_failed(w->target->out))
        return 1;
    const kw_iges_standing *standing = &w->open.standing;
    int type = w->open.type, level = standing->label.level;
    kw_iges_pointer pointer = 2 * w->entity_count++ + 1;
    const int first[] = {
        type, w->open.first_line, 0, 0, level > 0 && level <= MAX_LINES ? level : 0,
        0,    w->open.matrix,     0};
    const int second[] = {type, 0, -w->open.colour, w->line_count + 1 - w->open.first_line,
                          w->open.form};
    for (size_t i = 0; i < KW_COUNT_OF(first); i++)
        set_field(w->line, 8 * i + 8, first[i]);
    /* Hidden, dependent, its use, and whether its parts keep their own colours and hidden state. */
    const int status[] = {standing->label.hidden, !standing->independent,
                          standing->parametric                   ? 5
                          : type == COLOUR || type == DEFINITION ? 2
                                                                 : 0,
                          !standing->label.hidden && (type == 186 || type == DEFINITION ||
                                                      type == INSTANCE || type > 500)};
    for (size_t i = 0; i < KW_COUNT_OF(status); i++) {
        w->line[64 + 2 * i] = '0';
        w->line[65 + 2 * i] = (char)('0' + status[i]);
    }
    put_line(&w->directory, w->line, 'D', pointer);
    for (size_t i = 0; i < KW_COUNT_OF(second); i++)
        set_field(w->line, 8 * i + 8, second[i]);
    set_field(w->line, 72, 0);
    put_line(&w->directory, w->line, 'D', pointer + 1);
    return pointer;
}

kw_iges_pointer kw_iges_add(kw_iges_writer *w, int type, int form, const kw_iges_standing *standing,
                            const char *letters, ...) {
    kw_iges_begin(w, type, form, standing, 0);
    va_list arguments;
    va_start(arguments, letters);
    put_all(w, letters, &arguments);
    va_end(arguments);
    return kw_iges_end(w);
}

static void write_global(kw_iges_writer *w, const char *title) {
    enum { VERSION_5_3 = 11 };
    const kw_target *target = w->target;
    struct tm date = {0};
    gmtime_r(&(time_t){(time_t)target->options.time}, &date);
    char stamp[32];
    kw_print(stamp, sizeof stamp, "%04d%02d%02d.%02d%02d%02d", date.tm_year + 1900, date.tm_mon + 1,
             date.tm_mday, date.tm_hour, date.tm_min, date.tm_sec);
    kw_iges_put(w, "ssssss", ",", ";", title, target->name, "Knotwise", "Knotwise " KW_VERSION);
    kw_iges_put(w, "iiiiis", 32, 38, 6, 308, 15, title);
    kw_iges_put(w, "risils", 1.0, target->unit->iges_flag, target->unit->iges_name, 1, 1.0, stamp);
    kw_iges_put(w, "lrssiis", w->tolerance, 0.0, "", "", VERSION_5_3, 0, stamp);
    end_record(w);
}

void kw_iges_finish(kw_iges_writer *w, const char *title) {
    static const char START[] = "Written by Knotwise";
    kw_output *out = w->target->out;
    kw_iges_require_memory(w,
                           !kw_output_failed(&w->directory) && !kw_output_failed(&w->parameters));
    int parameter_lines = w->line_count;
    memset(w->line, ' ', sizeof w->line);
    memcpy(w->line, START, sizeof START - 1);
    put_line(out, w->line, 'S', 1);
    memset(&w->open, 0, sizeof w->open);
    w->line_count = 0;
    write_global(w, title);
    kw_put_bytes(out, w->directory.bytes, w->directory.size);
    kw_put_bytes(out, w->parameters.bytes, w->parameters.size);
    const int counts[] = {1, w->line_count, 2 * w->entity_count, parameter_lines};
    for (size_t i = 0; i < KW_COUNT_OF(counts); i++) {
        w->line[8 * i] = "SGDP"[i];
        set_field(w->line, 8 * i + 8, counts[i]);
    }
    put_line(out, w->line, 'T', 1);
}
