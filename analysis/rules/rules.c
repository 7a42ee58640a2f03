/* A new rule is a name in rules.h, a row here, and a call of kw_report from an inspection. */
#include "analysis/rules/rules.h"

#include <math.h>
#include <string.h>

#define OFF KW_SEVERITY_OFF
#define INFO KW_SEVERITY_INFO
#define WARNING KW_SEVERITY_WARNING
#define ERROR KW_SEVERITY_ERROR

/* Designs are drawn to round numbers, as limits are. A value within this share of its limit is at
 * the limit, and passes whichever way it was rounded. */
static const double AT_LIMIT = 1e-6;

/* The levels are those of default, class-a and meshing. */
static const struct {
    kw_rule rule;
    kw_level levels[KW_BUILT_IN_PROFILES];
} RULES[KW_RULES] = {
    [KW_RULE_JOINT_GAP] = {{"joint-gap", "G-SH-LG, G-CU-LG", "mm",
                            "Two faces, curves or volumes that should meet are apart",
                            KW_LIMIT_MOST},
                           {{ERROR, 0.01}, {ERROR, 0.001}, {ERROR, 0.01}}},
    [KW_RULE_JOINT_KINK] = {{"joint-kink", "G-SH-NT", "deg",
                             "Two faces are nearly tangent, and not quite", KW_LIMIT_MOST},
                            {{ERROR, 0.1}, {ERROR, 0.02}, {INFO, 0.1}}},
    [KW_RULE_SHALLOW_EDGE] = {{"shallow-edge", "G-SH-NT", "deg",
                               "Two faces meet at a small angle that looks designed, as a draft is",
                               KW_LIMIT_MOST},
                              {{WARNING, 0.1}, {ERROR, 0.02}, {INFO, 0.1}}},
    [KW_RULE_JOINT_CURVATURE] = {{"joint-curvature", "", "1/mm",
                                  "Two tangent faces or curves are not G2", KW_LIMIT_MOST},
                                 {{OFF, 1e-5}, {ERROR, 1e-5}, {OFF, 1e-5}}},
    [KW_RULE_KNOT_GAP] = {{"knot-gap", "G-CU-LG, G-SU-LG", "mm",
                           "A spline comes apart at a knot or at its seam", KW_LIMIT_MOST},
                          {{ERROR, 0.01}, {ERROR, 0.001}, {ERROR, 0.01}}},
    [KW_RULE_KNOT_KINK] = {{"knot-kink", "G-SU-NT", "deg",
                            "A surface is nearly smooth across a knot line, and not quite",
                            KW_LIMIT_MOST},
                           {{ERROR, 0.1}, {ERROR, 0.02}, {WARNING, 0.1}}},
    [KW_RULE_KNOT_CREASE] = {{"knot-crease", "G-SU-NT", "deg",
                              "A face has a sharp edge inside it, along a knot line",
                              KW_LIMIT_NONE},
                             {{WARNING, NAN}, {ERROR, NAN}, {ERROR, NAN}}},
    [KW_RULE_KNOT_CURVATURE] = {{"knot-curvature", "G-CU-NS, G-SU-NS", "1/mm",
                                 "A spline is tangent at a knot, and not G2", KW_LIMIT_MOST},
                                {{OFF, 1e-5}, {ERROR, 1e-5}, {OFF, 1e-5}}},
    [KW_RULE_CURVE_KINK] = {{"curve-kink", "G-CU-NT", "deg",
                             "A curve is nearly smooth at a knot or a joint, and not quite",
                             KW_LIMIT_MOST},
                            {{WARNING, 0.1}, {ERROR, 0.02}, {INFO, 0.1}}},
    [KW_RULE_CURVE_CORNER] = {{"curve-corner", "G-CU-NT", "deg",
                               "A spline curve has a corner or a cusp at a knot", KW_LIMIT_NONE},
                              {{INFO, NAN}, {ERROR, NAN}, {WARNING, NAN}}},
    [KW_RULE_HIGH_DEGREE] = {{"high-degree", "G-CU-HD, G-SU-HD", "",
                              "A spline has a degree that other systems may refit or refuse",
                              KW_LIMIT_MOST},
                             {{WARNING, 11}, {WARNING, 7}, {INFO, 11}}},
    [KW_RULE_INDISTINCT_KNOTS] = {{"indistinct-knots", "G-CU-IK, G-SU-IK", "",
                                   "Two knots differ, by only this share of the domain",
                                   KW_LIMIT_LEAST},
                                  {{WARNING, 1e-6}, {WARNING, 1e-6}, {INFO, 1e-6}}},
    [KW_RULE_TINY_SPAN] = {{"tiny-span", "G-CU-TI, G-SU-TI", "mm",
                            "A span of a curve, or a strip of patches, is this short",
                            KW_LIMIT_LEAST},
                           {{INFO, 0.01}, {WARNING, 0.01}, {INFO, 0.01}}},
    [KW_RULE_REMOVABLE_KNOTS] = {{"removable-knots", "", "",
                                  "A spline has this many knots that change nothing",
                                  KW_LIMIT_MOST},
                                 {{INFO, 0}, {WARNING, 0}, {OFF, 0}}},
    [KW_RULE_BAD_WEIGHTS] = {{"bad-weights", "", "",
                              "A spline's largest weight is this many times its smallest",
                              KW_LIMIT_MOST},
                             {{WARNING, 1000}, {WARNING, 100}, {WARNING, 1000}}},
    [KW_RULE_SMALL_RADIUS] = {{"small-radius", "G-CU-CR, G-SU-CR", "mm",
                               "A spline bends with a radius this small", KW_LIMIT_LEAST},
                              {{WARNING, 0.01}, {WARNING, 0.1}, {WARNING, 0.1}}},
    [KW_RULE_WAVINESS] = {{"waviness", "G-CU-WV, G-SU-WV", "",
                           "A spline inflects this often within three spans", KW_LIMIT_MOST},
                          {{OFF, 2}, {WARNING, 2}, {OFF, 2}}},
    [KW_RULE_DEGENERATE_BOUNDARY] = {{"degenerate-boundary", "G-SU-DC", "mm",
                                      "A face reaches a side of its surface that is this short",
                                      KW_LIMIT_LEAST},
                                     {{INFO, 0.01}, {WARNING, 0.01}, {WARNING, 0.01}}},
    [KW_RULE_DEGENERATE_CORNER] = {{"degenerate-corner", "G-SU-DP", "deg",
                                    "Two sides of a surface meet this near to 0 or 180 degrees",
                                    KW_LIMIT_LEAST},
                                   {{INFO, 2}, {WARNING, 2}, {WARNING, 2}}},
    [KW_RULE_FOLDED_SURFACE] = {{"folded-surface", "G-SU-FO", "deg",
                                 "A surface's normal turns this far at one place in a face",
                                 KW_LIMIT_MOST},
                                {{ERROR, 120}, {ERROR, 120}, {ERROR, 120}}},
    [KW_RULE_FOLDED_VOLUME] =
        {{"folded-volume", "", "",
          "A volume's Jacobian changes sign; the value is its lesser extreme over its greater",
          KW_LIMIT_NONE},
         {{ERROR, NAN}, {ERROR, NAN}, {ERROR, NAN}}},
    [KW_RULE_BAD_JACOBIAN] = {{"bad-jacobian", "", "",
                               "A volume's Jacobian is zero somewhere, or negative throughout",
                               KW_LIMIT_NONE},
                              {{WARNING, NAN}, {WARNING, NAN}, {ERROR, NAN}}},
    [KW_RULE_TINY_EDGE] = {{"tiny-edge", "G-ED-TI", "mm", "An edge is this short", KW_LIMIT_LEAST},
                           {{WARNING, 0.01}, {WARNING, 0.01}, {ERROR, 0.1}}},
    [KW_RULE_LOOP_GAP] = {{"loop-gap", "G-LO-LG", "mm",
                           "One edge of a loop ends this far from the start of the next",
                           KW_LIMIT_MOST},
                          {{ERROR, 0.01}, {ERROR, 0.001}, {ERROR, 0.01}}},
    [KW_RULE_SELF_CROSSING_LOOP] =
        {{"self-crossing-loop", "G-LO-IS, G-FA-IS", "mm",
          "A face's boundary crosses itself, and gets this far to the other side", KW_LIMIT_MOST},
         {{ERROR, 0.01}, {ERROR, 0.001}, {ERROR, 0.01}}},
    [KW_RULE_EDGE_OFF_FACE] = {{"edge-off-face", "G-FA-EG", "mm",
                                "An edge is this far from the surface of its face", KW_LIMIT_MOST},
                               {{WARNING, 0.01}, {ERROR, 0.001}, {ERROR, 0.01}}},
    [KW_RULE_VERTEX_OFF_FACE] = {{"vertex-off-face", "G-FA-VG", "mm",
                                  "A vertex is this far from the surface of its face",
                                  KW_LIMIT_MOST},
                                 {{WARNING, 0.01}, {ERROR, 0.001}, {ERROR, 0.01}}},
    [KW_RULE_TINY_FACE] = {{"tiny-face", "G-FA-TI", "mm", "A face is only this far across",
                            KW_LIMIT_LEAST},
                           {{WARNING, 0.01}, {WARNING, 0.01}, {ERROR, 0.1}}},
    [KW_RULE_NARROW_FACE] = {{"narrow-face", "G-FA-NA", "mm", "A face is only this wide on average",
                              KW_LIMIT_LEAST},
                             {{WARNING, 0.01}, {WARNING, 0.01}, {ERROR, 0.05}}},
    [KW_RULE_DUPLICATE_FACES] = {{"duplicate-faces", "G-FA-EM", "mm",
                                  "Two faces are the same to within this", KW_LIMIT_LEAST},
                                 {{WARNING, 0.01}, {ERROR, 0.001}, {ERROR, 0.01}}},
    [KW_RULE_FREE_EDGE] = {{"free-edge", "G-SH-FR", "mm",
                            "A boundary this long, outside any solid, has no neighbour",
                            KW_LIMIT_MOST},
                           {{INFO, 0.01}, {INFO, 0.001}, {WARNING, 0.01}}},
    [KW_RULE_OPEN_SOLID] = {{"open-solid", "G-SH-FR", "mm",
                             "A boundary this long in a solid's shell has no neighbour",
                             KW_LIMIT_MOST},
                            {{ERROR, 0.01}, {ERROR, 0.001}, {ERROR, 0.01}}},
    [KW_RULE_NON_MANIFOLD_EDGE] = {{"non-manifold-edge", "G-SH-NM", "mm",
                                    "Three or more faces meet along this length", KW_LIMIT_NONE},
                                   {{WARNING, NAN}, {WARNING, NAN}, {ERROR, NAN}}},
    [KW_RULE_INCONSISTENT_ORIENTATION] =
        {{"inconsistent-orientation", "G-SH-IT", "mm",
          "Faces that share an edge this long have their normals opposed", KW_LIMIT_NONE},
         {{ERROR, NAN}, {ERROR, NAN}, {ERROR, NAN}}},
    [KW_RULE_KNIFE_EDGE] = {{"knife-edge", "G-SH-SA", "deg", "Two faces meet in a wedge this thin",
                             KW_LIMIT_LEAST},
                            {{WARNING, 2}, {WARNING, 2}, {WARNING, 5}}},
    [KW_RULE_INSIDE_OUT_SOLID] = {{"inside-out-solid", "", "mm^3",
                                   "A solid's normals point into its material", KW_LIMIT_NONE},
                                  {{ERROR, NAN}, {ERROR, NAN}, {ERROR, NAN}}},
    [KW_RULE_TINY_SOLID] = {{"tiny-solid", "G-SO-TI", "mm",
                             "A solid has the volume of a cube with this side", KW_LIMIT_LEAST},
                            {{WARNING, 0.01}, {WARNING, 0.01}, {ERROR, 0.1}}},
    [KW_RULE_SKIPPED_GEOMETRY] = {{"skipped-geometry", "", "",
                                   "This many entities could not be read", KW_LIMIT_NONE},
                                  {{ERROR, NAN}, {ERROR, NAN}, {ERROR, NAN}}},
    [KW_RULE_NO_GEOMETRY] = {{"no-geometry", "", "", "The file holds no curve, surface or volume",
                              KW_LIMIT_NONE},
                             {{ERROR, NAN}, {ERROR, NAN}, {ERROR, NAN}}},
    [KW_RULE_UNMEASURED] = {{"unmeasured", "", "",
                             "A face, joint or knot was read and could not be measured",
                             KW_LIMIT_NONE},
                            {{ERROR, NAN}, {ERROR, NAN}, {ERROR, NAN}}},
    [KW_RULE_MISSING_UNITS] = {{"missing-units", "", "",
                                "The file does not say what its unit of length is", KW_LIMIT_NONE},
                               {{WARNING, NAN}, {WARNING, NAN}, {WARNING, NAN}}},
    [KW_RULE_STATED_PROPERTIES] =
        {{"stated-properties", "", "%",
          "The area, volume or centroid that the file states is this far from the measured one",
          KW_LIMIT_MOST},
         {{ERROR, 0.5}, {ERROR, 0.5}, {WARNING, 0.5}}},
};

