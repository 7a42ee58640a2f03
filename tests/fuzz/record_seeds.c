/* Linked into the tests of io/. With KNOTWISE_SEEDS set to a folder, each small file that they read
 * from memory is saved under it. The seeds then hold every entity type that has a test. */
#include <knotwise/read.h>

#include "tests/support/stages.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

enum { LARGEST_SEED = 20000 };

typedef kw_model *reader(const void *bytes, size_t size, const char *name,
                         const kw_read_options *options, kw_error *error);

reader real_read __asm__("__real_kw_read_memory");
reader recording_read __asm__("__wrap_kw_read_memory");

static const char *target_for(const kw_model *model, const char *bytes, size_t size) {
    if (memchr(bytes, '\0', size))
        return "archive";
    if (!model)
        return NULL;
    kw_format format = model->facts.format;
    return format == KW_FORMAT_IGES ? "iges" : format == KW_FORMAT_STEP ? "step" : "xml";
}

/* As in a test that cuts one file at every length. */
static bool extends_the_last(const void *bytes, size_t size) {
    static size_t last_size = SIZE_MAX;
    static uint64_t last_digest;
    bool extends = last_size < size && digest_bytes(1, bytes, last_size) == last_digest;
    last_size = size;
    last_digest = digest_bytes(1, bytes, size);
    return extends;
}

kw_model *recording_read(const void *bytes, size_t size, const char *name,
                         const kw_read_options *options, kw_error *error) {
    kw_model *model = real_read(bytes, size, name, options, error);
    const char *folder = getenv("KNOTWISE_SEEDS");
    if (!folder || !bytes || size > LARGEST_SEED || extends_the_last(bytes, size))
        return model;
    const char *target = target_for(model, bytes, size);
    if (!target)
        return model;
    char path[PATH_MAX];
    kw_print(path, sizeof path, "%s/%s/%016" PRIx64, folder, target, digest_bytes(1, bytes, size));
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(bytes, 1, size, file) != size || fclose(file) != 0) {
        perror(path);
        abort();
    }
    return model;
}
