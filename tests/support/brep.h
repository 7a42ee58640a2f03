/* Faces that share their edges, built by hand in any part of a model. */
#ifndef KW_TESTS_SUPPORT_BREP_H
#define KW_TESTS_SUPPORT_BREP_H

#include "geom/model/model.h"
#include "tests/support/check.h"

const kw_vertex *brep_vertex(kw_model *model, kw_vec3 point);
const kw_edge *brep_edge(kw_model *model, const kw_curve *curve, const kw_vertex *start,
                         const kw_vertex *end);
const kw_edge *brep_line(kw_model *model, const kw_vertex *start, const kw_vertex *end);
/* Anticlockwise about z, from the side towards x. */
const kw_edge *brep_circle(kw_model *model, kw_vec3 centre, double radius);

/* Each copies its list. The pointer to a face lasts until the next is added. */
kw_loop brep_loop(kw_model *model, const kw_coedge *coedges, size_t count, bool outer);
kw_face *brep_face(kw_model *model, kw_part *part, const kw_surface *surface, bool reversed,
                   const kw_loop *loops, size_t count);

/* A shell of the faces that are in none yet; and for a solid, of the shells that are in none. */
void brep_shell(kw_part *part, bool closed);
void brep_solid(kw_part *part, kw_label label);

/* A place on an outline in the half plane of r and z. If the way to it is an arc, that turns
 * anticlockwise about the centre given. */
typedef struct lathe_step {
    double r, z;
    bool arc;
    double centre_r, centre_z;
} lathe_step;

/* The faces that an outline sweeps about z, with no seams. It has the material to its left, and
 * either closes or runs from the axis to the axis. */
void brep_lathe(kw_model *model, kw_part *part, const lathe_step *steps, size_t count);

kw_part *brep_part(kw_model *model, const char *name);
/* The pointer lasts until the next is added. */
kw_instance *brep_place(kw_part *parent, const kw_part *part, const char *name,
                        kw_transform transform);

#endif
