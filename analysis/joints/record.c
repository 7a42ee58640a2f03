#include "analysis/joints/record.h"

bool kw_record_joint(kw_audit *audit, const kw_part *part, kw_joint_record record, bool seam) {
    if (record.borders[1].face->id < record.borders[0].face->id) {
        kw_border first = record.borders[1];
        record.borders[1] = record.borders[0];
        record.borders[0] = first;
    }
    const kw_face *a = record.borders[0].face, *b = record.borders[1].face;
    record.joint.kind = KW_JOINT_FACES;
    record.joint.ids[0] = a->id;
    record.joint.ids[1] = b->id;
    record.joint.part = part->index;
    /* Surfaces whose normals agree run along their joint in opposite directions. */
    record.joint.flipped = record.opposed == (a->reversed != b->reversed);
    record.joint.hidden = a->label.hidden || b->label.hidden;
    if (!seam)
        return KW_PUSH(&audit->joints, record);
    kw_seam found = {part->index, {record.borders[0], record.borders[1]}, record.opposed};
    return KW_PUSH(&audit->seams, found);
}