size_t kw_rule_count(void) {
    return KW_RULES;
}

const kw_rule *kw_rule_at(size_t index) {
    return index < KW_RULES ? &RULES[index].rule : NULL;
}

kw_rule_id kw_rule_named(const char *name) {
    kw_rule_id id = 0;
    while (id < KW_RULES && (!name || strcmp(RULES[id].rule.name, name) != 0))
        id++;
    return id;
}

const kw_rule *kw_rule_find(const char *name) {
    return kw_rule_at(kw_rule_named(name));
}

kw_level kw_built_in_level(kw_rule_id rule, size_t profile) {
    return RULES[rule].levels[profile];
}

bool kw_rule_trips(const kw_profile *profile, kw_rule_id rule, double value) {
    kw_limit_kind kind = RULES[rule].rule.limit_kind;
    double limit = profile->levels[rule].limit;
    double beyond = kind == KW_LIMIT_MOST ? value - limit : limit - value;
    return kw_rule_is_on(profile, rule) && (kind == KW_LIMIT_NONE || beyond > AT_LIMIT * limit);
}

const char *kw_severity_name(kw_severity severity) {
    static const char *const NAMES[] = {"off", "info", "warning", "error"};
    return (size_t)severity <= KW_SEVERITY_ERROR ? NAMES[severity] : NULL;
}
