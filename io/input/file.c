#include "io/input/input.h"

#include "geom/base/list.h"
#include "geom/base/pages.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* Below this, copying is quicker than faulting in a mapping. */
enum { SMALLEST_MAPPING = 8 << 20, READ_BYTES = 64 << 10 };

static kw_status system_failure(const char *action, kw_error *error) {
    static const struct {
        int number;
        const char *words;
    } CAUSES[] = {{ENOENT, "no such file"},
                  {EACCES, "permission denied"},
                  {ENOTDIR, "a part of its path is not a folder"},
                  {ELOOP, "its symbolic links form a loop"},
                  {ENAMETOOLONG, "its name is too long"},
                  {EMFILE, "too many files are open"},
                  {EIO, "the device reports an error"}};
    if (errno == ENOMEM)
        return kw_out_of_memory(error);
    for (size_t i = 0; i < KW_COUNT_OF(CAUSES); i++)
        if (CAUSES[i].number == errno)
            return KW_FAIL(error, KW_ERROR_FILE, "cannot %s: %s", action, CAUSES[i].words);
    return KW_FAIL(error, KW_ERROR_FILE, "cannot %s: system error %d", action, errno);
}

static kw_status too_large(uint64_t max_bytes, kw_error *error) {
    return KW_FAIL(error, KW_ERROR_LIMIT, "is larger than the limit of %" PRIu64 " bytes",
                   max_bytes);
}

static kw_status read_stream(kw_input *input, int file, uint64_t max_bytes, kw_error *error) {
    KW_LIST(char) bytes = {0};
    kw_status status = KW_OK;
    for (ssize_t got = 1; got != 0 && status == KW_OK;) {
        if (bytes.count == bytes.capacity && !KW_RESERVE(&bytes, bytes.count + READ_BYTES)) {
            status = kw_out_of_memory(error);
            break;
        }
        got = read(file, bytes.items + bytes.count, bytes.capacity - bytes.count);
        bytes.count += got > 0 ? (size_t)got : 0;
        if (got < 0 && errno != EINTR)
            status = system_failure("read", error);
        else if (bytes.count > max_bytes)
            status = too_large(max_bytes, error);
    }
    kw_input_replace(input, bytes.items, bytes.count);
    return status;
}

/* A file that has become shorter is read as far as it goes. */
static kw_status read_copy(kw_input *input, int file, size_t size, kw_error *error) {
    char *bytes = kw_pages_alloc(size, 1);
    if (!bytes)
        return kw_out_of_memory(error);
    *input = (kw_input){.bytes = bytes, .owned = bytes, .paged = true};
    for (ssize_t got = 1; got != 0 && input->size < size;) {
        got = read(file, bytes + input->size, size - input->size);
        input->size += got > 0 ? (size_t)got : 0;
        if (got < 0 && errno != EINTR)
            return system_failure("read", error);
    }
    return KW_OK;
}

static kw_status read_open_file(kw_input *input, int file, uint64_t max_bytes, kw_error *error) {
    struct stat facts;
    if (fstat(file, &facts) != 0)
        return system_failure("read", error);
    if (S_ISDIR(facts.st_mode))
        return KW_FAIL(error, KW_ERROR_FILE, "is a folder, not a file");
    if (!S_ISREG(facts.st_mode) || facts.st_size == 0 || lseek(file, 0, SEEK_CUR) != 0)
        return read_stream(input, file, max_bytes, error);
    if ((uint64_t)facts.st_size > max_bytes)
        return too_large(max_bytes, error);
    size_t size = (size_t)facts.st_size;
    if (size < SMALLEST_MAPPING)
        return read_copy(input, file, size, error);
    void *mapping = mmap(NULL, size, PROT_READ, MAP_PRIVATE, file, 0);
    if (mapping == MAP_FAILED)
        return read_stream(input, file, max_bytes, error);
    *input = (kw_input){.bytes = mapping, .size = size, .owned = mapping, .mapped_size = size};
    return KW_OK;
}

kw_status kw_input_open(kw_input *input, const char *path, uint64_t max_bytes, kw_error *error) {
    *input = (kw_input){0};
    max_bytes = max_bytes < PTRDIFF_MAX ? max_bytes : PTRDIFF_MAX;
    if (strcmp(path, "-") == 0)
        return read_open_file(input, STDIN_FILENO, max_bytes, error);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return system_failure("open", error);
    kw_status status = read_open_file(input, file, max_bytes, error);
    close(file);
    return status;
}

void kw_input_replace(kw_input *input, char *bytes, size_t size) {
    const char *damage = input->damage;
    kw_input_close(input);
    *input = (kw_input){.bytes = bytes, .size = size, .damage = damage};
    input->owned = bytes;
}

void kw_input_close(kw_input *input) {
    if (input->mapped_size)
        munmap(input->owned, input->mapped_size);
    else if (input->paged)
        kw_pages_free(input->owned);
    else
        free(input->owned);
    *input = (kw_input){0};
}

void kw_drop_pages(const char *from, const char *to) {
    enum { PAGES = 1 << 20 }; /* a whole number of them on any system */
    from += -(uintptr_t)from % PAGES;
    if (to - from >= PAGES)
        madvise((void *)from, (size_t)(to - from) / PAGES * PAGES, MADV_DONTNEED);
}
