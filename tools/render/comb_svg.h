/* A curve's curvature comb as a drawing. */
#ifndef KW_TOOLS_RENDER_COMB_SVG_H
#define KW_TOOLS_RENDER_COMB_SVG_H

#include "io/output/output.h"
#include "tools/view/comb.h"

void write_comb_svg(kw_output *out, const comb *c, const char *title, int width, int height);

#endif
