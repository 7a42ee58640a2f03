/* A file that appears whole or not at all. Until it is committed it has no name, so a full disk, a
 * signal or a crash leaves nothing behind, and a file that was there before is unharmed. Devices
 * and pipes cannot be replaced, and are written directly.
 *
 * Each call returns 0 or an errno value. */
#ifndef KW_IO_OUTPUT_WHOLE_FILE_H
#define KW_IO_OUTPUT_WHOLE_FILE_H

#include <stdbool.h>
#include <stddef.h>

typedef struct kw_whole_file {
    int descriptor;
    char *path;    /* with links followed; NULL when written directly */
    bool linkable; /* the system can give it a name; if not, committing copies it */
    bool replaces;
    unsigned mode; /* the permissions of the file that it replaces */
} kw_whole_file;

int kw_whole_file_open(kw_whole_file *file, const char *path);

/* Both close the file. */
int kw_whole_file_commit(kw_whole_file *file);
void kw_whole_file_discard(kw_whole_file *file);

/* write(2), carried on through signals and short counts. */
int kw_write_fully(int descriptor, const void *bytes, size_t size);

#endif
