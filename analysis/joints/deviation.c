/* Scans a joint again, more finely, and keeps every place that the scan looks at. */
#include "analysis/joints/border.h"
#include "analysis/joints/course.h"

/* Enough for a plot to show no corners. */
enum { LEAST_STATIONS = 64 };

typedef struct visit {
    double t;
    size_t order; /* the end of one piece comes before the start of the next */
    kw_station station;
} visit;

struct kw_deviation {
    KW_LIST(visit) visits;
};

typedef struct recorder {
    kw_course course;
    kw_deviation *deviation;
    bool failed;
} recorder;

static kw_jump record_probe(void *context, double t, kw_side side) {
    recorder *r = context;
    kw_jump jump = kw_course_probe(&r->course, t, side);
    visit here = {t,
                  r->deviation->visits.count,
                  {0, jump.point, jump.gap, jump.angle, jump.curvature, jump.rate,
                   kw_curvature_allowed(&jump, r->course.options)}};
    r->failed |= !KW_PUSH(&r->deviation->visits, here);
    return jump;
}

static int compare_visits(const void *first, const void *second) {
    const visit *a = first, *b = second;
    return a->t != b->t ? KW_COMPARE(a->t, b->t) : KW_COMPARE(a->order, b->order);
}

static void set_distances(kw_deviation *deviation, const kw_course *course) {
    visit *visits = deviation->visits.items;
    kw_sort(visits, deviation->visits.count, sizeof *visits, compare_visits);
    kw_border step = {.curve = course->guide, .stretch.to = course->range.low};
    double distance = 0;
    for (size_t i = 0; i < deviation->visits.count; i++) {
        step.stretch = (kw_stretch){step.stretch.to, visits[i].t};
        distance += kw_border_length(&step);
        visits[i].station.distance = kw_min(distance, course->length);
    }
}

/* The audit's own samples come first, so that the peaks it reported are among the stations. */
static bool scan_again(const kw_audit *audit, const kw_joint_record *record,
                       kw_deviation *deviation) {
    recorder r = {.deviation = deviation};
    bool done = kw_course_lay(&r.course, record, &audit->options);
    for (int fine = 0; done && fine < 2; fine++) {
        kw_scan scan;
        kw_scan_start(&scan, &audit->options, record_probe, &r);
        done = kw_course_scan(&r.course, &scan, fine * LEAST_STATIONS);
        kw_scan_finish(&scan);
    }
    if (done)
        set_distances(deviation, &r.course);
    kw_course_free(&r.course);
    return done && !r.failed;
}

static bool same_value(double a, double b) {
    return a == b || (isnan(a) && isnan(b));
}

/* Where nothing jumps from one piece to the next, a plot needs the place once. */
static void drop_repeats(kw_deviation *deviation) {
    visit *visits = deviation->visits.items;
    size_t kept = 0;
    for (size_t i = 0; i < deviation->visits.count; i++) {
        bool repeat = false;
        for (size_t k = kept; k-- > 0 && visits[k].t == visits[i].t && !repeat;)
            repeat = same_value(visits[k].station.gap, visits[i].station.gap) &&
                     same_value(visits[k].station.angle, visits[i].station.angle) &&
                     same_value(visits[k].station.curvature, visits[i].station.curvature);
        if (!repeat)
            visits[kept++] = visits[i];
    }
    deviation->visits.count = kept;
}

static bool fill(const kw_audit *audit, const kw_joint_record *record, kw_deviation *deviation) {
    if (record->borders[0].face && record->joint.length > 0)
        return scan_again(audit, record, deviation);
    const kw_continuity *worst = &record->joint.continuity;
    kw_station only = {0,
                       kw_continuity_point(worst),
                       worst->gap.value,
                       worst->angle.value,
                       worst->curvature.value,
                       worst->rate.value,
                       NAN};
    return KW_PUSH(&deviation->visits, (visit){.station = only});
}

kw_deviation *kw_audit_deviation(const kw_audit *audit, size_t joint, kw_error *error) {
    if (joint >= audit->joints.count) {
        kw_error_set(error, KW_ERROR_ARGUMENT, "there is no joint %zu; the audit has %zu", joint,
                     audit->joints.count);
        return NULL;
    }
    kw_deviation *deviation = calloc(1, sizeof *deviation);
    if (deviation && fill(audit, &audit->joints.items[joint], deviation)) {
        drop_repeats(deviation);
        return deviation;
    }
    kw_deviation_free(deviation);
    kw_out_of_memory(error);
    return NULL;
}

void kw_deviation_free(kw_deviation *deviation) {
    if (deviation)
        free(deviation->visits.items);
    free(deviation);
}

size_t kw_deviation_station_count(const kw_deviation *deviation) {
    return deviation->visits.count;
}

const kw_station *kw_deviation_station(const kw_deviation *deviation, size_t index) {
    return index < deviation->visits.count ? &deviation->visits.items[index].station : NULL;
}
