/* The two halves of a path. */
#ifndef KW_IO_INPUT_PATH_H
#define KW_IO_INPUT_PATH_H

#include <string.h>

/* Up to and with the last slash, for "%.*s"; 0 if there is none. */
static inline int kw_folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

static inline const char *kw_file_name(const char *path) {
    return path + kw_folder_length(path);
}

#endif
