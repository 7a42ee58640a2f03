#include "tools/command/console.h"

#include "geom/base/vector.h"

#include <unistd.h>

enum { LONGEST_MESSAGE = 2048, LONGEST_ESCAPE = 6 };

void cli_vmessage(const char *format, va_list arguments) {
    char text[LONGEST_MESSAGE], line[LONGEST_ESCAPE * LONGEST_MESSAGE];
    kw_vprint(text, sizeof text, format, arguments);
    /* With room for all of it, the stream neither grows nor drains; one write keeps the lines of
     * several processes apart. */
    kw_output out = {.bytes = line, .capacity = sizeof line};
    kw_put(&out, "knotwise: ");
    kw_put_plain(&out, text);
    kw_put_char(&out, '\n');
    kw_write_fully(STDERR_FILENO, line, out.size);
}

void cli_message(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    cli_vmessage(format, arguments);
    va_end(arguments);
}

void cli_remark(const cli_call *call, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (!call->quiet)
        cli_vmessage(format, arguments);
    va_end(arguments);
}

cli_exit cli_fail(const kw_error *error) {
    cli_message("%s", error->message);
    return CLI_INCOMPLETE;
}

cli_exit cli_out_of_memory(void) {
    cli_message("out of memory");
    return CLI_INCOMPLETE;
}

bool cli_is_terminal(int descriptor) {
    const char *kind = getenv("TERM");
    return !(kind && strcmp(kind, "dumb") == 0) && isatty(descriptor);
}

size_t cli_paint(const cli_call *call, cli_colour colour, const char *format, ...) {
    static const char *const CODES[] = {"",         "\033[1m",  "\033[2m",
                                        "\033[31m", "\033[33m", "\033[32m"};
    char text[2 * LONGEST_MESSAGE];
    va_list arguments;
    va_start(arguments, format);
    kw_vprint(text, sizeof text, format, arguments);
    va_end(arguments);
    bool coloured = call->colour && colour != CLI_PLAIN;
    if (coloured)
        kw_put(call->out, CODES[colour]);
    kw_put_plain(call->out, text);
    if (coloured)
        kw_put(call->out, "\033[0m");
    return cli_width(text);
}

size_t cli_pad(kw_output *out, size_t used, size_t wanted) {
    do
        kw_put_char(out, ' ');
    while (++used < wanted);
    return used;
}

static bool is_wide(uint32_t c) {
    return (c >= 0x2E80 && c <= 0xA4CF) || (c >= 0xAC00 && c <= 0xD7A3) ||
           (c >= 0xFF01 && c <= 0xFF60);
}

size_t cli_width(const char *text) {
    size_t width = 0;
    while (*text) {
        uint32_t character = kw_next_character(&text);
        if (kw_is_control(character))
            width += character < 0x100 ? strlen("\\x1B") : strlen("\\u202E");
        else if (character < 0x300 || character > 0x36F) /* these combine with the one before */
            width += is_wide(character) ? 2 : 1;
    }
    return width;
}

cli_words cli_count(uint64_t count) {
    char digits[24];
    size_t length = kw_print(digits, sizeof digits, "%llu", (unsigned long long)count), used = 0;
    cli_words words = {{0}};
    for (size_t i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0)
            words.text[used++] = ',';
        words.text[used++] = digits[i];
    }
    return words;
}

cli_words cli_counted(uint64_t count, const char *noun) {
    cli_words words;
    kw_print(words.text, sizeof words.text, "%s %s%s", cli_count(count).text, noun,
             count == 1 ? "" : "s");
    return words;
}

cli_words cli_figure(double value, int digits) {
    cli_words words = {"unknown"};
    /* Adding zero turns -0 into 0. */
    if (fabs(value) >= pow(10, digits) - 0.5 && fabs(value) < 1e15)
        kw_print(words.text, sizeof words.text, "%.0f", value);
    else if (!isnan(value))
        kw_print(words.text, sizeof words.text, "%.*g", digits, value + 0.0);
    return words;
}

cli_words cli_quantity(double value, const char *unit) {
    return cli_quantity_to(value, unit, 3);
}

cli_words cli_quantity_to(double value, const char *unit, int digits) {
    cli_words words = cli_figure(value, digits);
    size_t used = strlen(words.text);
    unit = strcmp(unit, "deg") == 0 ? "°" : strcmp(unit, "mm^3") == 0 ? "mm³" : unit;
    if (strncmp(unit, "1/", 2) == 0)
        unit++;
    bool spaced = *unit >= 'a' && *unit <= 'z';
    if (!isnan(value))
        kw_print(words.text + used, sizeof words.text - used, "%s%s", spaced ? " " : "", unit);
    return words;
}

cli_words cli_place(kw_vec3 point) {
    cli_words words = {"an unknown place"};
    if (!kw_is_finite(point))
        return words;
    double size = kw_max(kw_max(fabs(point.x), fabs(point.y)), fabs(point.z));
    if (size > 1e12) {
        kw_print(words.text, sizeof words.text, "(%g, %g, %g)", point.x, point.y, point.z);
        return words;
    }
    int decimals = size >= 1 || size == 0 ? 2 : 4;
    double scale = pow(10, decimals);
    kw_print(words.text, sizeof words.text, "(%.*f, %.*f, %.*f)", decimals,
             round(point.x * scale) / scale + 0.0, decimals, round(point.y * scale) / scale + 0.0,
             decimals, round(point.z * scale) / scale + 0.0);
    return words;
}
