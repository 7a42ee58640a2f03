/* The elements of an XML document, as libxml2 finds them. Nothing is fetched, no entity is
 * expanded, and nothing is printed. */
#ifndef KW_IO_XML_ELEMENTS_H
#define KW_IO_XML_ELEMENTS_H

#include "geom/base/arena.h"
#include "geom/base/error.h"
#include "geom/base/list.h"

enum { KW_XML_MAX_DEPTH = 256 };

/* Elements are listed as they open, so an element's descendants follow it. Only ASCII means
 * anything in this format: any other byte reads as "_", whatever the encoding. */
typedef struct kw_xml_element {
    const char *name;
    const char **attributes; /* names and values in turn, then NULL */
    const char *text;        /* its own, since its last child */
    size_t line, text_length;
    size_t end;    /* the index after its last descendant; 0 if it never closes */
    size_t parent; /* the root is its own */
} kw_xml_element;

/* All zero is empty. */
typedef struct kw_xml_document {
    kw_arena arena;
    KW_LIST(kw_xml_element) elements;
    size_t fault_line;
} kw_xml_document;

/* After a failure, whose message has no subject, the document holds what came before it. */
kw_status kw_xml_parse(kw_xml_document *document, const char *bytes, size_t size, kw_error *error);

void kw_xml_document_free(kw_xml_document *document);

/* NULL if the element lacks it. */
const char *kw_xml_attribute(const kw_xml_element *element, const char *name);

static inline bool kw_xml_is_space(char c) {
    return c == ' ' || c == '\n' || c == '\r' || c == '\t';
}

#endif
