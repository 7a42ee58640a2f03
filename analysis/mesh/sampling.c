/* Samples an edge so that its curve, and every face along it, stays within the limits. Short probes
 * measure how many segments each stretch needs, the samples are spread to share that need evenly,
 * and any segment that still fails is halved. */
#include "analysis/curvature/curvature.h"
#include "analysis/mesh/mesher.h"

/* The share of the chord limit that a boundary may use. A triangle sags more than its sides. */
static const double BOUNDARY_SHARE = 0.85;
/* Samples are spread a little closer than the probes ask, so that few segments need halving. */
static const double SPREAD_MARGIN = 1.02;
/* A jump of this share of the allowed angle is a corner of the curve. */
static const double CORNER_SHARE = 0.25;
/* A segment that needs less than this share of a segment is straight. */
static const double STRAIGHT = 0.01;
/* A stretch that needs more segments than this is too long to be measured by its middle. */
static const double LONGEST_PROBE = 1.5;
enum { MOST_DEPTH = 20 };
/* An edge may be halved this many times as often as if it made a half turn from each mark to the
 * next. More would chase noise. */
static const double PATIENCE = 8;

typedef struct probe {
    double t, need; /* the segments needed up to t */
} probe;

typedef struct sampler {
    const kw_mesher *mesher;
    kw_mesh_edge *edge;
    kw_mesh_limits limits;
    KW_LIST(double) marks; /* between which the curve and its faces are simple */
    KW_LIST(probe) probes;
    const kw_edge_use *use; /* whose legs are being walked */
    double halvings;        /* that may still be spent */
    kw_status status;
} sampler;

static double distance_to_chord(kw_vec3 point, kw_vec3 from, kw_vec3 to) {
    kw_vec3 chord = kw_sub(to, from), arm = kw_sub(point, from);
    double share = kw_clamp(kw_dot(arm, chord) / kw_dot(chord, chord), (kw_interval){0, 1});
    return kw_distance(arm, kw_scale(share, chord));
}

/* Segments needed for unit vectors at the start, middle and end of a stretch. NaN counts as none.
 */
static double need_of_turn(const sampler *s, const kw_vec3 *units, double length) {
    double early = kw_distance(units[0], units[1]), late = kw_distance(units[1], units[2]);
    double turn = isnan(early) ? 2 * late : isnan(late) ? 2 * early : early + late;
    return kw_min(kw_max(turn / s->limits.turn, 0), length / s->limits.smallest);
}

static double need_of_sag(const sampler *s, double sag) {
    return kw_max(sqrt(sag / (BOUNDARY_SHARE * s->limits.chord)), 0);
}

/* A triangle's side is straight in the face's parameters, so it is that line which must be near the
 * chord. */
static double need_on_face(const sampler *s, const kw_edge_use *use, double from, double to,
                           double length) {
    const kw_mesh_face *face = &s->mesher->faces.items[use->face];
    const kw_surface *surface = face->domain.face->surface;
    kw_interval own = kw_between(kw_use_end(use, 0), kw_use_end(use, 1));
    if (surface->kind == KW_SURFACE_PLANE || (from + to) / 2 < own.low ||
        (from + to) / 2 > own.high)
        return 0;
    kw_uv uv[3];
    uv[0] = kw_trim_uv(&face->domain, use->trim, kw_use_parameter(use, kw_clamp(from, own)), NULL);
    uv[2] = kw_trim_uv(&face->domain, use->trim, kw_use_parameter(use, kw_clamp(to, own)), NULL);
    int free_at[] = {kw_free_direction(face, uv[0]), -1, kw_free_direction(face, uv[2])};
    for (int k = 0; k < 3; k += 2)
        if (free_at[k] >= 0)
            uv[k].at[free_at[k]] = uv[2 - k].at[free_at[k]];
    uv[1] = kw_uv_mix(uv[0], uv[2], 0.5);
    /* A place to the left, to tell which side of a crease the face is on. */
    double left = (kw_use_end(use, 0) < kw_use_end(use, 1) ? 4 : -4);
    kw_uv inward = kw_uv_of(uv[1].u - left * copysign(face->domain.slack.u, uv[2].v - uv[0].v),
                            uv[1].v + left * copysign(face->domain.slack.v, uv[2].u - uv[0].u));
    kw_vec3 points[3], normals[3];
    for (int k = 0; k < 3; k++) {
        kw_vec3 partials[KW_SUU];
        kw_uv off = kw_off_crease(face, uv[k], inward);
        kw_surface_eval(surface, off, NULL, 1, partials);
        points[k] = kw_add(partials[KW_S], kw_combine(uv[k].u - off.u, partials[KW_SU],
                                                      uv[k].v - off.v, partials[KW_SV]));
        normals[k] = free_at[k] >= 0 || kw_is_pole(partials, 1)
                         ? KW_NO_VECTOR
                         : kw_unit(kw_cross(partials[KW_SU], partials[KW_SV]));
    }
    return kw_max(need_of_sag(s, distance_to_chord(points[1], points[0], points[2])),
                  need_of_turn(s, normals, length));
}

