/* A scene as the audit's page reads it; page/types.d.ts describes the result. */
#ifndef KW_TOOLS_HTML_SCENE_DATA_H
#define KW_TOOLS_HTML_SCENE_DATA_H

#include "io/table/json.h"
#include "tools/view/scene.h"

/* Adds the scene's keys to an open object, and its long lists of numbers to `numbers`. False when
 * memory runs out. */
bool write_scene_data(const scene *s, kw_json *json, kw_output *numbers);

#endif
