/* The trim domains of a model's faces, each built when it is first asked for and then kept. */
#ifndef KW_ANALYSIS_AUDIT_DOMAINS_H
#define KW_ANALYSIS_AUDIT_DOMAINS_H

#include "geom/model/model.h"
#include "geom/trim/domain.h"

typedef struct kw_domains kw_domains;

/* The model must outlive them. NULL when memory runs out. */
kw_domains *kw_domains_create(const kw_model *model);

/* Accepts NULL. */
void kw_domains_free(kw_domains *domains);

typedef struct kw_face_domain {
    const char *failure; /* why the face has none ("has a loop that ..."), or NULL */
    kw_domain domain;
} kw_face_domain;

/* For the face with this index in the part. Many threads may ask at once. NULL when memory runs
 * out. */
const kw_face_domain *kw_domains_get(kw_domains *domains, const kw_part *part, size_t face);

/* Hands all their memory to an arena, for whoever keeps parts of them. They may then only be
 * freed. */
void kw_domains_give_up(kw_domains *domains, kw_arena *arena);

#endif
