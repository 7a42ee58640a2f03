#include "io/output/whole_file.h"

#include "geom/base/error.h"
#include "io/input/path.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40, MAX_NAME_TRIES = 1000, NAME_SIZE = PATH_MAX + 64 };

int kw_write_fully(int descriptor, const void *bytes, size_t size) {
    for (const char *at = bytes; size > 0;) {
        ssize_t written = write(descriptor, at, size);
        if (written > 0) {
            at += written;
            size -= (size_t)written;
        } else if (written == 0) {
            return EIO;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

/* The length of the path up to and with its last slash. */
/* Unlike realpath, this follows a link to a file that does not exist yet. */
static int follow_links(const char *path, char target[PATH_MAX]) {
    if (strlen(path) >= PATH_MAX)
        return ENAMETOOLONG;
    memcpy(target, path, strlen(path) + 1);
    for (int hop = 0; hop < MAX_LINKS; hop++) {
        char link[PATH_MAX];
        ssize_t length = readlink(target, link, sizeof link);
        if (length <= 0)
            return 0;
        int kept = link[0] == '/' ? 0 : kw_folder_length(target);
        if (kept + length >= PATH_MAX)
            return ENAMETOOLONG;
        memcpy(target + kept, link, (size_t)length);
        target[kept + length] = '\0';
    }
    return ELOOP;
}

static void temporary_name(const char *path, int attempt, char name[NAME_SIZE]) {
    kw_print(name, NAME_SIZE, "%.*s.knotwise-%ld-%d.tmp", kw_folder_length(path), path,
             (long)getpid(), attempt);
}

/* A new hidden file beside `path`, or -1 with errno set. */
static int create_beside(const char *path, char name[NAME_SIZE]) {
    int descriptor = -1;
    for (int attempt = 0; attempt < MAX_NAME_TRIES; attempt++) {
        temporary_name(path, attempt, name);
        descriptor = open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0 || errno != EEXIST)
            break;
    }
    return descriptor;
}

static int open_nameless(kw_whole_file *file) {
    char name[NAME_SIZE];
#ifdef O_TMPFILE
    kw_print(name, sizeof name, "%.*s.", kw_folder_length(file->path), file->path);
    file->descriptor = open(name, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
    file->linkable = file->descriptor >= 0;
    if (file->linkable)
        return 0;
#endif
    file->descriptor = create_beside(file->path, name);
    if (file->descriptor < 0)
        return errno;
    unlink(name);
    return 0;
}

/* These stand for a descriptor of the process, even when a regular file is behind it. */
static bool names_descriptor(const char *path) {
    return strncmp(path, "/dev/std", 8) == 0 || strncmp(path, "/dev/fd/", 8) == 0 ||
           strncmp(path, "/proc/self/fd/", 14) == 0;
}

int kw_whole_file_open(kw_whole_file *file, const char *path) {
    *file = (kw_whole_file){.descriptor = -1};
    struct stat old;
    file->replaces = stat(path, &old) == 0;
    if (!file->replaces && (errno != ENOENT || !*path))
        return errno;
    if (file->replaces && (!S_ISREG(old.st_mode) || names_descriptor(path))) {
        file->descriptor = open(path, O_WRONLY | O_CLOEXEC | (S_ISREG(old.st_mode) ? O_APPEND : 0));
        return file->descriptor < 0 ? errno : 0;
    }
    if (file->replaces && access(path, W_OK) != 0)
        return errno;
    file->mode = file->replaces ? old.st_mode & 0777 : 0;

    char target[PATH_MAX];
    int failure = follow_links(path, target);
    if (failure)
        return failure;
    file->path = malloc(strlen(target) + 1);
    if (!file->path)
        return ENOMEM;
    memcpy(file->path, target, strlen(target) + 1);
    failure = open_nameless(file);
    if (failure)
        kw_whole_file_discard(file);
    return failure;
}

/* An old file is given up only for bytes that have reached the disk. */
static int prepare_to_replace(const kw_whole_file *file, int descriptor) {
    if (!file->replaces)
        return 0;
    fchmod(descriptor, file->mode); /* some file systems have no permissions to keep */
    return fsync(descriptor) == 0 || errno == EINVAL ? 0 : errno;
}

static int move_into_place(const kw_whole_file *file, const char *name, int failure) {
    if (!failure && rename(name, file->path) != 0)
        failure = errno;
    if (failure)
        unlink(name);
    return failure;
}

static int commit_by_link(const kw_whole_file *file) {
    int failure = prepare_to_replace(file, file->descriptor);
    if (failure)
        return failure;
    char self[64], name[NAME_SIZE];
    kw_print(self, sizeof self, "/proc/self/fd/%d", file->descriptor);
    if (linkat(AT_FDCWD, self, AT_FDCWD, file->path, AT_SYMLINK_FOLLOW) == 0)
        return 0;
    for (int attempt = 0; errno == EEXIST && attempt < MAX_NAME_TRIES; attempt++) {
        temporary_name(file->path, attempt, name);
        if (linkat(AT_FDCWD, self, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0)
            return move_into_place(file, name, 0);
    }
    return ENOTSUP;
}

static int copy_bytes(int from, int to) {
    char block[16384];
    for (off_t at = 0;;) {
        ssize_t size = pread(from, block, sizeof block, at);
        if (size <= 0)
            return size < 0 ? errno : 0;
        int failure = kw_write_fully(to, block, (size_t)size);
        if (failure)
            return failure;
        at += size;
    }
}

static int commit_by_copy(const kw_whole_file *file) {
    char name[NAME_SIZE];
    int copy = create_beside(file->path, name);
    if (copy < 0)
        return errno;
    int failure = copy_bytes(file->descriptor, copy);
    if (!failure)
        failure = prepare_to_replace(file, copy);
    if (close(copy) != 0 && !failure)
        failure = errno;
    return move_into_place(file, name, failure);
}

int kw_whole_file_commit(kw_whole_file *file) {
    int failure = 0;
    if (file->path) {
        /* Signals wait for as long as a temporary name may exist. */
        sigset_t all, before;
        sigfillset(&all);
        pthread_sigmask(SIG_BLOCK, &all, &before);
        failure = file->linkable ? commit_by_link(file) : ENOTSUP;
        if (failure == ENOTSUP)
            failure = commit_by_copy(file);
        pthread_sigmask(SIG_SETMASK, &before, NULL);
    }
    kw_whole_file_discard(file);
    return failure;
}

void kw_whole_file_discard(kw_whole_file *file) {
    if (file->descriptor >= 0)
        close(file->descriptor);
    free(file->path);
    *file = (kw_whole_file){.descriptor = -1};
}
