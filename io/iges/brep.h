/* The lists of vertices and edges that the faces of a boundary representation share. */
#ifndef KW_IO_IGES_BREP_H
#define KW_IO_IGES_BREP_H

#include "io/iges/reader.h"

enum {
    KW_IGES_VERTEX_LIST = 502,
    KW_IGES_EDGE_LIST = 504,
    KW_IGES_LOOP = 508,
    KW_IGES_FACE = 510,
    KW_IGES_SHELL = 514
};

/* One vertex or edge of a list. */
typedef struct kw_iges_slot {
    const void *made; /* as it was last made, in the frame with this number */
    uint32_t frame;
    int8_t unpaired[2]; /* the direction of a use that awaits its partner, by each reading */
} kw_iges_slot;

/* The slot that two fields name: a list, then a place in it counted from 1. */
kw_iges_slot *kw_iges_slot_at(kw_iges_worker *w, kw_iges_node *node, size_t field, int type,
                              kw_iges_node **list);

#endif
