#include "analysis/joints/course.h"
#include "analysis/joints/joints.h"
#include "geom/base/parallel.h"

enum { JOINTS_PER_TASK = 8 };
/* An edge no longer than this, in millimetres, is a pole written as an edge. */
static const double POINT_LENGTH = 1e-7;

typedef struct measuring {
    kw_audit *audit;
    struct {
        kw_course course;
        char apart[64]; /* keeps two workers off one cache line */
    } workers[KW_MAX_WORKERS];
} measuring;

static bool measure(kw_course *course, kw_joint_record *record, const kw_audit_options *options) {
    if (!kw_course_lay(course, record, options))
        return false;
    record->joint.length = course->length;
    if (!isfinite(course->length)) {
        record->joint.length = NAN;
        record->joint.continuity = kw_continuity_unknown("its edge has no end", KW_NO_VECTOR);
    }
    if (!(record->joint.length > POINT_LENGTH))
        return true;
    kw_scan scan;
    kw_scan_start(&scan, options, kw_course_probe, course);
    if (!kw_course_scan(course, &scan, 0))
        return false;
    record->joint.continuity = kw_scan_finish(&scan);
    return true;
}

static bool measure_task(void *context, size_t task, int worker) {
    measuring *m = context;
    size_t end = (task + 1) * JOINTS_PER_TASK;
    for (size_t j = task * JOINTS_PER_TASK; j < end && j < m->audit->joints.count; j++)
        if (!measure(&m->workers[worker].course, &m->audit->joints.items[j], &m->audit->options))
            return false;
    return true;
}

bool kw_measure_joints(kw_audit *audit) {
    measuring m = {.audit = audit};
    size_t tasks = (audit->joints.count + JOINTS_PER_TASK - 1) / JOINTS_PER_TASK, kept = 0;
    bool done = kw_parallel_for(audit->options.jobs, tasks, measure_task, &m);
    for (int worker = 0; worker < KW_MAX_WORKERS; worker++)
        kw_course_free(&m.workers[worker].course);
    for (size_t j = 0; j < audit->joints.count; j++)
        if (!(audit->joints.items[j].joint.length <= POINT_LENGTH) && kept++ != j)
            audit->joints.items[kept - 1] = audit->joints.items[j];
    audit->joints.count = kept;
    return done;
}
