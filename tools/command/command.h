/* What a subcommand is, and what it is given. Each is one cli_command in a file of its own and a
 * row in commands.c. Parsing, --help, the man page and shell completion all follow from that. */
#ifndef KW_TOOLS_COMMAND_COMMAND_H
#define KW_TOOLS_COMMAND_COMMAND_H

#include "geom/base/list.h"
#include "io/output/output.h"

typedef enum cli_exit {
    CLI_DONE = 0,
    CLI_FAILS = 1,     /* the geometry fails what was required */
    CLI_USAGE = 2,     /* no output file appears */
    CLI_INCOMPLETE = 3 /* a file could not be read or written, in whole or in part */
} cli_exit;

static inline cli_exit cli_worse(cli_exit a, cli_exit b) {
    return a > b ? a : b;
}

typedef enum cli_option_kind {
    CLI_FLAG,
    CLI_INTEGER,  /* from `least` to `most` */
    CLI_REAL,     /* finite, from `least` to `most` */
    CLI_POSITIVE, /* finite, above 0 and up to `most` */
    CLI_CHOICE,   /* one of the words in `value`, in either case */
    CLI_TEXT,
    CLI_INPUT, /* a file to read, which the output may not replace */
    CLI_PATH   /* any other file or folder */
} cli_option_kind;

typedef struct cli_option {
    const char *name; /* without its dashes */
    cli_option_kind kind;
    const char *value;  /* stands for the value in help: "MM", or the choices as "left|right" */
    const char *help;   /* a sentence without its full stop */
    double least, most; /* a `most` of 0 is no limit */
    char letter;
    bool required;
} cli_option;

typedef struct cli_format {
    const char *name;
    const char *endings; /* that pick it, such as ".jsonl .ndjson" */
    const void *writer;  /* of a type that the command chooses */
    bool binary;         /* never written to a terminal */
} cli_format;

typedef struct cli_example {
    const char *arguments, *purpose;
} cli_example;

typedef struct cli_call cli_call;

/* Each list ends with a NULL or a row of zeros. */
typedef struct cli_command {
    const char *name;
    const char *operands; /* as in help: "FILE..." */
    size_t least_operands, most_operands;
    bool writes_last_operand; /* which is then no input */
    bool keeps_heap_small;    /* it streams, and --max-memory counts from what it holds */
    const char *summary;      /* one short line */
    const char *description;  /* paragraphs, parted by a newline */
    const cli_option *const *options;
    /* The first is the default. With formats, a command takes --format and --output. */
    const cli_format *formats;
    const cli_example *examples;
    cli_exit (*run)(cli_call *call);
} cli_command;

typedef struct cli_setting {
    const cli_option *option;
    const char *text;
    double real;
    int64_t integer; /* or the index of a choice */
} cli_setting;

struct cli_call {
    const cli_command *command;
    KW_LIST(const char *) operands;
    KW_LIST(cli_setting) settings; /* in the order given */
    const cli_format *format;      /* NULL if the command has none */
    const char *path;              /* of the output; NULL for standard output */
    /* Opened before the command runs, and finished after it. No file appears if nothing was
     * written and the command failed, or if it called kw_output_discard. */
    kw_output *out;
    bool colour; /* `out` is a terminal that wants it */
    bool quiet;
    int jobs; /* 0 for one on each processor */
};

/* Ends with NULL. */
extern const cli_command *const CLI_COMMANDS[];

/* NULL if there is none. */
const cli_command *cli_command_named(const char *name);

/* Options that several commands list. */
extern const cli_option CLI_JOBS, CLI_VISIBLE_ONLY;
/* Options that none lists, since the frame adds them. */
extern const cli_option CLI_FORMAT, CLI_OUTPUT, CLI_QUIET, CLI_HELP;

/* The command's options and then the frame's; NULL past the last. */
const cli_option *cli_option_at(const cli_command *command, size_t index);

/* The last time that the option was given, or NULL. */
const cli_setting *cli_given(const cli_call *call, const cli_option *option);

/* Its value, or `absent`. A choice is an integer, from 0. */
double cli_real(const cli_call *call, const cli_option *option, double absent);
int64_t cli_integer(const cli_call *call, const cli_option *option, int64_t absent);
const char *cli_text(const cli_call *call, const cli_option *option, const char *absent);

/* How many of the operands, from the first, are read. */
static inline size_t cli_input_count(const cli_call *call) {
    return call->operands.count - (call->command->writes_last_operand ? 1 : 0);
}

/* Prints the message and where to find help, and gives CLI_USAGE. */
cli_exit cli_usage(const cli_call *call, const char *format, ...) KW_PRINTF(2, 3);

/* Whether two paths name one regular file, however they are spelled or linked. An input of "-" is
 * whatever standard input reads from. */
bool cli_same_file(const char *input, const char *output);

/* Whether two outputs would land on one name, though neither may exist yet. */
bool cli_same_output(const char *first, const char *second);

/* Runs a command line, given without the program's name. */
cli_exit cli_main(int count, char *const *arguments);

#endif
