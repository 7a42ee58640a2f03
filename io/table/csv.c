#include "io/table/csv.h"

#include "io/table/escape.h"

#include <math.h>

static void begin_cell(kw_csv *csv) {
    if (csv->in_row)
        kw_put_char(csv->out, ',');
    csv->in_row = true;
}

void kw_csv_blanks(kw_csv *csv, size_t count) {
    for (size_t i = 0; i < count; i++)
        begin_cell(csv);
}

void kw_csv_bool(kw_csv *csv, bool value) {
    begin_cell(csv);
    kw_put(csv->out, value ? "true" : "false");
}

void kw_csv_integer(kw_csv *csv, int64_t value) {
    begin_cell(csv);
    kw_put_integer(csv->out, value);
}

void kw_csv_id(kw_csv *csv, int64_t id) {
    begin_cell(csv);
    if (id >= 0)
        kw_put_integer(csv->out, id);
}

void kw_csv_real(kw_csv *csv, double value) {
    begin_cell(csv);
    if (isfinite(value))
        kw_put_real(csv->out, value);
}

void kw_csv_point(kw_csv *csv, kw_vec3 point) {
    kw_csv_real(csv, point.x);
    kw_csv_real(csv, point.y);
    kw_csv_real(csv, point.z);
}

/* Spreadsheets in Japanese also take the full-width forms. */
static bool starts_formula(uint32_t character) {
    uint32_t narrow = character >= 0xFF01 && character <= 0xFF5E ? character - 0xFEE0 : character;
    return narrow == '=' || narrow == '+' || narrow == '-' || narrow == '@';
}

void kw_csv_text(kw_csv *csv, const char *text) {
    begin_cell(csv);
    if (!text)
        return;
    bool quoted = strpbrk(text, "\",;") != NULL, at_start = true;
    if (quoted)
        kw_put_char(csv->out, '"');
    while (*text) {
        uint32_t character = kw_next_character(&text);
        if (kw_is_control(character))
            character = ' ';
        if (at_start && starts_formula(character))
            kw_put_char(csv->out, '\'');
        if (character == '"')
            kw_put_char(csv->out, '"');
        kw_put_character(csv->out, character);
        /* Where the list separator is a semicolon, a cell starts after each, quoted or not. */
        at_start = character == ';' || (at_start && (character == ' ' || character == '"'));
    }
    if (quoted)
        kw_put_char(csv->out, '"');
}

void kw_csv_end_row(kw_csv *csv) {
    kw_put_char(csv->out, '\n');
    csv->in_row = false;
}
