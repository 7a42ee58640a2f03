#include "io/iges/records/directory.h"

#include "geom/base/bisect.h"
#include "io/input/number.h"

#include <string.h>

enum { WIDTH = KW_IGES_FIELD_COLUMNS, UNREADABLE = INT32_MIN };
/* Fields of the first card, then of the second. */
enum { TYPE = 0, POINTER = 1, LEVEL = 4, MATRIX = 6, STATUS = 8 };
enum { COLOUR = 2, CARD_COUNT = 3, FORM = 4, LABEL = 7 };

/* Blanks count for nothing, wherever they are. */
static int32_t integer_at(const char *card, int field) {
    const char *text = card + WIDTH * field;
    if (!memcmp(text, "       0", WIDTH))
        return 0;
    int32_t value = 0, sign = 1;
    for (int i = 0; i < WIDTH; i++) {
        if (kw_is_digit(text[i]))
            value = 10 * value + (text[i] - '0');
        else if (text[i] == '-' && value == 0)
            sign = -1;
        else if (text[i] != ' ' && text[i] != '+')
            return UNREADABLE;
    }
    return sign * value;
}

/* For a field in which junk must cost nothing. */
static int32_t integer_or_zero(const char *card, int field) {
    int32_t value = integer_at(card, field);
    return value == UNREADABLE ? 0 : value;
}

static uint8_t status_group(const char *card, int group) {
    const char *pair = card + WIDTH * STATUS + 2 * group;
    return (uint8_t)(kw_is_digit(pair[1]) ? pair[1] - '0' : 0);
}

/* The 72 columns of a card. One of another width is lined up by its first field, the type. */
static const char *columns_of(const kw_iges_deck *deck, size_t index, char *room) {
    kw_iges_card card = kw_iges_card_at(deck, KW_IGES_DIRECTORY, index);
    if (card.width == KW_IGES_COLUMNS)
        return card.text;
    size_t end = 0;
    while (end < card.width && !kw_is_digit(card.text[end]))
        end++;
    while (end < card.width && kw_is_digit(card.text[end]))
        end++;
    end = end > WIDTH && card.text[WIDTH - 1] != ' ' && card.text[0] == '0' ? WIDTH : end;
    memset(room, ' ', KW_IGES_COLUMNS);
    for (size_t i = 0; i < KW_IGES_COLUMNS; i++)
        if (i + end >= WIDTH && i + end - WIDTH < card.width)
            room[i] = card.text[i + end - WIDTH];
    return room;
}

/* Leaves the file's own pointer and count in first_card and card_count. */
static kw_iges_entry read_entry(const kw_iges_deck *deck, size_t index) {
    char rooms[2][KW_IGES_COLUMNS];
    const char *first = columns_of(deck, index, rooms[0]);
    const char *second = columns_of(deck, index + 1, rooms[1]);
    kw_iges_entry entry = {.type = integer_at(first, TYPE),
                           .form = integer_or_zero(second, FORM),
                           .matrix = integer_at(first, MATRIX),
                           .level = integer_or_zero(first, LEVEL),
                           .colour = integer_or_zero(second, COLOUR),
                           .line = kw_iges_card_at(deck, KW_IGES_DIRECTORY, index).line,
                           .first_card = (uint32_t)integer_or_zero(first, POINTER),
                           .card_count = (uint32_t)integer_or_zero(second, CARD_COUNT),
                           .blanked = status_group(first, 0) == 1,
                           .dependent = status_group(first, 1) % 2 == 1,
                           .use = status_group(first, 2),
                           .governs = status_group(first, 3) == 0};
    memcpy(entry.label, second + WIDTH * LABEL, WIDTH);
    if (entry.type < 0 || (entry.matrix == UNREADABLE && entry.type != 0))
        entry = (kw_iges_entry){.line = entry.line, .damage = KW_IGES_NO_ENTRY};
    return entry;
}

/* Whether cards were lost or repeated, so that pointers go by number and not by position. Numbers
 * that are nothing like the positions mean nothing. */
static bool is_renumbered(const kw_iges_deck *deck, kw_iges_section section) {
    size_t count = deck->count[section];
    size_t last = count ? kw_iges_sequence(deck, section, count - 1) : 0;
    return last != count && last <= 2 * count + 2 && 2 * last > count &&
           kw_iges_sequence(deck, section, 0) > 0;
}

static bool read_entries(kw_iges_directory *directory, const kw_iges_deck *deck) {
    size_t cards = deck->count[KW_IGES_DIRECTORY];
    bool renumbered = is_renumbered(deck, KW_IGES_DIRECTORY);
    size_t count =
        ((renumbered ? kw_iges_sequence(deck, KW_IGES_DIRECTORY, cards - 1) : cards) + 1) / 2;
    if (count == 0)
        return true;
    if (!KW_RESERVE(directory, count) || !directory->items)
        return false;
    directory->count = count;
    for (size_t n = 0; n < count; n++)
        directory->items[n] = !renumbered && 2 * n + 1 < cards
                                  ? read_entry(deck, 2 * n)
                                  : (kw_iges_entry){.damage = KW_IGES_NO_ENTRY};
    for (size_t i = 0; renumbered && i + 1 < cards; i++) {
        size_t id = kw_iges_sequence(deck, KW_IGES_DIRECTORY, i);
        if (id % 2 == 1 && id / 2 < count &&
            kw_iges_sequence(deck, KW_IGES_DIRECTORY, i + 1) == id + 1)
            directory->items[id / 2] = read_entry(deck, i);
    }
    return true;
}

