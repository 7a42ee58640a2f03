/* The options that set an audit's tolerances. */
#ifndef KW_TOOLS_COMMAND_TOLERANCES_H
#define KW_TOOLS_COMMAND_TOLERANCES_H

#include <knotwise/audit.h>

#include "tools/command/command.h"

extern const cli_option CLI_GAP, CLI_ANGLE, CLI_CREASE, CLI_CURVATURE, CLI_RATE, CLI_JOIN_DISTANCE;

/* All of them, for a command's list. */
#define CLI_TOLERANCE_OPTIONS                                                                      \
    &CLI_GAP, &CLI_ANGLE, &CLI_CREASE, &CLI_CURVATURE, &CLI_RATE, &CLI_JOIN_DISTANCE

kw_audit_options cli_audit_options(const cli_call *call);

#endif
