/* Instances as text. */
#include "io/output/number.h"
#include "io/step/write/writer.h"

/* The standard sets no limit, but old readers have one. A line ends at the next comma. */
enum { LINE_WIDTH = 72 };

static void put_comma(kw_step_writer *w) {
    kw_put_char(w->out, ',');
    if (kw_output_position(w->out) - w->line_start >= LINE_WIDTH) {
        kw_put(w->out, "\n  ");
        w->line_start = kw_output_position(w->out);
    }
}

static void put_id(kw_step_writer *w, kw_step_id id) {
    kw_put_char(w->out, '#');
    kw_put_integer(w->out, (int64_t)id);
}

static void put_ids(kw_step_writer *w, const kw_step_ids *list, size_t first) {
    kw_put_char(w->out, '(');
    for (size_t i = first; i < list->count; i++) {
        if (i > first)
            put_comma(w);
        put_id(w, list->items[i]);
    }
    kw_put_char(w->out, ')');
}

static void put_real(kw_step_writer *w, double value) {
    char text[KW_NUMBER_SIZE];
    kw_put_bytes(w->out, text, kw_print_checked(w->target, text, value));
}

static void put_argument(kw_step_writer *w, char code, va_list *arguments) {
    if (code == 's') {
        const char *text = va_arg(*arguments, const char *);
        kw_put_char(w->out, '\'');
        kw_put_ascii(w->out, text ? text : "", true);
        kw_put_char(w->out, '\'');
    } else if (code == 'w') {
        kw_put(w->out, va_arg(*arguments, const char *));
    } else if (code == 'b') {
        kw_put(w->out, va_arg(*arguments, int) ? ".T." : ".F.");
    } else if (code == 'i') {
        kw_put_integer(w->out, va_arg(*arguments, int));
    } else if (code == 'r') {
        put_real(w, va_arg(*arguments, double));
    } else if (code == 'l') {
        put_real(w, kw_in_unit(w->target->unit, va_arg(*arguments, double)));
    } else if (code == 'L') {
        put_ids(w, va_arg(*arguments, kw_step_ids *), 0);
    } else {
        size_t first = va_arg(*arguments, size_t);
        put_ids(w, &w->stack, first);
        w->stack.count = first;
    }
}

static void put_all(kw_step_writer *w, const char *format, va_list *arguments) {
    while (*format) {
        size_t plain = strcspn(format, "#%,");
        kw_put_bytes(w->out, format, plain);
        format += plain;
        if (*format == '#')
            put_id(w, va_arg(*arguments, kw_step_id));
        else if (*format == ',')
            put_comma(w);
        else if (*format == '%')
            put_argument(w, *++format, arguments);
        format += *format != '\0';
    }
}

static kw_step_id open_instance(kw_step_writer *w, const char *format, va_list *arguments) {
    w->line_start = kw_output_position(w->out);
    put_id(w, ++w->last);
    kw_put_char(w->out, '=');
    put_all(w, format, arguments);
    return w->last;
}

void kw_step_put(kw_step_writer *w, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    put_all(w, format, &arguments);
    va_end(arguments);
}

kw_step_id kw_step_begin(kw_step_writer *w, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    kw_step_id id = open_instance(w, format, &arguments);
    va_end(arguments);
    return id;
}

void kw_step_end(kw_step_writer *w) {
    kw_put(w->out, ";\n");
    w->line_start = kw_output_position(w->out);
}

kw_step_id kw_step_add(kw_step_writer *w, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    kw_step_id id = open_instance(w, format, &arguments);
    va_end(arguments);
    kw_step_end(w);
    return id;
}

void kw_step_require_memory(kw_step_writer *w, bool got) {
    if (!got)
        kw_output_fail(w->out, KW_ERROR_MEMORY, "out of memory");
}

void kw_step_keep(kw_step_writer *w, kw_step_ids *list, kw_step_id id) {
    kw_step_require_memory(w, KW_PUSH(list, id));
}

size_t *kw_step_entry(kw_step_writer *w, kw_lookup *table, const void *key, size_t key_size) {
    size_t *entry = kw_lookup_at(table, key, key_size);
    kw_step_require_memory(w, entry != NULL);
    w->spare = 0;
    return entry ? entry : &w->spare;
}
