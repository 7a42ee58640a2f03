#include "io/iges/loops.h"

bool kw_iges_face_begin(kw_iges_face *f, const kw_iges_surface *on, size_t most_loops,
                        bool against) {
    if (!on)
        return false;
    f->on = *on;
    f->turned = against;
    if (f->frame->number) {
        kw_uv_map moved;
        f->on.surface =
            kw_surface_transformed(&f->w->arena, on->surface, &f->frame->transform, &moved);
        f->on.map = kw_uv_map_compose(&moved, &on->map);
        f->turned ^= kw_determinant(&f->frame->transform) < 0;
    }
    f->loops = KW_NEW(&f->w->arena, kw_loop, most_loops);
    f->face = (kw_face){.id = kw_iges_id(f->w, f->node),
                        .surface = f->on.surface,
                        .loops = f->loops,
                        .reversed = f->turned != kw_uv_map_flips(&f->on.map)};
    f->w->reader->coedges.count = 0;
    return f->loops && f->on.surface;
}

/* Loops bound their face wherever they lie, and some writers state a range that leaves part of
 * them out. */
static bool use_whole_spline(kw_iges_face *f) {
    const kw_surface *surface = f->face.surface;
    if (surface->kind != KW_SURFACE_SPLINE || f->face.natural_outer || f->face.loop_count == 0 ||
        f->face.loops[0].coedge_count == 0)
        return true;
    bool narrowed = false;
    for (int d = 0; d < 2; d++)
        narrowed |=
            kw_width(surface->range[d]) < kw_width(kw_axis_domain(&surface->spline->axes[d]));
    if (!narrowed)
        return true;
    kw_surface *whole = kw_arena_copy(&f->w->arena, surface, 1, sizeof *surface);
    for (int d = 0; whole && d < 2; d++)
        whole->range[d] = kw_axis_domain(&surface->spline->axes[d]);
    f->face.surface = whole;
    return whole != NULL;
}

bool kw_iges_face_end(kw_iges_face *f, const kw_iges_node *surface) {
    kw_face *face = &f->face;
    bool endless = !isfinite(kw_width(face->surface->range[0]) + kw_width(face->surface->range[1]));
    if (endless && (face->natural_outer || face->loop_count == 0))
        return kw_iges_fail(f->w, f->node, "has no outer boundary, on a surface that has no end");
    face->natural_outer &= face->loop_count > 0;
    face->label = kw_iges_label(f->w, f->node, f->frame->hidden);
    if (surface && !face->label.coloured)
        kw_iges_colour(f->w->reader, surface, &face->label);
    return use_whole_spline(f) && kw_iges_allocated(f->w, KW_PUSH(&f->frame->part->faces, *face));
}

const kw_curve *kw_iges_in_frame(kw_iges_worker *w, const kw_curve *curve,
                                 const kw_iges_frame *frame) {
    return frame->number ? kw_curve_transformed(&w->arena, curve, &frame->transform) : curve;
}

static const kw_curve *hint_at(kw_iges_worker *w, const kw_iges_node *node, size_t field) {
    kw_iges_node stand_in = *node;
    return kw_iges_real(node, field) != 0
               ? kw_iges_bounded_curve_at(w, &stand_in, field, KW_IGES_PARAMETER_SPACE)
               : NULL;
}

const kw_curve *kw_iges_hint_at(kw_iges_face *f, const kw_iges_node *node, size_t field,
                                size_t count, size_t step) {
    if (count == 0 || f->on.unparameterised)
        return NULL;
    if (count == 1)
        return hint_at(f->w, node, field);
    const kw_curve **members = KW_NEW(&f->w->scratch, const kw_curve *, count);
    for (size_t i = 0; members && i < count; i++)
        members[i] = hint_at(f->w, node, field + i * step);
    return members ? kw_curve_composite(&f->w->arena, members, count) : NULL;
}

/* In the surface's parameters, and running as the face's loops do. */
static const kw_curve *on_face(kw_iges_face *f, const kw_curve *pcurve) {
    pcurve = pcurve ? kw_iges_on_map(f->w, pcurve, &f->on.map) : NULL;
    if (!pcurve || !f->turned)
        return pcurve;
    kw_curve *back = kw_curve_trimmed(&f->w->arena, pcurve, pcurve->range.high, pcurve->range.low);
    if (back)
        back->id = pcurve->id;
    return back;
}

bool kw_iges_add_coedge(kw_iges_face *f, const kw_edge *edge, bool reversed,
                        const kw_curve *pcurve) {
    kw_coedge coedge = {edge, on_face(f, pcurve), edge && reversed != f->turned};
    return (edge || coedge.pcurve) &&
           kw_iges_allocated(f->w, KW_PUSH(&f->w->reader->coedges, coedge));
}

static bool list_pieces(kw_iges_worker *w, const kw_curve *curve, kw_iges_space space) {
    if (curve->kind != KW_CURVE_COMPOSITE)
        return kw_iges_allocated(w, KW_PUSH(&w->reader->pieces[space], curve));
    for (size_t i = 0; i < curve->composite.count; i++)
        if (!list_pieces(w, curve->composite.members[i], space))
            return false;
    return true;
}

bool kw_iges_add_path(kw_iges_face *f, const kw_curve *curve, bool reversed, const kw_curve *pcurve,
                      const kw_curve **unpaired) {
    kw_iges_curves *curves = &f->w->reader->pieces[KW_IGES_MODEL_SPACE];
    kw_iges_curves *pcurves = &f->w->reader->pieces[KW_IGES_PARAMETER_SPACE];
    curves->count = pcurves->count = 0;
    if ((curve && !list_pieces(f->w, curve, KW_IGES_MODEL_SPACE)) ||
        (pcurve && !list_pieces(f->w, pcurve, KW_IGES_PARAMETER_SPACE)))
        return false;
    size_t count = curve ? curves->count : pcurves->count;
    bool paired = pcurves->count == count;
    *unpaired = paired ? NULL : pcurve;
    kw_edge *edges = KW_NEW(&f->w->arena, kw_edge, curves->count);
    for (size_t i = 0; edges && i < count; i++) {
        if (curve) {
            edges[i].curve = curves->items[reversed ? count - 1 - i : i];
            edges[i].id = edges[i].curve->id;
        }
        if (!kw_iges_add_coedge(f, curve ? &edges[i] : NULL, reversed,
                                paired ? pcurves->items[i] : NULL))
            return false;
    }
    return edges;
}

bool kw_iges_loop_end(kw_iges_face *f, kw_loop loop) {
    kw_iges_reader *reader = f->w->reader;
    size_t count = reader->coedges.count;
    kw_coedge *coedges = KW_NEW(&f->w->arena, kw_coedge, count);
    for (size_t i = 0; coedges && i < count; i++)
        coedges[i] = reader->coedges.items[f->turned ? count - 1 - i : i];
    reader->coedges.count = 0;
    loop.coedges = coedges;
    loop.coedge_count = count;
    loop.pcurve = on_face(f, loop.pcurve);
    f->loops[f->face.loop_count++] = loop;
    return coedges;
}
