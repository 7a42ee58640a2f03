/* The Directory section: two cards for each entity, which say what it is and where its parameters
 * are. Entry n has the id 2n + 1. */
#ifndef KW_IO_IGES_RECORDS_DIRECTORY_H
#define KW_IO_IGES_RECORDS_DIRECTORY_H

#include "io/iges/records/cards.h"

enum { KW_IGES_USE_ANNOTATION = 1, KW_IGES_USE_PARAMETRIC = 5 };

typedef enum kw_iges_damage {
    KW_IGES_SOUND,
    KW_IGES_NO_ENTRY,      /* its own cards are missing or unreadable */
    KW_IGES_CUT_OFF,       /* the file ends before its parameters do */
    KW_IGES_NO_PARAMETERS, /* it points at none, or at another entity's */
    KW_IGES_LINES_LOST     /* its Parameter cards are not numbered one after another */
} kw_iges_damage;

typedef struct kw_iges_entry {
    int32_t type, form, matrix, level, colour;
    uint32_t line;       /* of its parameters, or of the entry if it has none */
    uint32_t first_card; /* in the Parameter section */
    uint32_t card_count; /* up to the next entity's */
    char label[KW_IGES_FIELD_COLUMNS];
    uint8_t use, damage;
    bool blanked;
    bool dependent; /* flagged as physically so */
    bool governs;   /* its blank status stands for that of its children */
} kw_iges_entry;

typedef KW_LIST(kw_iges_entry) kw_iges_directory;

/* False when memory runs out. */
bool kw_iges_directory_read(kw_iges_directory *directory, const kw_iges_deck *deck);

#endif
