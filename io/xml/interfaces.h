/* Which sides of a set of patches are one and the same, as a <MultiPatch> lists them. */
#ifndef KW_IO_XML_INTERFACES_H
#define KW_IO_XML_INTERFACES_H

#include "geom/base/list.h"
#include "geom/base/vector.h"
#include "geom/spline/spline.h"
#include "io/output/output.h"

enum { KW_XML_SIDE_SAMPLES = 4 };

/* Side 2 d + e of a patch is at the low (0) or high (1) end of direction d. */
typedef struct kw_xml_side {
    int64_t patch;
    int number;
    kw_vec3 samples[KW_XML_SIDE_SAMPLES * KW_XML_SIDE_SAMPLES];
    bool joined;
} kw_xml_side;

/* Patches with the same number of directions, 2 or 3. All zero is empty; free sides.items. */
typedef struct kw_xml_patches {
    int directions;
    KW_LIST(kw_xml_side) sides;
} kw_xml_patches;

/* The spline has dimension 3. False when memory runs out. */
bool kw_xml_patches_add(kw_xml_patches *patches, int64_t id, const kw_spline *spline);

/* Two sides are an interface only if they match point for point, as analysis needs them to. */
void kw_xml_put_multipatch(kw_output *out, kw_xml_patches *patches, int64_t id);

#endif
