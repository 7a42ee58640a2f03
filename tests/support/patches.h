/* Loose faces that lie next to each other, for joints, sewing and comparison. They go into a
 * sketch, where faces have the ids 100, 101 and so on. */
#ifndef KW_TESTS_SUPPORT_PATCHES_H
#define KW_TESTS_SUPPORT_PATCHES_H

#include "analysis/audit/audit.h"
#include "tests/support/sketch.h"

/* A bilinear patch whose u runs from `corner` along one side and whose v along another. */
kw_face *patch_flat(kw_model *model, kw_vec3 corner, kw_vec3 along_u, kw_vec3 along_v);

/* A rectangle in the xy plane, facing up. */
kw_face *patch_tile(kw_model *model, double x, double y, double width, double depth);

/* A polygon in the xy plane, on a plane. */
kw_face *patch_polygon(kw_model *model, const kw_vec3 *corners, size_t count);

/* The six sides of a box, half of them facing inwards. */
void patch_box(kw_model *model, kw_vec3 corner, kw_vec3 size);

/* A flat bicubic patch from x = 0 to 100 and y = 0 to 400, with five knots that make a stretch this
 * wide around y = 170. One control point is raised over that stretch, in the row nearest to x = 0
 * or one further in. That lifts the row, and so z = height * B(x / 100) at y = 170, where B is the
 * row's cubic Bernstein polynomial. */
kw_face *patch_with_bump(kw_model *model, int row, double width, double height);

/* Finishes the model and audits it; 0 is the default join distance. */
kw_audit *audited(kw_model *model, double join_distance);

/* Frees an audit and its model. */
void audited_free(kw_audit *audit);

/* The only joint between two faces or curves, the lower id first. */
const kw_joint *joint_between(const kw_audit *audit, int64_t first, int64_t second);

double free_length(const kw_audit *audit);

#endif
