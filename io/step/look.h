/* Colours, layers and invisibility. A fault in any of them costs nothing but itself, and is not
 * reported. */
#ifndef KW_IO_STEP_LOOK_H
#define KW_IO_STEP_LOOK_H

#include "io/step/attribute.h"

/* Finds what each style, layer and invisibility applies to. */
void kw_step_gather_looks(step_worker *w);

static inline bool step_is_hidden(const step_worker *w, step_ref ref) {
    return w->reader->looks.items[w->reader->look_of[ref]].hidden;
}

/* Lays a record's own colour, layer and invisibility over those that the label inherits. The worker
 * has no fault before or after. */
void kw_step_apply_look(step_worker *w, step_ref ref, kw_label *label);

#endif
