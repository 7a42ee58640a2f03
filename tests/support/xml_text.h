/* Pieces of G+Smo XML. */
#ifndef KW_TESTS_SUPPORT_XML_TEXT_H
#define KW_TESTS_SUPPORT_XML_TEXT_H

#include <knotwise/read.h>

#include "tests/support/check.h"

#include <string.h>

/* A quarter of the unit circle, which is at (0.6, 0.8) half way. */
#define XML_ARC                                                                                    \
    "<Geometry type='Nurbs'><Basis><Basis><KnotVector degree='2'>0 0 0 1 1 1</KnotVector></Basis>" \
    "<weights>1 1 2</weights></Basis><coefs geoDim='2'>1 0 1 1 0 1</coefs></Geometry>"

#define XML_LINEAR "<Basis><KnotVector degree='1'>0 0 1 1</KnotVector></Basis>"
#define XML_PATCH(dimension, corners)                                                              \
    "<Geometry type='TensorBSpline2'><Basis>" XML_LINEAR XML_LINEAR                                \
    "</Basis><coefs geoDim='" dimension "'>" corners "</coefs></Geometry>"
#define XML_VOLUME(corners)                                                                        \
    "<Geometry type='TensorBSpline3'><Basis>" XML_LINEAR XML_LINEAR XML_LINEAR                     \
    "</Basis><coefs geoDim='3'>" corners "</coefs></Geometry>"
#define XML_SQUARE "0 0  1 0  0 1  1 1"
#define XML_CUBE "0 0 0  1 0 0  0 1 0  1 1 0  0 0 1  1 0 1  0 1 1  1 1 1"

/* The test fails if nothing can be read. */
static inline kw_model *xml_model(const char *text) {
    kw_error error = {0};
    kw_model *model = kw_read_memory(text, strlen(text), "test.xml", NULL, &error);
    assert_string_equal(error.message, "");
    assert_non_null(model);
    return model;
}

#endif
