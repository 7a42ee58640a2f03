#include "io/target.h"

#include "geom/base/options.h"
#include "io/iges/write/write.h"
#include "io/input/path.h"
#include "io/input/text.h"
#include "io/mesh/writers.h"
#include "io/step/write/write.h"
#include "io/xml/xml.h"

#include <time.h>
#include <unistd.h>

static const kw_writer WRITERS[] = {
    {"step", "STEP", .write_model = kw_write_step, .states_unit = true},
    {"stp", "STEP", .write_model = kw_write_step, .states_unit = true},
    {"stpz", "STEP", .write_model = kw_write_step, .states_unit = true, .gzipped = true},
    {"iges", "IGES", .write_model = kw_write_iges, .states_unit = true},
    {"igs", "IGES", .write_model = kw_write_iges, .states_unit = true},
    {"xml", "XML", .write_model = kw_xml_write},
    {"stl", "STL", .write_mesh = kw_write_stl},
    {"obj", "OBJ", .write_mesh = kw_write_obj},
    {"ply", "PLY", .write_mesh = kw_write_ply},
    {"glb", "glTF", .write_mesh = kw_write_glb},
    {"vtu", "VTK", .write_mesh = kw_write_vtu},
};

/* The last second of the year 9999: headers have four digits for the year. */
static const int64_t LATEST_TIME = 253402300799;

/* Whether the first `length` bytes of a path are this ending, or have it after a dot. */
static bool has_ending(const char *path, size_t length, const char *ending) {
    size_t size = strlen(ending);
    if (length < size || (length > size && path[length - size - 1] != '.'))
        return false;
    for (const char *at = path + length - size; *ending; at++, ending++)
        if (kw_upper(*at) != kw_upper(*ending))
            return false;
    return true;
}

static bool ends_in_gz(const char *path) {
    return strlen(path) > 3 && has_ending(path, strlen(path), "gz");
}

const kw_writer *kw_writer_for(const char *path) {
    size_t length = strlen(path) - (ends_in_gz(path) ? 3 : 0);
    for (size_t i = 0; i < KW_COUNT_OF(WRITERS); i++)
        if (has_ending(path, length, WRITERS[i].ending))
            return &WRITERS[i];
    return NULL;
}

static kw_status check_options(const kw_write_options *options, const char *path, bool is_mesh,
                               kw_error *error) {
    const kw_writer *writer = kw_writer_for(options->format);
    if (!writer || is_mesh != (writer->write_mesh != NULL))
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "%s: the format of a %s is one of %s", path,
                       is_mesh ? "mesh" : "model",
                       is_mesh ? "stl, obj, ply, glb and vtu"
                               : "step, stp, stpZ, iges, igs and xml");
    if (options->unit && !kw_length_unit_named(options->unit))
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "%s: there is no unit \"%s\"", path,
                       options->unit);
    if (options->schema != KW_AP203 && options->schema != KW_AP214 && options->schema != KW_AP242)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "%s: the STEP schema is 203, 214 or 242, not %d",
                       path, (int)options->schema);
    return KW_OK;
}

static kw_status settle(kw_write_options *options, const kw_write_options *given, const char *path,
                        bool is_mesh, kw_error *error) {
    *options = kw_write_defaults();
    kw_status status = kw_options_overlay(options, given, error);
    options->format = options->format ? options->format : path;
    if (options->time < 0)
        options->time = time(NULL);
    options->time = options->time < LATEST_TIME ? options->time : LATEST_TIME;
    return status == KW_OK ? check_options(options, path, is_mesh, error) : status;
}

static void note_skipped(const kw_model *model, kw_changes *changes) {
    for (size_t i = 0; i < model->notes.count; i++)
        if (model->notes.items[i].kind == KW_NOTE_SKIPPED)
            kw_changes_lose(changes, model->notes.items[i].id, "not read: %s",
                            model->notes.items[i].message);
}

kw_status kw_refuse_loss(const kw_changes *changes, const char *path, kw_error *error) {
    return KW_FAIL(error, KW_ERROR_GEOMETRY, "%s: not written, as geometry would be lost (%s)",
                   path, changes->list.items[0].message);
}

kw_status kw_write_stream(kw_output *out, const char *path, const kw_model *model,
                          const kw_mesh *mesh, const kw_write_options *options, kw_changes *changes,
                          kw_error *error) {
    kw_target target = {out, kw_file_name(path), .changes = changes};
    kw_status status = settle(&target.options, options, path, mesh != NULL, error);
    if (status != KW_OK)
        return status;
    const kw_writer *writer = kw_writer_for(target.options.format);
    target.unit = target.options.unit
                      ? kw_length_unit_named(target.options.unit)
                      : kw_length_unit_sized(writer->states_unit ? model->facts.unit_mm : 1);
    note_skipped(model, changes);
    if (mesh)
        writer->write_mesh(&target, mesh);
    else
        writer->write_model(&target, model);
    kw_changes_sort(changes);
    if (changes->arena.failed)
        return kw_out_of_memory(error);
    if (kw_output_failed(out))
        return KW_FAIL(error, out->error.status, "%s", out->error.message);
    if (changes->lost && !target.options.allow_partial)
        return kw_refuse_loss(changes, path, error);
    return KW_OK;
}

static kw_status write_path(const char *path, const kw_model *model, const kw_mesh *mesh,
                            const kw_write_options *options, kw_changes *changes, kw_error *error) {
    kw_output out, held;
    kw_status status = KW_OK;
    if (strcmp(path, "-") == 0)
        kw_output_to_descriptor(&out, STDOUT_FILENO, "standard output");
    else
        status = kw_output_to_file(&out, path, error);
    if (kw_writer_for(options->format)->gzipped || ends_in_gz(options->format))
        kw_output_gzip(&out);
    /* What has gone down a pipe cannot be taken back, so it waits until nothing can be lost. */
    bool hold = !out.file.path && !options->allow_partial;
    kw_output_to_memory(&held);
    if (status == KW_OK)
        status = kw_write_stream(hold ? &held : &out, path, model, mesh, options, changes, error);
    if (status == KW_OK && held.size)
        kw_put_bytes(&out, held.bytes, held.size);
    if (status == KW_OK)
        status = kw_output_finish(&out, error);
    kw_output_discard(&held);
    kw_output_discard(&out);
    return status;
}

static kw_status write_any(const char *path, const kw_model *model, const kw_mesh *mesh,
                           const kw_write_options *given, kw_changes **result, kw_error *error) {
    if (result)
        *result = NULL;
    if (!path || !model)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "nothing to write, or no path to write it to");
    kw_write_options options;
    kw_status status = settle(&options, given, path, mesh != NULL, error);
    if (status != KW_OK)
        return status;
    kw_changes *changes = calloc(1, sizeof *changes);
    if (!changes)
        return kw_out_of_memory(error);
    status = write_path(path, model, mesh, &options, changes, error);
    if (result)
        *result = changes;
    else
        kw_changes_free(changes);
    return status;
}

kw_status kw_write_file(const kw_model *model, const char *path, const kw_write_options *options,
                        kw_changes **changes, kw_error *error) {
    return write_any(path, model, NULL, options, changes, error);
}

kw_status kw_write_mesh_file(const kw_mesh *mesh, const char *path, const kw_write_options *options,
                             kw_changes **changes, kw_error *error) {
    return write_any(path, mesh ? mesh->model : NULL, mesh, options, changes, error);
}