/* How many segments a stretch needs; it can be one if that is at most 1. */
static double need_of(const sampler *s, double from, double to) {
    kw_vec3 points[3], tangents[3];
    for (int k = 0; k < 3; k++) {
        kw_vec3 d[2];
        /* Just inside, since a corner may be off its parameter by rounding. */
        double share = kw_mix(1e-6, 1 - 1e-6, k / 2.0);
        kw_curve_eval(s->edge->curve, kw_mix(from, to, share), KW_RIGHT, 1, d);
        points[k] = d[0];
        tangents[k] = kw_scale(1 / kw_length(d[1]), d[1]);
    }
    double length = kw_distance(points[0], points[1]) + kw_distance(points[1], points[2]);
    double sag = distance_to_chord(points[1], points[0], points[2]);
    kw_vec3 along = kw_unit(kw_sub(points[2], points[0]));
    double even = length * kw_length(kw_reject(kw_sub(tangents[0], tangents[2]), along)) / 2;
    double odd = length * kw_length(kw_reject(kw_add(tangents[0], tangents[2]), along)) / 2;
    sag = kw_cubic_sag(even + odd, even - odd, sag);
    double need = kw_max(need_of_sag(s, sag), need_of_turn(s, tangents, length));
    for (size_t u = s->edge->first_use; u != SIZE_MAX; u = s->mesher->uses.items[u].next)
        need = kw_max(need_on_face(s, &s->mesher->uses.items[u], from, to, length), need);
    return need;
}

static void add_sample(sampler *s, double t) {
    if (s->edge->samples.count >= KW_MAX_FACE_VERTICES)
        s->status = KW_ERROR_LIMIT;
    else if (!KW_PUSH(&s->edge->samples, (kw_edge_sample){t, kw_curve_point(s->edge->curve, t)}))
        s->status = KW_ERROR_MEMORY;
}

static void add_mark(void *context, const kw_trim *trim, kw_trim_node from, kw_trim_node to) {
    sampler *s = context;
    (void)from;
    if (trim && !KW_PUSH(&s->marks, kw_use_parameter(s->use, to.t)))
        s->status = KW_ERROR_MEMORY;
}

/* A crease inside the face must end on a sample. */
static void add_crease_ends(void *context, const kw_trim *trim, kw_trim_node from,
                            kw_trim_node to) {
    sampler *s = context;
    const kw_mesh_face *face = &s->mesher->faces.items[s->use->face];
    for (int d = 0; d < 2 && trim; d++) {
        size_t lines[] = {kw_crease_at(face, d, from.uv.at[d]), kw_crease_at(face, d, to.uv.at[d])};
        for (int k = 0; k < 2 && lines[0] != lines[1]; k++)
            if (lines[k] > 0 && lines[k] < face->creases.lines[d].count - 1)
                add_sample(s, kw_use_parameter(s->use, k ? to.t : from.t));
    }
}

static void survey_use(sampler *s, const kw_edge_use *use) {
    const kw_mesh_face *face = &s->mesher->faces.items[use->face];
    const kw_ring alone = {use->trim, 1, false};
    s->use = use;
    kw_grid_walk(&face->spans, &face->domain, &alone, add_mark, s);
    if (face->creased)
        kw_grid_walk(&face->creases, &face->domain, &alone, add_crease_ends, s);
}

static void add_corners(sampler *s, kw_interval range) {
    const kw_curve *curve = s->edge->curve;
    double t = kw_curve_next_break(curve, range.low), nudge = 1e-9 * kw_width(range);
    while (t < range.high && s->status == KW_OK) {
        kw_vec3 before[2], after[2];
        kw_curve_eval(curve, t - nudge, KW_LEFT, 1, before);
        kw_curve_eval(curve, t + nudge, KW_RIGHT, 1, after);
        if (kw_distance(kw_unit(before[1]), kw_unit(after[1])) > CORNER_SHARE * s->limits.turn)
            add_sample(s, t);
        t = kw_curve_next_break(curve, t);
    }
}

static void add_probes(sampler *s, double to, int depth) {
    probe last = s->probes.items[s->probes.count - 1];
    double need = need_of(s, last.t, to), middle = (last.t + to) / 2;
    if (last.need + need > KW_MAX_FACE_VERTICES) {
        s->status = KW_ERROR_LIMIT;
    } else if (need > LONGEST_PROBE && depth < MOST_DEPTH && s->halvings-- > 0) {
        add_probes(s, middle, depth + 1);
        if (s->status == KW_OK)
            add_probes(s, to, depth + 1);
    } else if (!KW_PUSH(&s->probes, (probe){to, last.need + kw_min(need, LONGEST_PROBE)})) {
        s->status = KW_ERROR_MEMORY;
    }
}

