/* Text in single strokes, as on a drawing, so that a picture needs no font on the machine. */
#ifndef KW_TOOLS_RENDER_LETTERING_H
#define KW_TOOLS_RENDER_LETTERING_H

#include "tools/render/canvas.h"

/* Draws UTF-8 text whose capitals are `height` pixels tall, and returns where it ends. A character
 * outside ASCII is a box. With no canvas it only measures. */
double draw_text(canvas *c, double left, double baseline, double height, uint32_t colour,
                 const char *text);

#endif
