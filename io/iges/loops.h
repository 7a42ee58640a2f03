/* What trimmed surfaces and the faces of solids share: a face's surface, and building its loops. */
#ifndef KW_IO_IGES_LOOPS_H
#define KW_IO_IGES_LOOPS_H

#include "io/iges/reader.h"

/* A face that is being read. */
typedef struct kw_iges_face {
    kw_iges_worker *w;
    kw_iges_node *node;
    const kw_iges_frame *frame;
    kw_iges_surface on; /* in the frame */
    bool turned; /* the face's normal is against the file's, so its loops run the other way */
    kw_face face;
    kw_loop *loops;
} kw_iges_face;

/* Moves the surface into the frame, and makes room for the loops. `against` is whether the face's
 * normal is against that of the file's surface. */
bool kw_iges_face_begin(kw_iges_face *f, const kw_iges_surface *on, size_t most_loops,
                        bool against);
/* Adds the face to the frame's part. `surface` gives it a colour if it has none. */
bool kw_iges_face_end(kw_iges_face *f, const kw_iges_node *surface);

/* The curve itself if the frame moves nothing. */
const kw_curve *kw_iges_in_frame(kw_iges_worker *w, const kw_curve *curve,
                                 const kw_iges_frame *frame);

/* The `count` curves in parameter space that fields `step` apart point at, as one curve in the
 * file's parameters. NULL for none, and for any that cannot be read, since the curve in model space
 * will do: that costs `node` nothing. */
const kw_curve *kw_iges_hint_at(kw_iges_face *f, const kw_iges_node *node, size_t field,
                                size_t count, size_t step);

/* These add to the loop that kw_iges_loop_end closes. The pcurve is in the file's parameters, and
 * may be NULL if there is an edge. */
bool kw_iges_add_coedge(kw_iges_face *f, const kw_edge *edge, bool reversed,
                        const kw_curve *pcurve);
/* A coedge for each piece of a composite curve, which is in the frame. Either curve may be NULL. If
 * their pieces do not pair off, the pcurve is returned through *unpaired. */
bool kw_iges_add_path(kw_iges_face *f, const kw_curve *curve, bool reversed, const kw_curve *pcurve,
                      const kw_curve **unpaired);
/* The loop's pcurve, if it has one, is in the file's parameters. */
bool kw_iges_loop_end(kw_iges_face *f, kw_loop loop);

#endif
