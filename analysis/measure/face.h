/* The measures of one face, and how far faces and curves reach in given directions. */
#ifndef KW_ANALYSIS_MEASURE_FACE_H
#define KW_ANALYSIS_MEASURE_FACE_H

#include "analysis/measure/measure.h"
#include "geom/trim/domain.h"

typedef struct kw_face_request {
    kw_vec3 apex; /* of the cone; near the face, to keep digits */
    double accuracy;
    const kw_transform *stretch; /* if not NULL, the area is that of the face under this */
    bool in_shell;               /* the cone reaches out to edges that lie off the face */
} kw_face_request;

/* Sets the area, the cone and the perimeter. Failures are as in kw_domain_build. */
kw_status kw_integrate_face(const kw_domain *domain, const kw_face_request *request,
                            kw_face_measures *result, kw_error *error);

enum { KW_MAX_REACHES = 6 };

/* For each direction, the largest product of it with a point so far. */
typedef struct kw_reaches {
    int count;
    kw_vec3 directions[KW_MAX_REACHES];
    double values[KW_MAX_REACHES];
} kw_reaches;

/* Along -x, -y, -z, x, y and z, with nothing reached yet. */
kw_reaches kw_box_reaches(void);
kw_box kw_reached_box(const kw_reaches *reaches);

void kw_reach_point(kw_reaches *reaches, kw_vec3 point);

/* A curve with no end reaches nowhere. */
void kw_reach_curve(kw_reaches *reaches, const kw_curve *curve);

/* Fails as kw_grid_fill does. */
kw_status kw_reach_face(kw_reaches *reaches, const kw_domain *domain);

#endif
