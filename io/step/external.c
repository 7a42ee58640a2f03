#include "io/step/external.h"

#include "geom/base/lookup.h"
#include "io/input/input.h"
#include "io/input/path.h"
#include "io/input/text.h"
#include "io/step/file.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>

#include <string.h>
#include <sys/stat.h>

/* Names that are compared in all, when looking for files whose names differ only in case. */
enum { MAX_NAMES_TRIED = 1000000 };

/* A file is read once, however many parts refer to it. */
typedef struct visited {
    const char *path;
    kw_part *top;        /* NULL if it could not be read */
    const char *failure; /* why not */
} visited;

typedef struct follower {
    const kw_source *source;
    kw_model *model;
    step_references *references;
    char root[PATH_MAX]; /* the real path of the source's folder, ending in a slash; "" if none */
    KW_LIST(visited *) visits;
    kw_lookup visit_of; /* from device and inode to a place in that list, from 1 */
    size_t names_tried;
    kw_arena scratch;
} follower;

/* Finds the file's entry, or makes one. NULL when memory runs out. */
static visited *visit(follower *f, const char *path) {
    struct stat facts = {0};
    stat(path, &facts);
    uint64_t key[] = {facts.st_dev, facts.st_ino};
    size_t *place = kw_lookup_at(&f->visit_of, key, sizeof key);
    if (place && !*place) {
        visited fresh = {.path = kw_arena_text(&f->scratch, path, strlen(path))};
        visited *kept = fresh.path ? kw_arena_copy(&f->scratch, &fresh, 1, sizeof fresh) : NULL;
        *place = kept && KW_PUSH(&f->visits, kept) ? f->visits.count : 0;
    }
    f->scratch.failed |= !place || !*place;
    return place && *place && f->visits.items ? f->visits.items[*place - 1] : NULL;
}

/* Of the part of a path up to and with its last slash. */
typedef enum whereabouts { MISSING, OUTSIDE, FOUND } whereabouts;

static whereabouts locate(follower *f, const char *path, char *real) {
    struct stat facts;
    errno = 0;
    if (!realpath(path, real)) {
        f->scratch.failed |= errno == ENOMEM;
        return MISSING;
    }
    if (strncmp(real, f->root, strlen(f->root)) != 0)
        return OUTSIDE;
    return stat(real, &facts) == 0 && S_ISREG(facts.st_mode) ? FOUND : MISSING;
}

/* Corrects the case of the name at the end of a path, as Windows would not need to. Of several that
 * match, it takes the first in byte order. */
static bool correct_case(follower *f, char *path) {
    char *name = path + kw_folder_length(path), folder[PATH_MAX];
    kw_print(folder, sizeof folder, "%.*s", kw_folder_length(path), path);
    DIR *listing = opendir(folder);
    bool found = false;
    for (const struct dirent *entry;
         listing && f->names_tried++ < MAX_NAMES_TRIED && (entry = readdir(listing));) {
        size_t length = strlen(entry->d_name);
        if (length == strlen(name) && kw_starts_with(name, name + length, entry->d_name) &&
            (!found || strcmp(entry->d_name, name) < 0)) {
            memcpy(name, entry->d_name, length + 1);
            found = true;
        }
    }
    if (listing)
        closedir(listing);
    return found;
}

/* Names are relative to the file that gives them. One that leads nowhere is often a path on the
 * writer's machine, so its last part is then tried alone. */
static whereabouts search(follower *f, const step_reference *reference, char *real) {
    const char *from = reference->from ? reference->from : f->root;
    char name[PATH_MAX], path[PATH_MAX];
    kw_print(name, sizeof name, "%s", reference->name);
    for (char *slash = name; (slash = strchr(slash, '\\'));)
        *slash = '/';
    kw_print(path, sizeof path, "%.*s%s", name[0] == '/' ? 0 : kw_folder_length(from), from, name);
    whereabouts first = locate(f, path, real);
    if (first == FOUND)
        return FOUND;
    /* Whether a file outside exists is not for a message to give away. */
    if (name[0] == '/' || strstr(name, "../"))
        first = OUTSIDE;
    kw_print(path, sizeof path, "%.*s%s", kw_folder_length(from), from, kw_file_name(name));
    whereabouts second = locate(f, path, real);
    if (second == MISSING && correct_case(f, path))
        second = locate(f, path, real);
    return second > first ? second : first;
}

