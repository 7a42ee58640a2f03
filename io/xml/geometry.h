/* The spline in a <Geometry> element. */
#ifndef KW_IO_XML_GEOMETRY_H
#define KW_IO_XML_GEOMETRY_H

#include "geom/spline/spline.h"
#include "io/xml/elements.h"

typedef struct kw_xml_type {
    const char *name, *basis; /* of the geometry, and of its outermost <Basis> */
    int directions;
    bool rational;
} kw_xml_type;

/* NULL if no spline has that type. */
const kw_xml_type *kw_xml_type_named(const char *name);
const kw_xml_type *kw_xml_type_of(int directions, bool rational);

/* Points of fewer than three numbers are padded with zeros; *dimension is the file's own. Fails
 * with a message that has no subject. */
kw_spline *kw_xml_spline(kw_arena *arena, const kw_xml_document *document, size_t element,
                         const kw_xml_type *type, int *dimension, kw_error *error);

/* A whole number from 0 up, with nothing but spaces around it; -1 for anything else, or NULL. */
int64_t kw_xml_whole_number(const char *text);

#endif
