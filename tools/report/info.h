/* The reports of knotwise info. */
#ifndef KW_TOOLS_REPORT_INFO_H
#define KW_TOOLS_REPORT_INFO_H

#include <knotwise/measure.h>

#include "tools/command/input.h"

typedef struct cli_info {
    const cli_call *call;
    const kw_model *model;
    const kw_measures *measures; /* NULL unless they were asked for and made */
    cli_notes unmeasured;
    bool list, complete;
} cli_info;

typedef struct cli_info_writer {
    void (*write)(const cli_info *info);
    /* For a file that could not be read; NULL if the message is enough. */
    void (*failure)(const cli_call *call, const char *file, const kw_error *error);
} cli_info_writer;

void cli_info_text(const cli_info *info);
void cli_info_json(const cli_info *info);

/* The assembly tree, the faces and the entities. */
void cli_list_text(const cli_call *call, const kw_model *model);
void cli_list_json(kw_json *json, const kw_model *model);

#endif
