/* G+Smo's XML: splines in <Geometry> elements, and <MultiPatch> elements that say how they join. */
#ifndef KW_IO_XML_XML_H
#define KW_IO_XML_XML_H

#include "io/source.h"
#include "io/target.h"

/* True for any XML but a web page, so that the reader can say what it is. */
bool kw_xml_detect(const char *bytes, size_t size);

kw_reader kw_xml_read;
kw_model_writer kw_xml_write;

#endif
