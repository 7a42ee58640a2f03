#include "tools/view/palette.h"

/* The hues are from the sets of Okabe and Ito and of Paul Tol, which stay apart under the common
 * kinds of colour blindness. Width says the same again: the worse, the wider. */
const grade_style GRADE_STYLES[GRADE_COUNT] = {
    [GRADE_GAP] = {"gap", "Gap", "The two sides do not meet.", 4, 0xD55E00, true},
    [GRADE_KINK] = {"kink", "Kink", "Meant to be tangent, and is not.", 3.5, 0x882255, true},
    [GRADE_UNKNOWN] = {"unknown", "Unmeasured", "It could not be measured.", 3.5, 0x000000, true},
    [GRADE_LEAK] = {"leak", "Open edge", "A solid's boundary has no partner here.", 3.5, 0xEE3377,
                    true},
    [GRADE_G1] = {"g1", "G1", "Tangent; the curvature jumps.", 2.2, 0xE0AE1F, false},
    [GRADE_FADING] = {"fading", "Fading", "An edge that runs out into a smooth joint.", 1.8,
                      0x009E73, false},
    [GRADE_G2] = {"g2", "G2", "The curvature matches; its rate of change jumps.", 2, 0x56B4E9,
                  false},
    [GRADE_G3] = {"g3", "G3", "The curvature and its rate of change match.", 1.8, 0x0060B0, false},
    [GRADE_SHARP] = {"sharp", "Sharp", "Over the crease angle everywhere: an intended edge.", 1.1,
                     0x39424E, false},
    [GRADE_FREE] = {"free", "Free edge", "A boundary with no other face beside it.", 1.4, 0x8A94A3,
                    false},
    [GRADE_CURVE] = {"curve", "Curve", "A curve that stands alone.", 1.5, 0x332288, false},
};

const uint32_t DIVERGING_RAMP[RAMP_STOPS] = {0x2F5FB3, 0x8FBCE6, 0xF4F4F0, 0xF5B06B, 0xC2410C};
const uint32_t SEQUENTIAL_RAMP[RAMP_STOPS] = {0x5B1A6E, 0xB5367A, 0xF08A5D, 0xF9D58B, 0xF6F6EE};

grade grade_of(const kw_continuity *continuity) {
    switch (continuity->verdict) {
    case KW_VERDICT_GAP:
        return GRADE_GAP;
    case KW_VERDICT_KINK:
        return GRADE_KINK;
    case KW_VERDICT_FADING:
        return GRADE_FADING;
    case KW_VERDICT_SHARP:
        return GRADE_SHARP;
    case KW_VERDICT_SMOOTH:
        return continuity->g >= 3 ? GRADE_G3 : continuity->g == 2 ? GRADE_G2 : GRADE_G1;
    default:
        return GRADE_UNKNOWN;
    }
}
