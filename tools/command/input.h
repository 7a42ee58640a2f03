/* Reading a model for a command, and telling the user what was skipped or odd. */
#ifndef KW_TOOLS_COMMAND_INPUT_H
#define KW_TOOLS_COMMAND_INPUT_H

#include <knotwise/read.h>

#include "io/table/json.h"
#include "tools/command/console.h"

/* From --jobs and --visible-only. */
kw_read_options cli_read_options(const cli_call *call);

/* Reads a file, and prints its notes, or why it cannot be read. `error` may be NULL. */
kw_model *cli_read(const cli_call *call, const char *path, kw_error *error);

/* CLI_INCOMPLETE if the model is NULL or geometry was skipped. */
cli_exit cli_model_exit(const kw_model *model);

/* Whether it has no face, no curve that stands alone, and no spline. */
bool cli_model_is_empty(const kw_model *model);

/* The notes of a model, an audit or any other source. */
typedef struct cli_notes {
    const void *source;
    const kw_note *(*at)(const void *source, size_t index); /* NULL past the last */
} cli_notes;

cli_notes cli_model_notes(const kw_model *model);

/* "wing.igs:1412: surface 37 ..." */
void cli_note_text(const kw_note *note, char *text, size_t size);

/* The first few that are skips. */
void cli_print_skips(cli_notes notes);

/* The same, after the first few warnings unless the call is quiet. */
void cli_print_notes(const cli_call *call, cli_notes notes);

/* How many entities the notes of one kind stand for. */
size_t cli_count_notes(cli_notes notes, kw_note_kind kind);

/* "IGES", "STEP" or "XML" */
const char *cli_format_name(kw_format format);

/* "mm", "inches", "units of 2.54 mm" or "no unit" */
cli_words cli_unit_name(double unit_mm);

enum { CLI_SCHEMA = 1 };

/* On the call's output: spread over lines if the format is json and this is the only object. */
kw_json cli_json_start(const cli_call *call, bool alone);

/* Opens the object of one file, with `schema`, `file`, `complete` and `error`, which may be NULL.
 */
void cli_json_head(kw_json *json, const char *file, bool complete, const char *error);

/* Both, with no error. */
kw_json cli_json_begin(const cli_call *call, const char *file, bool complete);

/* The whole object of a file that could not be read. */
void cli_json_failure(const cli_call *call, const char *file, const kw_error *error);

/* An array of the notes of one kind. */
void cli_json_notes(kw_json *json, const char *key, cli_notes notes, kw_note_kind kind);

#endif
