/* The standard runs a loop by the normal of its surface, so a shell that turns a face around turns
 * its loops too. Some writers run loops by the face's own normal, as STEP does. A file shows which
 * it means: in a shell, the two faces of an edge use it in opposite directions. */
#include "io/iges/brep.h"

#include <string.h>

enum { BY_SURFACE, BY_FACE };
/* The standard's reading gives way only if it has this many times the conflicts of the other. */
enum { CLEAR_MARGIN = 4 };

static kw_iges_node *sound_at(kw_iges_worker *w, const kw_iges_node *node, size_t field, int type) {
    kw_iges_node *found = kw_iges_node_at(w->reader, kw_iges_real(node, field));
    bool sound = found && found->entry->type == type && !found->fault;
    return sound && kw_iges_spend(w->reader, found->entry->card_count) ? found : NULL;
}

static void count_loop(kw_iges_worker *w, const kw_iges_node *loop, bool against,
                       size_t *conflicts) {
    for (size_t i = 0, at = 2; i < kw_iges_size(loop, 1);
         i++, at += 5 + 2 * kw_iges_size(loop, at + 4)) {
        kw_iges_node stand_in = *loop, *list;
        kw_iges_slot *slot = kw_iges_real(loop, at) == 0
                                 ? kw_iges_slot_at(w, &stand_in, at + 1, KW_IGES_EDGE_LIST, &list)
                                 : NULL;
        for (int reading = BY_SURFACE; slot && reading <= BY_FACE; reading++) {
            bool backwards =
                (kw_iges_real(loop, at + 3) == 0) != (against && reading == BY_SURFACE);
            int8_t direction = backwards ? -1 : 1, *waiting = &slot->unpaired[reading];
            conflicts[reading] += *waiting == direction;
            *waiting = (int8_t)(*waiting ? 0 : direction);
        }
    }
}

static void count_shell(kw_iges_worker *w, const kw_iges_node *shell, size_t *conflicts) {
    for (size_t at = 2; at < 2 + 2 * kw_iges_size(shell, 1); at += 2) {
        const kw_iges_node *face = sound_at(w, shell, at, KW_IGES_FACE);
        for (size_t i = 0; face && i < kw_iges_size(face, 2); i++) {
            const kw_iges_node *loop = sound_at(w, face, 4 + i, KW_IGES_LOOP);
            if (loop)
                count_loop(w, loop, kw_iges_real(shell, at + 1) == 0, conflicts);
        }
    }
}

void kw_iges_find_dialect(kw_iges_worker *w) {
    kw_iges_reader *reader = w->reader;
    size_t conflicts[2] = {0};
    for (const kw_iges_node *node = reader->nodes; node < reader->nodes + reader->node_count;
         node++)
        if (node->entry->type == KW_IGES_SHELL && !node->fault)
            count_shell(w, node, conflicts);
    if (conflicts[BY_SURFACE] <= CLEAR_MARGIN * conflicts[BY_FACE])
        return;
    bool catia = strstr(reader->model->facts.system, "CATIA");
    reader->dialect = catia ? KW_IGES_CATIA : KW_IGES_LOOPS_BY_FACE;
    kw_model_add_note(
        reader->model, (kw_note){.kind = KW_NOTE_WARNING, .id = -1},
        "loops run by the normals of their faces, not of their surfaces%s, and are read so",
        catia ? ", and those point into the material, as CATIA writes them" : "");
}