/* Whether a quarter point or a probe's end is too far from the chord: the middle alone can miss a
 * wiggle, or a bend at one end. */
static bool strays(const sampler *s, double from, double to, size_t first) {
    kw_vec3 start = kw_curve_point(s->edge->curve, from), end = kw_curve_point(s->edge->curve, to);
    for (int k = 1; k < 4; k += 2)
        if (distance_to_chord(kw_curve_point(s->edge->curve, kw_mix(from, to, k / 4.0)), start,
                              end) > BOUNDARY_SHARE * s->limits.chord)
            return true;
    for (const probe *p = s->probes.items + first;
         p < s->probes.items + s->probes.count && p->t < to; p++)
        if (p->t > from &&
            distance_to_chord(kw_curve_point(s->edge->curve, p->t), start, end) > s->limits.chord)
            return true;
    return false;
}

/* Adds the samples that a segment needs between its ends. Probes before `first` end before it. */
static void halve_if_needed(sampler *s, double from, double to, size_t first, int depth) {
    if (depth == MOST_DEPTH / 2 || s->status != KW_OK ||
        (need_of(s, from, to) <= 1 && !strays(s, from, to, first)))
        return;
    s->edge->rough |= s->halvings-- <= 0;
    if (s->edge->rough)
        return;
    double middle = (from + to) / 2;
    add_sample(s, middle);
    halve_if_needed(s, from, middle, first, depth + 1);
    halve_if_needed(s, middle, to, first, depth + 1);
}

/* Samples between two that must stay, with the marks from *mark on. */
static void fill_between(sampler *s, double from, double to, size_t *mark, bool whole) {
    s->probes.count = 0;
    if (!KW_PUSH(&s->probes, (probe){from, 0}))
        s->status = KW_ERROR_MEMORY;
    double least = 1e-4 * (to - from);
    for (; *mark < s->marks.count && s->marks.items[*mark] < to - least && s->status == KW_OK;
         ++*mark)
        if (s->marks.items[*mark] > s->probes.items[s->probes.count - 1].t + least)
            add_probes(s, s->marks.items[*mark], 0);
    if (s->status == KW_OK)
        add_probes(s, to, 0);
    if (s->status != KW_OK)
        return;
    const probe *p = s->probes.items;
    double total = p[s->probes.count - 1].need, last = from;
    s->edge->straight &= total < STRAIGHT;
    /* A curved edge of one segment could coincide with another between the same two corners. */
    int count = (int)kw_max(ceil(SPREAD_MARGIN * total), whole && total >= STRAIGHT ? 2 : 1);
    for (int i = 1; i <= count && s->status == KW_OK; i++) {
        size_t first = (size_t)(p - s->probes.items);
        double need = total * i / count, t = to;
        if (i < count) {
            while (p[1].need < need)
                p++;
            t = kw_mix(p[0].t, p[1].t, (need - p[0].need) / (p[1].need - p[0].need));
            add_sample(s, t);
        }
        halve_if_needed(s, last, t, first, 0);
        last = t;
    }
}

kw_status kw_sample_edge(const kw_mesher *mesher, kw_mesh_edge *edge) {
    const kw_edge_use *uses = mesher->uses.items;
    sampler s = {mesher, edge, mesher->faces.items[uses[edge->first_use].face].limits,
                 .status = KW_OK};
    size_t count = edge->samples.count;
    for (size_t u = edge->first_use; u != SIZE_MAX; u = uses[u].next)
        survey_use(&s, &uses[u]);
    add_corners(&s, (kw_interval){edge->samples.items[0].t, edge->samples.items[count - 1].t});
    kw_sort(s.marks.items, s.marks.count, sizeof(double), kw_compare_doubles);
    kw_tidy_samples(edge, count);
    count = edge->samples.count;
    edge->straight = true;
    double size = kw_box_diagonal(mesher->faces.items[uses[edge->first_use].face].box);
    s.halvings = PATIENCE * (double)(s.marks.count + count) *
                 (KW_PI / s.limits.turn + sqrt(kw_max(size / s.limits.chord, 0)));
    for (size_t i = 1, mark = 0; i < count && s.status == KW_OK; i++)
        fill_between(&s, edge->samples.items[i - 1].t, edge->samples.items[i].t, &mark, count == 2);
    kw_tidy_samples(edge, count);
    free(s.marks.items);
    free(s.probes.items);
    return s.status;
}
