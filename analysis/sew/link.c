/* Pairs every trim of the faces to be sewn as an audit would, seams included, and keeps the joints
 * that make a two-sided sheet with two faces on each edge. */
#include "analysis/joints/border.h"
#include "analysis/joints/loose.h"
#include "analysis/sew/sewing.h"

/* A short bridge only marks where two edges miss each other. */
static bool may_link(const kw_border *border, double join_distance) {
    return border->trim->kind != KW_TRIM_POLE &&
           (border->trim->kind != KW_TRIM_BRIDGE || kw_border_length(border) > join_distance);
}

static bool add_rims(kw_rims *rims, const kw_sewn_face *face, double join_distance) {
    const kw_domain *domain = face->domain;
    kw_home home = {face->in_solid ? face->shell : NULL, face->in_solid};
    for (size_t r = 0; domain && r < domain->ring_count; r++) {
        for (size_t i = 0; i < domain->rings[r].trim_count; i++) {
            kw_border border = kw_border_of_trim(domain, &domain->rings[r].trims[i]);
            if (may_link(&border, join_distance) && !kw_rims_add(rims, domain, border.trim, home))
                return false;
        }
    }
    return true;
}

/* A solid keeps its faces to itself, and what is hidden stays apart from what is shown. */
static bool add_link(kw_sewing *s, const kw_border *borders, bool opposed, bool crowded) {
    const kw_sewn_face *a = &s->faces[kw_sewn_index(s, &borders[0])];
    const kw_sewn_face *b = &s->faces[kw_sewn_index(s, &borders[1])];
    if (a->in_solid || b->in_solid ? a->shell != b->shell
                                   : a->face.label.hidden != b->face.label.hidden)
        return true;
    return KW_PUSH(&s->links, (kw_link){{borders[0], borders[1]}, opposed, .crowded = crowded});
}

static bool find_links(kw_sewing *s) {
    kw_audit *audit = s->audit;
    kw_rims rims = {0};
    bool done = true;
    for (size_t f = 0; done && f < s->part->faces.count; f++)
        done = add_rims(&rims, &s->faces[f], audit->options.join_distance);
    audit->joints.count = audit->seams.count = audit->free_edges.count = 0;
    done = done && kw_pair_rims(audit, s->part, rims.list.items, rims.list.count);
    kw_rims_free(&rims);
    for (size_t i = 0; done && i < audit->seams.count; i++)
        done = add_link(s, audit->seams.items[i].borders, audit->seams.items[i].opposed, false);
    for (size_t i = 0; done && i < audit->joints.count; i++) {
        const kw_joint_record *record = &audit->joints.items[i];
        done = add_link(s, record->borders, record->opposed, record->crowded);
    }
    return done;
}

/* Whether chosen links already have most of a border. */
static bool is_taken(const kw_sewing *s, const kw_border *border, size_t first) {
    kw_interval own = kw_border_range(border);
    double taken = 0;
    for (size_t at = first; at != KW_NONE; at = s->links.items[at / 2].next[at % 2]) {
        kw_interval other = kw_border_range(&s->links.items[at / 2].borders[at % 2]);
        taken += kw_max(kw_min(own.high, other.high) - kw_max(own.low, other.low), 0);
    }
    return taken > kw_width(own) / 2;
}

static size_t *first_border(kw_sewing *s, const kw_border *border) {
    return kw_lookup_at(&s->first_borders, &border->trim, sizeof border->trim);
}

/* Takes a link unless it would put a third face on an edge, or make a sheet one-sided. */
static bool offer(kw_sewing *s, size_t index) {
    kw_link *link = &s->links.items[index];
    for (int side = 0; side < 2; side++) {
        const size_t *first = first_border(s, &link->borders[side]);
        if (!first || (link->crowded && is_taken(s, &link->borders[side], *first - 1)))
            return first != NULL;
    }
    link->chosen = kw_sets_join(s->shells, kw_sewn_index(s, &link->borders[0]),
                                kw_sewn_index(s, &link->borders[1]), !link->opposed);
    for (size_t side = 0; link->chosen && side < 2; side++) {
        size_t *first = first_border(s, &link->borders[side]);
        if (!first)
            return false;
        link->next[side] = *first - 1;
        *first = 2 * index + side + 1;
    }
    return true;
}

/* The links between the same two sheets form a bid, and are offered together. */
typedef struct contender {
    size_t link, sheets[2];
    bool folded;
    size_t distance; /* the least in the file between two faces of its bid; 0 within one sheet */
} contender;

static int compare_contenders(const void *first, const void *second) {
    const contender *a = first, *b = second;
    size_t own[] = {a->distance > 0, a->folded, a->distance, a->sheets[0], a->sheets[1], a->link};
    size_t other[] = {b->distance > 0, b->folded, b->distance, b->sheets[0], b->sheets[1], b->link};
    size_t key = 0;
    while (key + 1 < KW_COUNT_OF(own) && own[key] == other[key])
        key++;
    return KW_COMPARE(own[key], other[key]);
}

static kw_vec3 inward_of(const kw_border *border) {
    return kw_border_at(border, (border->stretch.from + border->stretch.to) / 2).inward;
}

/* Where bodies touch, a face belongs with those that it is joined to anyway; failing that, with
 * those that it does not lie on, and that the file lists near it. */
static contender contender_of(const kw_sewing *s, size_t index) {
    const kw_border *borders = s->links.items[index].borders;
    size_t a = kw_sewn_index(s, &borders[0]), b = kw_sewn_index(s, &borders[1]);
    size_t first = kw_set_of(s->shells, a).parent, second = kw_set_of(s->shells, b).parent;
    return (contender){index,
                       {first < second ? first : second, first < second ? second : first},
                       kw_dot(inward_of(&borders[0]), inward_of(&borders[1])) > cos(KW_FOLDED),
                       first == second ? 0
                       : a < b         ? b - a
                                       : a - b};
}

static bool form_bids(contender *contenders, size_t count) {
    kw_lookup least = {0}; /* 1 more than the distance of each bid */
    bool done = true;
    for (size_t n = 0; done && n < 2 * count; n++) {
        contender *own = &contenders[n % count];
        size_t *bid = kw_lookup_at(&least, own->sheets, sizeof own->sheets);
        done = bid != NULL;
        if (bid && (*bid == 0 || own->distance < *bid))
            *bid = own->distance + 1;
        else if (bid)
            own->distance = *bid - 1;
    }
    kw_lookup_free(&least);
    return done;
}

bool kw_sew_links(kw_sewing *s) {
    s->shells = kw_sets_create(&s->scratch, s->part->faces.count);
    if (!s->shells || !find_links(s))
        return false;
    for (size_t i = 0; i < s->links.count; i++)
        if (!s->links.items[i].crowded && !offer(s, i))
            return false;
    contender *contenders = KW_NEW(&s->scratch, contender, s->links.count);
    size_t count = 0;
    for (size_t i = 0; contenders && i < s->links.count; i++)
        if (s->links.items[i].crowded)
            contenders[count++] = contender_of(s, i);
    if (!contenders || !form_bids(contenders, count))
        return false;
    kw_sort(contenders, count, sizeof *contenders, compare_contenders);
    for (size_t i = 0; i < count; i++)
        if (!offer(s, contenders[i].link))
            return false;
    return true;
}