typedef struct locator {
    const kw_iges_deck *deck;
    size_t cards;
    bool renumbered;
    uint64_t *starts;       /* a bit for each card that begins a record */
    uint32_t *back_pointed; /* for each entry, 1 + the first card that points back at it */
} locator;

static bool is_start(const locator *l, size_t card) {
    return l->starts[card / 64] >> card % 64 & 1;
}

static int64_t leading_integer(const char *at, const char *end) {
    int64_t value = -1;
    while (at < end && (*at == ' ' || *at == '\t'))
        at++;
    return kw_parse_integer(at, end, &value) ? value : -1;
}

static bool can_begin(const locator *l, size_t index, int32_t type) {
    if (index >= l->cards || is_start(l, index))
        return false;
    kw_iges_card card = kw_iges_card_at(l->deck, KW_IGES_PARAMETERS, index);
    return leading_integer(card.text, card.text + card.width) == type;
}

static size_t card_numbered(const locator *l, size_t number) {
    if (!l->renumbered)
        return number - 1;
    size_t low;
    KW_BISECT(low, l->cards, kw_iges_sequence(l->deck, KW_IGES_PARAMETERS, low) < number);
    return low < l->cards && kw_iges_sequence(l->deck, KW_IGES_PARAMETERS, low) == number
               ? low
               : SIZE_MAX;
}

static bool gather_back_pointers(locator *l, size_t entries) {
    l->back_pointed = calloc(entries, sizeof *l->back_pointed);
    for (size_t i = l->back_pointed ? l->cards : 0; i-- > 0;) {
        kw_iges_card card = kw_iges_card_at(l->deck, KW_IGES_PARAMETERS, i);
        int64_t id =
            leading_integer(card.text + kw_iges_parameter_width(card), card.text + card.width);
        if (id > 0 && id % 2 == 1 && (size_t)id / 2 < entries)
            l->back_pointed[id / 2] = (uint32_t)i + 1;
    }
    return l->back_pointed;
}

static bool has_all_lines(const locator *l, size_t card, const kw_iges_entry *entry) {
    size_t last = card + entry->card_count - 1;
    return !l->renumbered || entry->card_count == 0 ||
           (last < l->cards && kw_iges_sequence(l->deck, KW_IGES_PARAMETERS, last) ==
                                   (size_t)entry->first_card + entry->card_count - 1);
}

/* By the entry's pointer, or failing that by the cards' pointers back. */
static bool locate(locator *l, kw_iges_directory *directory, size_t n) {
    kw_iges_entry *entry = &directory->items[n];
    size_t card = card_numbered(l, entry->first_card);
    bool pointed_at = can_begin(l, card, entry->type);
    if (!pointed_at) {
        if (!l->back_pointed && !gather_back_pointers(l, directory->count))
            return false;
        card = (size_t)l->back_pointed[n] - 1;
    }
    if (!pointed_at && !can_begin(l, card, entry->type)) {
        bool cut = entry->first_card >= l->cards && l->deck->count[KW_IGES_TERMINATE] == 0;
        entry->damage = cut ? KW_IGES_CUT_OFF : KW_IGES_NO_PARAMETERS;
        return true;
    }
    if (pointed_at && !has_all_lines(l, card, entry))
        entry->damage = KW_IGES_LINES_LOST;
    l->starts[card / 64] |= UINT64_C(1) << card % 64;
    entry->first_card = (uint32_t)card;
    entry->line = kw_iges_card_at(l->deck, KW_IGES_PARAMETERS, card).line;
    return true;
}

/* The Directory's own count is not trusted: a record may run to the start of the next. */
static uint32_t cards_from(const locator *l, size_t first) {
    size_t end = first + 1;
    while (end < l->cards && !is_start(l, end))
        end++;
    return (uint32_t)(end - first);
}

static bool has_parameters(const kw_iges_entry *entry) {
    return entry->type != 0 && entry->damage == KW_IGES_SOUND;
}

bool kw_iges_directory_read(kw_iges_directory *directory, const kw_iges_deck *deck) {
    locator l = {.deck = deck,
                 .cards = deck->count[KW_IGES_PARAMETERS],
                 .renumbered = is_renumbered(deck, KW_IGES_PARAMETERS)};
    l.starts = calloc(l.cards / 64 + 1, sizeof *l.starts);
    bool read = l.starts && read_entries(directory, deck);
    for (size_t n = 0; read && n < directory->count; n++)
        read = !has_parameters(&directory->items[n]) || locate(&l, directory, n);
    for (size_t n = 0; read && n < directory->count; n++) {
        kw_iges_entry *entry = &directory->items[n];
        entry->card_count = has_parameters(entry) ? cards_from(&l, entry->first_card) : 0;
    }
    free(l.starts);
    free(l.back_pointed);
    return read;
}
