/* Small files in the scratch folder, whose defects are known. */
#ifndef KW_TESTS_SUPPORT_HINGES_H
#define KW_TESTS_SUPPORT_HINGES_H

#include "tests/support/command.h"

enum { HINGE_SIDE = 400 };

/* Two squares that meet along x = 0, from `y` to `y` + HINGE_SIDE. The second turns up by `angle`
 * degrees, and its corner at (0, y + HINGE_SIDE) is lifted by `gap`. */
typedef struct hinge {
    double y, gap, angle;
} hinge;

/* The first has the ids 1 and 3, the next 5 and 7: HINGES("a.igs", {.gap = 0.02}, {.y = 500}). */
#define HINGES(path, ...)                                                                          \
    write_hinges(path, (const hinge[]){__VA_ARGS__},                                               \
                 sizeof((const hinge[]){__VA_ARGS__}) / sizeof(hinge))
void write_hinges(const char *path, const hinge *hinges, size_t count);

/* G+Smo XML: the volume (2 u, 3 v, 4 w), but with `length` as the x of its last corner. */
void write_box_volume(const char *path, double length);

/* Writes a text and frees it: write_made("a.igs", IGES_TEXT(...)). */
void write_made(const char *path, char *text);

/* smooth.igs, gap.igs (0.02 mm), kink.igs (0.25 degrees), and broken.stp, which is cut short. */
void write_usual_files(void);

#endif
