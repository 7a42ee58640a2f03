/* How two models differ, for compare and for convert --verify. */
#ifndef KW_TOOLS_REPORT_COMPARISON_H
#define KW_TOOLS_REPORT_COMPARISON_H

#include <knotwise/compare.h>

#include "tools/command/input.h"

/* The table of measures and the lists of changes; with `all` false, only the first few of each. */
void cli_comparison_text(const cli_call *call, const kw_comparison *comparison, bool all);

/* One line that says whether it holds. */
void cli_comparison_verdict(const cli_call *call, const kw_comparison *comparison);

/* Members of the open object. Unless both models were read `whole`, they are not the same. */
void cli_comparison_json(kw_json *json, const kw_comparison *comparison, const char *const files[2],
                         bool whole);

/* CLI_INCOMPLETE if some face could not be measured. */
cli_exit cli_comparison_exit(const kw_comparison *comparison);

#endif
