/* What every part of the library shares: errors, vectors and the version.
 *
 * The structs here are final. Elsewhere, an options struct starts with its own size and comes from
 * a kw_..._defaults() function, and a result struct is handed out by pointer, one at a time, so
 * both can gain fields at their end. Enumerations can gain values.
 *
 * Lengths are millimetres. The library has no global state, and an object that is passed as const
 * may be used from many threads at once. */
#ifndef KNOTWISE_BASE_H
#define KNOTWISE_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define KW_VERSION "1.0.0"

#if defined(__GNUC__)
#define KW_VISIBLE __attribute__((visibility("default")))
#else
#define KW_VISIBLE
#endif

#ifdef __cplusplus
#define KW_API extern "C" KW_VISIBLE
#else
#define KW_API KW_VISIBLE
#endif

typedef enum kw_status {
    KW_OK = 0,
    KW_ERROR_ARGUMENT = 1, /* the caller passed something invalid */
    KW_ERROR_MEMORY = 2,
    KW_ERROR_LIMIT = 3,   /* past a stated limit */
    KW_ERROR_FILE = 4,    /* the system could not read or write */
    KW_ERROR_FORMAT = 5,  /* the bytes are not what their format requires */
    KW_ERROR_GEOMETRY = 6 /* the operation has no answer on this geometry */
} kw_status;

/* Filled in when a call fails, and left alone otherwise. Every call accepts NULL for it. */
typedef struct kw_error {
    kw_status status;
    char message[1020]; /* UTF-8; about a file, it starts "name:line: " */
} kw_error;

typedef struct kw_vec3 {
    double x, y, z;
} kw_vec3;

/* Takes the point (a, b, c) to origin + a x + b y + c z. */
typedef struct kw_transform {
    kw_vec3 x, y, z, origin;
} kw_transform;

typedef struct kw_interval {
    double low, high;
} kw_interval;

/* Which one-sided limit to take at a knot. */
typedef enum kw_side { KW_RIGHT = 0, KW_LEFT = 1 } kw_side;

/* The version of the library that is running, which may be later than KW_VERSION. */
KW_API const char *kw_version(void);

#endif
