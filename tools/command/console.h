/* Speaking to a person: messages on standard error, colour, and figures rounded for reading. Text
 * from files goes through kw_put_plain, here and in every text report. */
#ifndef KW_TOOLS_COMMAND_CONSOLE_H
#define KW_TOOLS_COMMAND_CONSOLE_H

#include "io/table/escape.h"
#include "tools/command/command.h"

/* One line, after "knotwise: ". Allocates nothing. */
void cli_message(const char *format, ...) KW_PRINTF(1, 2);
void cli_vmessage(const char *format, va_list arguments) KW_PRINTF(1, 0);

/* Likewise, unless the call is quiet. */
void cli_remark(const cli_call *call, const char *format, ...) KW_PRINTF(2, 3);

/* Each prints its message and gives CLI_INCOMPLETE. */
cli_exit cli_fail(const kw_error *error);
cli_exit cli_out_of_memory(void);

/* Whether the descriptor is a terminal that can be drawn on. */
bool cli_is_terminal(int descriptor);

typedef enum cli_colour { CLI_PLAIN, CLI_BOLD, CLI_DIM, CLI_RED, CLI_YELLOW, CLI_GREEN } cli_colour;

/* printf to the call's output, in colour if it has any. Control characters are spelled out, so a
 * newline must be written apart. Returns the columns that it takes. */
size_t cli_paint(const cli_call *call, cli_colour colour, const char *format, ...) KW_PRINTF(3, 4);

/* Spaces from column `used` up to `wanted`, and at least one. Returns the column reached. */
size_t cli_pad(kw_output *out, size_t used, size_t wanted);

/* The columns that kw_put_plain gives a text. */
size_t cli_width(const char *text);

/* Returned by value, to use in one expression: cli_count(n).text. */
typedef struct cli_words {
    char text[128];
} cli_words;

/* "1,204" */
cli_words cli_count(uint64_t count);
/* "1 face", "1,204 faces" */
cli_words cli_counted(uint64_t count, const char *noun);
/* To so many significant digits, with an exponent only if tiny or huge; "unknown" for NaN. */
cli_words cli_figure(double value, int digits);
/* Three digits and the unit, which may be "": "0.412 mm", "2.31°", "0.05/mm". */
cli_words cli_quantity(double value, const char *unit);
cli_words cli_quantity_to(double value, const char *unit, int digits);
/* "(3610.25, 498.70, 120.00)", with more decimals near the origin. */
cli_words cli_place(kw_vec3 point);

#endif
