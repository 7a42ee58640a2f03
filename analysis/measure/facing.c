#include "analysis/measure/facing.h"

#include "geom/base/lookup.h"
#include "geom/base/sets.h"

bool kw_facing_of(kw_arena *arena, const kw_domain *domain, kw_facing *facing) {
    size_t most = 0;
    for (size_t r = 0; r < domain->ring_count; r++)
        most += domain->rings[r].trim_count;
    kw_passage *passages = KW_NEW(arena, kw_passage, most);
    *facing = (kw_facing){passages, 0, false};
    for (size_t r = 0; r < domain->ring_count && passages; r++)
        for (size_t i = 0; i < domain->rings[r].trim_count; i++) {
            const kw_trim *trim = &domain->rings[r].trims[i];
            bool rising = kw_trim_last(trim)->t > trim->nodes[0].t;
            if (trim->coedge && !trim->pcurve)
                passages[facing->count++] =
                    (kw_passage){trim->coedge->edge, rising != domain->face->reversed};
        }
    return passages != NULL;
}

/* The faces on an edge. One that has more than two, or is a seam, says nothing. */
typedef struct meeting {
    size_t faces[2];
    bool rising[2];
    const kw_edge *edge;
    int count;
} meeting;

typedef KW_LIST(meeting) meetings;

static void attend(meeting *m, size_t face, bool rising) {
    for (int k = 0; k < m->count && k < 2; k++)
        if (m->faces[k] == face && m->rising[k] == rising)
            return;
    if (m->count < 2) {
        m->faces[m->count] = face;
        m->rising[m->count] = rising;
    }
    m->count += m->count < 3;
}

static bool list_meetings(const kw_facing *faces, size_t count, meetings *list) {
    kw_lookup places = {0};
    bool done = true;
    for (size_t f = 0; f < count; f++)
        for (size_t i = 0; i < faces[f].count && done; i++) {
            const kw_passage *passage = &faces[f].passages[i];
            size_t *place = kw_lookup_at(&places, &passage->edge, sizeof passage->edge);
            done =
                place && (*place || KW_PUSH(list, (meeting){.edge = passage->edge})) && list->items;
            if (!done)
                break;
            *place = *place ? *place : list->count;
            attend(&list->items[*place - 1], f, passage->rising);
        }
    kw_lookup_free(&places);
    return done;
}

/* Some files give each face edges of its own. Two such edges are one if their vertices coincide. */
static bool pair_lone_edges(meetings *list) {
    kw_lookup places = {0};
    bool done = true;
    for (size_t i = 0; i < list->count && done; i++) {
        meeting *m = &list->items[i];
        if (m->count != 1 || !m->edge->start || !m->edge->end)
            continue;
        /* Adding 0 makes the two zeros the same bits. */
        kw_vec3 from = kw_add(m->edge->start->point, (kw_vec3){0, 0, 0});
        kw_vec3 to = kw_add(m->edge->end->point, (kw_vec3){0, 0, 0});
        int order = from.x != to.x   ? KW_COMPARE(from.x, to.x)
                    : from.y != to.y ? KW_COMPARE(from.y, to.y)
                                     : KW_COMPARE(from.z, to.z);
        if (order == 0)
            continue;
        const kw_vec3 key[] = {order < 0 ? from : to, order < 0 ? to : from};
        m->rising[0] ^= m->edge->reversed != (order > 0);
        size_t *place = kw_lookup_at(&places, key, sizeof key);
        done = place != NULL;
        if (done && *place)
            attend(&list->items[*place - 1], m->faces[0], m->rising[0]);
        else if (done)
            *place = i + 1;
    }
    kw_lookup_free(&places);
    return done;
}

bool kw_find_turned(kw_facing *faces, size_t count) {
    meetings list = {0};
    kw_arena arena = {0};
    kw_set_member *sets = kw_sets_create(&arena, count + 1);
    /* For each set, by how many its turned faces outnumber the others. */
    int64_t *excess = KW_NEW(&arena, int64_t, count + 1);
    bool done = sets && excess && list_meetings(faces, count, &list) && pair_lone_edges(&list);
    for (const meeting *m = list.items; done && m && m < list.items + list.count; m++)
        if (m->count == 2)
            kw_sets_join(sets, m->faces[0], m->faces[1], m->rising[0] == m->rising[1]);
    for (size_t f = 0; f < count && done; f++) {
        kw_set_member own = kw_set_of(sets, f);
        excess[own.parent] += own.turned ? 1 : -1;
    }
    for (size_t f = 0; f < count && done; f++) {
        kw_set_member own = kw_set_of(sets, f);
        faces[f].turned = own.turned != (excess[own.parent] > 0);
    }
    kw_arena_free(&arena);
    free(list.items);
    return done;
}
