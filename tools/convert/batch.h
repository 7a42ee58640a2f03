/* Converting many files into a folder. */
#ifndef KW_TOOLS_CONVERT_BATCH_H
#define KW_TOOLS_CONVERT_BATCH_H

#include "tools/convert/transfer.h"

/* The call's last operand is the folder, and the conversion's format is the ending to give. */
cli_exit cli_convert_batch(const cli_call *call, const cli_conversion *conversion);

#endif
