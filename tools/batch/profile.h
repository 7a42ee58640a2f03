/* Profiles as INI files: a built-in profile or another file, and the lines that differ from it. */
#ifndef KW_TOOLS_BATCH_PROFILE_H
#define KW_TOOLS_BATCH_PROFILE_H

#include <knotwise/check.h>

#include "tools/command/console.h"

enum { CLI_PROFILE_VERSION = 1 };

typedef struct cli_profile {
    kw_profile *rules; /* for kw_profile_free, even after a failure */
    cli_words name;
    const char *built_in; /* that it stems from */
} cli_profile;

extern const cli_option CLI_PROFILE_OPTION;

/* By the name of a built-in profile, or the path of a file. Prints what is wrong. */
cli_exit cli_profile_load(cli_profile *profile, const cli_call *call, const char *name);

/* From the text of a file, which can then extend only a built-in profile. */
kw_status cli_profile_parse(cli_profile *profile, const void *bytes, size_t size, const char *name,
                            kw_error *error);

/* Equal for profiles that find the same, whatever their names. */
uint64_t cli_profile_digest(const kw_profile *rules);

#endif
