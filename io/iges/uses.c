/* What each entity is used for. Files set their status flags carelessly, so this goes by the
 * pointers, and by the flags only where there are none. */
#include "io/iges/reader.h"

typedef struct survey {
    kw_iges_reader *reader;
    KW_LIST(kw_iges_node *) waiting; /* whose links have news to pass on */
    bool failed;
} survey;

bool kw_iges_is_group(const kw_iges_node *node) {
    return node->type->place == kw_iges_place_group;
}

/* The flag is believed of curves and points only, so that junk in it never costs a face. */
bool kw_iges_is_annotation(const kw_iges_node *node) {
    return node->type->role == KW_IGES_ANNOTATION ||
           (node->type->curve && node->entry->use == KW_IGES_USE_ANNOTATION);
}

static void wake(survey *s, kw_iges_node *node) {
    if (node->link_count > 0)
        s->failed |= !KW_PUSH(&s->waiting, node);
}

static void mark_children(const kw_iges_reader *reader, const kw_iges_node *parent) {
    for (size_t i = 0; i < parent->link_count; i++) {
        kw_iges_node *node = &reader->nodes[parent->links[i].node];
        char kind = parent->links[i].kind;
        if (kind == KW_IGES_GUESSED)
            continue;
        node->claimed = true;
        if (kind == 'm')
            node->member |= !kw_iges_is_group(parent) && node != parent;
        else
            node->child |= node != parent && (kind != 's' || node->entry->dependent);
    }
}

static void mark_guessed(const kw_iges_reader *reader, const kw_iges_node *parent) {
    for (size_t i = 0; i < parent->link_count; i++) {
        kw_iges_node *node = &reader->nodes[parent->links[i].node];
        node->child |= !node->claimed && node != parent;
    }
}

/* The members of a group stand alone, unless the group itself does not. */
static void mark_grouped(survey *s) {
    kw_iges_reader *reader = s->reader;
    for (size_t n = 0; n < reader->node_count; n++)
        if (reader->nodes[n].member && kw_iges_is_group(&reader->nodes[n]))
            wake(s, &reader->nodes[n]);
    while (s->waiting.count > 0) {
        const kw_iges_node *group = s->waiting.items[--s->waiting.count];
        for (size_t i = 0; i < group->link_count; i++) {
            kw_iges_node *node = &reader->nodes[group->links[i].node];
            if (!node->member && kw_iges_is_group(node))
                wake(s, node);
            node->member = true;
        }
    }
}

static void use(survey *s, kw_iges_node *node, kw_iges_space space, bool shown) {
    if (node->used[space] && (node->shown || !shown))
        return;
    node->used[space] = true;
    node->shown |= shown;
    wake(s, node);
}

static kw_iges_space flagged_space(const kw_iges_node *node) {
    bool flagged = node->entry->use == KW_IGES_USE_PARAMETRIC && node->type->curve &&
                   node->type->curve != kw_iges_curve_on_surface;
    return flagged ? KW_IGES_PARAMETER_SPACE : KW_IGES_MODEL_SPACE;
}

static void pass_on(survey *s, const kw_iges_node *parent) {
    /* The pieces of a curve are in its own space, but for those of a curve on a surface. */
    bool inherits = parent->type->curve && parent->type->curve != kw_iges_curve_on_surface;
    for (size_t i = 0; i < parent->link_count; i++) {
        kw_iges_node *node = &s->reader->nodes[parent->links[i].node];
        char kind = parent->links[i].kind;
        if (kind == KW_IGES_GUESSED && node->claimed)
            continue;
        if (kind == 'm') {
            if (!node->child && node->member)
                use(s, node, flagged_space(node),
                    parent->shown && !kw_iges_is_blanked_in(node, parent));
            continue;
        }
        if (kind == 'p' || (inherits && parent->used[KW_IGES_PARAMETER_SPACE]))
            use(s, node, KW_IGES_PARAMETER_SPACE, parent->shown);
        if (kind != 'p' && (!inherits || parent->used[KW_IGES_MODEL_SPACE]))
            use(s, node, KW_IGES_MODEL_SPACE, parent->shown);
    }
}

static void spread(survey *s, kw_iges_node *node, bool shown) {
    use(s, node, flagged_space(node), shown);
    while (s->waiting.count > 0)
        pass_on(s, s->waiting.items[--s->waiting.count]);
}

bool kw_iges_is_blanked_in(const kw_iges_node *member, const kw_iges_node *owner) {
    bool governed = owner && !kw_iges_is_group(owner) &&
                    (owner->entry->governs || !kw_iges_is_definition(owner));
    return member->entry->blanked && !governed && !kw_iges_is_definition(member);
}

bool kw_iges_is_definition(const kw_iges_node *node) {
    return node->entry->type == 308 || node->entry->type == 320;
}

bool kw_iges_find_uses(kw_iges_reader *reader) {
    survey s = {.reader = reader};
    kw_iges_node *nodes = reader->nodes, *end = nodes + reader->node_count;
    for (const kw_iges_node *node = nodes; node < end; node++)
        mark_children(reader, node);
    for (const kw_iges_node *node = nodes; node < end; node++)
        if (!node->type->layout)
            mark_guessed(reader, node);
    mark_grouped(&s);
    for (kw_iges_node *node = nodes; node < end; node++)
        if (!node->child && !node->member)
            spread(&s, node, !kw_iges_is_blanked_in(node, NULL));
    /* What is left hangs from a cycle, and is built so that the cycle is reported. */
    for (kw_iges_node *node = nodes; node < end; node++)
        if (!node->used[KW_IGES_MODEL_SPACE] && !node->used[KW_IGES_PARAMETER_SPACE]) {
            node->child = node->member = false;
            spread(&s, node, !node->entry->blanked);
        }
    free(s.waiting.items);
    return !s.failed;
}