static kw_status open_step(const follower *f, const char *path, kw_input *input, kw_error *error) {
    uint64_t max_bytes = f->source->options.max_bytes;
    kw_status status = kw_input_open(input, path, max_bytes, error);
    if (status == KW_OK)
        status = kw_input_unpack(input, max_bytes, error);
    if (status == KW_OK)
        status = kw_input_decode(input, error);
    if (status == KW_OK && (input->size == 0 || !kw_step_opening(input->bytes, input->size)))
        return KW_FAIL(error, KW_ERROR_FORMAT, "is not a STEP file");
    return status;
}

static kw_status read_step(follower *f, visited *file, const kw_input *input, kw_error *error) {
    char shown[PATH_MAX];
    const char *first = f->model->facts.file;
    size_t length = kw_print(shown, sizeof shown, "%.*s%s", kw_folder_length(first), first,
                             file->path + strlen(f->root));
    const char *name = kw_arena_text(&f->model->arena, shown, length);
    if (!name)
        return KW_OK;
    if (input->damage)
        kw_model_add_note(f->model, (kw_note){.kind = KW_NOTE_SKIPPED, .file = name, .id = -1},
                          "%s", input->damage);
    kw_source source = {.bytes = input->bytes, .size = input->size, .options = f->source->options};
    size_t known = f->references->count;
    kw_status status = kw_step_read_file(&source, name, f->model, f->references, &file->top, error);
    for (; known < f->references->count; known++)
        f->references->items[known].from = file->path;
    return status;
}

static kw_status read_visited(follower *f, visited *file, kw_error *error) {
    kw_input input;
    kw_error fault = {0};
    kw_status status = KW_OK;
    if (open_step(f, file->path, &input, &fault) == KW_OK)
        status = read_step(f, file, &input, error);
    else if (fault.status != KW_ERROR_MEMORY)
        file->failure = kw_arena_text(&f->scratch, fault.message, strlen(fault.message));
    kw_input_close(&input);
    f->model->arena.failed |= status == KW_OK && !file->top && !file->failure;
    return status;
}

static kw_status follow(follower *f, step_reference reference, kw_error *error) {
    static const char *const CAUSES[] = {"is missing", "is not inside the input's folder"};
    char real[PATH_MAX];
    const char *failure = NULL;
    whereabouts where = MISSING;
    if (!f->source->options.follow_references)
        failure = "is not read, since references are not followed";
    else if (!f->root[0])
        failure = "cannot be looked for, since the input is in no folder";
    else if ((where = search(f, &reference, real)) != FOUND)
        failure = CAUSES[where];
    visited *file = failure ? NULL : visit(f, real);
    kw_status status = file && !file->top && !file->failure ? read_visited(f, file, error) : KW_OK;
    failure = file ? file->failure : failure;
    if (failure)
        kw_model_add_note(f->model, reference.note,
                          "%s #%" PRId64 " puts the shape of %s in %s, which %s",
                          reference.note.type, reference.note.id,
                          reference.part->label.name ? reference.part->label.name : "a part",
                          reference.name, failure);
    else if (status == KW_OK)
        f->model->arena.failed |=
            !file || !file->top ||
            !KW_PUSH(&reference.part->instances, (kw_instance){.id = reference.note.id,
                                                               .part = file->top,
                                                               .transform = kw_identity()});
    return status;
}

static void find_root(follower *f, kw_part *top) {
    const char *path = f->source->path;
    char folder[PATH_MAX], real[PATH_MAX];
    kw_print(folder, sizeof folder, "%.*s.", path ? kw_folder_length(path) : 0, path ? path : "");
    if (!path || !realpath(folder, real))
        return;
    kw_print(f->root, sizeof f->root, "%s%s", real, real[1] ? "/" : "");
    visited *self = realpath(path, real) ? visit(f, real) : NULL;
    if (self)
        self->top = top;
}

kw_status kw_step_follow_references(const kw_source *source, kw_model *model, kw_part *top,
                                    step_references *references, kw_error *error) {
    follower f = {.source = source, .model = model, .references = references};
    kw_status status = KW_OK;
    if (references->count > 0)
        find_root(&f, top);
    for (size_t i = 0; i < references->count && status == KW_OK && !model->arena.failed; i++)
        status = follow(&f, references->items[i], error);
    model->arena.failed |= f.scratch.failed;
    free(f.visits.items);
    kw_lookup_free(&f.visit_of);
    kw_arena_free(&f.scratch);
    return status;
}
