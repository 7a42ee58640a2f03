/* The colours and widths of every picture, in the page and in a PNG alike. */
#ifndef KW_TOOLS_VIEW_PALETTE_H
#define KW_TOOLS_VIEW_PALETTE_H

#include <knotwise/audit.h>

/* From the worst down. */
typedef enum grade {
    GRADE_GAP,
    GRADE_KINK,
    GRADE_UNKNOWN,
    GRADE_LEAK,
    GRADE_G1,
    GRADE_FADING,
    GRADE_G2,
    GRADE_G3,
    GRADE_SHARP,
    GRADE_FREE,
    GRADE_CURVE,
    GRADE_COUNT
} grade;

typedef struct grade_style {
    const char *key, *label, *meaning;
    double width;    /* in pixels */
    uint32_t colour; /* 0xRRGGBB */
    bool defect;
} grade_style;

extern const grade_style GRADE_STYLES[GRADE_COUNT];

grade grade_of(const kw_continuity *continuity);

enum { RAMP_STOPS = 5 };

/* For signed curvatures, and for radii from small to large. */
extern const uint32_t DIVERGING_RAMP[RAMP_STOPS], SEQUENTIAL_RAMP[RAMP_STOPS];

/* Dark stripes from one pole of the surrounding sphere to the other. A kink shifts them by twice
 * its angle, so one of half a degree moves these by a fifth of their width. */
enum { DEFAULT_STRIPES = 18 };

#endif
