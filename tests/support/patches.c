#include "tests/support/patches.h"

kw_face *patch_flat(kw_model *model, kw_vec3 corner, kw_vec3 along_u, kw_vec3 along_v) {
    return sketch_face(model, sketch_swept(model, AXIS(1, 0, 0, 1, 1),
                                           POINTS(corner, kw_add(corner, along_u)), NULL, along_v));
}

kw_face *patch_tile(kw_model *model, double x, double y, double width, double depth) {
    return patch_flat(model, xyz(x, y, 0), xyz(width, 0, 0), xyz(0, depth, 0));
}

kw_face *patch_polygon(kw_model *model, const kw_vec3 *corners, size_t count) {
    kw_transform frame = kw_identity();
    return sketch_trimmed(model, kw_surface_plane(&model->arena, &frame), corners, count);
}

void patch_box(kw_model *model, kw_vec3 corner, kw_vec3 size) {
    kw_vec3 sides[] = {{size.x, 0, 0}, {0, size.y, 0}, {0, 0, size.z}};
    for (int d = 0; d < 3; d++) {
        patch_flat(model, corner, sides[(d + 1) % 3], sides[(d + 2) % 3]);
        patch_flat(model, kw_add(corner, sides[d]), sides[(d + 1) % 3], sides[(d + 2) % 3]);
    }
}

kw_face *patch_with_bump(kw_model *model, int row, double width, double height) {
    double knots[13] = {0, 0, 0, 0, 0, 0, 0, 0, 0, 400, 400, 400, 400};
    for (int i = 0; i < 5; i++)
        knots[4 + i] = 170 + width * (i - 2) / 4;
    kw_vec3 net[9][4];
    for (int j = 0; j < 9; j++)
        for (int i = 0; i < 4; i++)
            net[j][i] = xyz(100.0 * i / 3, (knots[j + 1] + knots[j + 2] + knots[j + 3]) / 3, 0);
    /* A cubic B-spline on equal spans peaks at 2/3. */
    net[4][row].z = 1.5 * height;
    return sketch_face(model, sketch_surface(model, sketch_axis(model, 3, 1),
                                             (kw_axis){3, 13, knots}, net[0], NULL));
}

kw_audit *audited(kw_model *model, double join_distance) {
    kw_audit_options options = kw_audit_defaults();
    options.join_distance = join_distance;
    kw_audit *audit = kw_audit_model(sketch_finish(model), &options, NULL);
    assert_non_null(audit);
    return audit;
}

void audited_free(kw_audit *audit) {
    kw_model *model = (kw_model *)audit->model;
    kw_audit_free(audit);
    kw_model_free(model);
}

const kw_joint *joint_between(const kw_audit *audit, int64_t first, int64_t second) {
    const kw_joint *found = NULL;
    for (size_t j = 0; j < kw_audit_joint_count(audit); j++) {
        const kw_joint *joint = kw_audit_joint(audit, j);
        if (joint->ids[0] == first && joint->ids[1] == second) {
            assert_null(found);
            found = joint;
        }
    }
    assert_non_null(found);
    return found;
}

double free_length(const kw_audit *audit) {
    double length = 0;
    for (size_t i = 0; i < kw_audit_free_edge_count(audit); i++)
        length += kw_audit_free_edge(audit, i)->length;
    return length;
}
