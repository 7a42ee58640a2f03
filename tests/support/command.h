/* Running the built command, in a scratch folder that is removed when the test program ends. */
#ifndef KW_TESTS_SUPPORT_COMMAND_H
#define KW_TESTS_SUPPORT_COMMAND_H

#include "tests/support/check.h"

#include <sys/types.h>

/* Its text lasts until the program ends. */
typedef struct outcome {
    int code; /* the exit status, or minus the signal that ended it */
    const char *out, *err;
    size_t out_size;
} outcome;

/* RUN("info", path). Standard input is empty. */
#define RUN(...) run_finish(START(__VA_ARGS__))
#define START(...) run_start(KNOTWISE_COMMAND, (const char *const[]){__VA_ARGS__, NULL})

/* A line for sh, for pipes, redirection and limits. "$KNOTWISE" is the command. */
outcome run_shell(const char *format, ...) __attribute__((format(printf, 1, 2)));

pid_t run_start(const char *program, const char *const *arguments);
outcome run_finish(pid_t process);

/* Fails with what the command printed. */
#define assert_exit(result, want) check_exit(result, want, __FILE__, __LINE__)
void check_exit(outcome result, int want, const char *file, int line);

/* Makes the scratch folder, if need be, and goes into it; all else here does so too. */
void enter_scratch(void);

/* Each makes the folders on the way. */
void write_bytes(const char *path, const void *bytes, size_t size);
void write_text(const char *path, const char *text);

/* NULL if there is no such file. The text lasts until the program ends; `size` may be NULL. */
const char *read_text(const char *path, size_t *size);

size_t count_of(const char *text, const char *part);

#endif
