/* Sewing for a caller that must say what it changed. */
#ifndef KW_ANALYSIS_SEW_SEW_H
#define KW_ANALYSIS_SEW_SEW_H

#include <knotwise/sew.h>

#include "geom/model/changes.h"

/* As kw_sew. Adds to `changes`, unless that is NULL, each face that now ends on a neighbour's edge,
 * with how far that is from its own. */
kw_model *kw_sew_reporting(const kw_model *model, const kw_sew_options *options,
                           kw_changes *changes, kw_error *error);

#endif
