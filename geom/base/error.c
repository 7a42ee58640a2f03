#include "geom/base/error.h"

#include <locale.h>
#include <stdio.h>

static size_t without_partial_character(const char *text, size_t length) {
    size_t start = length;
    while (start > 0 && ((unsigned char)text[start - 1] & 0xC0) == 0x80)
        start--;
    if (start == 0)
        return length;
    unsigned char lead = (unsigned char)text[start - 1];
    size_t needed = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : lead >= 0xC0 ? 2 : 1;
    return length - (start - 1) < needed ? start - 1 : length;
}

size_t kw_vprint(char *text, size_t size, const char *format, va_list arguments) {
    if (size == 0)
        return 0;
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    locale_t callers = plain ? uselocale(plain) : (locale_t)0;
    int wanted = vsnprintf(text, size, format, arguments);
    if (plain) {
        uselocale(callers);
        freelocale(plain);
    }
    size_t length = wanted < 0 ? 0 : (size_t)wanted;
    if (length >= size)
        length = without_partial_character(text, size - 1);
    text[length] = '\0';
    return length;
}

size_t kw_print(char *text, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t length = kw_vprint(text, size, format, arguments);
    va_end(arguments);
    return length;
}

void kw_error_set(kw_error *error, kw_status status, const char *format, ...) {
    if (!error)
        return;
    /* Through a copy, so that the old message may be one of the arguments. */
    kw_error made = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    kw_vprint(made.message, sizeof made.message, format, arguments);
    va_end(arguments);
    *error = made;
}
