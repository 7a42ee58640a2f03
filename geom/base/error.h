/* Filling in errors, and formatting text whatever the locale. */
#ifndef KW_GEOM_BASE_ERROR_H
#define KW_GEOM_BASE_ERROR_H

#include <knotwise/base.h>

#include <stdarg.h>

#define KW_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

/* snprintf in the C locale. Text that is too long is cut between two UTF-8 characters. Returns the
 * length written. */
size_t kw_print(char *text, size_t size, const char *format, ...) KW_PRINTF(3, 4);
size_t kw_vprint(char *text, size_t size, const char *format, va_list arguments) KW_PRINTF(3, 0);

void kw_error_set(kw_error *error, kw_status status, const char *format, ...) KW_PRINTF(3, 4);

/* Sets the error and gives the status: `return KW_FAIL(error, KW_ERROR_LIMIT, "...")`. A macro, so
 * that static analysis sees that the result is not KW_OK. */
#define KW_FAIL(error, status, ...) (kw_error_set(error, status, __VA_ARGS__), (status))

static inline kw_status kw_out_of_memory(kw_error *error) {
    return KW_FAIL(error, KW_ERROR_MEMORY, "out of memory");
}

#endif
