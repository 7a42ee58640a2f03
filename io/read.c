/* From a file to a finished model: open, unpack, decode, find the format, read. */
#include "io/iges/read.h"
#include "geom/base/options.h"
#include "io/input/input.h"
#include "io/source.h"
#include "io/step/read.h"
#include "io/xml/xml.h"

typedef struct format {
    kw_format format;
    bool (*detect)(const char *bytes, size_t size); /* the size is not 0 */
    kw_reader *read;
} format;

/* The first row that knows the bytes reads them. */
static const format FORMATS[] = {
    {KW_FORMAT_STEP, kw_step_detect, kw_step_read},
    {KW_FORMAT_IGES, kw_iges_detect, kw_iges_read},
    {KW_FORMAT_XML, kw_xml_detect, kw_xml_read},
};

static kw_status refuse(const kw_input *input, kw_error *error) {
    if (input->damage)
        return KW_FAIL(error, KW_ERROR_FORMAT, "%s", input->damage);
    size_t blank = 0;
    while (blank < input->size && (unsigned char)input->bytes[blank] <= ' ')
        blank++;
    if (blank == input->size)
        return KW_FAIL(error, KW_ERROR_FORMAT, "is empty%s",
                       blank ? ", but for blanks or zero bytes" : "");
    const char *kind = kw_foreign_format(input->bytes, input->size);
    return KW_FAIL(error, KW_ERROR_FORMAT, "is %s%snot an IGES, STEP or G+Smo XML file",
                   kind ? kind : "", kind ? ", " : "");
}

static kw_status find_format(kw_input *input, uint64_t max_bytes, const format **found,
                             kw_error *error) {
    kw_status status = kw_input_unpack(input, max_bytes, error);
    if (status == KW_OK)
        status = kw_input_decode(input, error);
    if (status != KW_OK)
        return status;
    for (size_t i = 0; input->size > 0 && i < KW_COUNT_OF(FORMATS); i++)
        if (FORMATS[i].detect(input->bytes, input->size)) {
            *found = &FORMATS[i];
            return KW_OK;
        }
    return refuse(input, error);
}

static kw_model *fail(const char *name, const kw_error *fault, kw_error *error) {
    kw_error_set(error, fault->status, "%s: %s", name, fault->message);
    return NULL;
}

static kw_model *read_input(kw_input *input, const char *name, kw_source source, kw_error *error) {
    const format *found = NULL;
    kw_error fault = {0};
    if (find_format(input, source.options.max_bytes, &found, &fault) != KW_OK || !found)
        return fail(name, &fault, error);
    kw_model *model = kw_model_create(name, found->format);
    if (!model) {
        kw_out_of_memory(&fault);
        return fail(name, &fault, error);
    }
    source.bytes = input->bytes;
    source.size = input->size;
    source.mapped = input->mapped_size > 0;
    if (input->damage)
        kw_model_add_note(model, (kw_note){.kind = KW_NOTE_SKIPPED, .id = -1}, "%s", input->damage);
    if (found->read(&source, model, error) == KW_OK && kw_model_finish(model, error) == KW_OK)
        return model;
    kw_model_free(model);
    return NULL;
}

kw_model *kw_read_file(const char *path, const kw_read_options *options, kw_error *error) {
    if (!path) {
        kw_error_set(error, KW_ERROR_ARGUMENT, "there is no path to read");
        return NULL;
    }
    kw_source source = {.path = strcmp(path, "-") ? path : NULL, .options = kw_read_defaults()};
    if (kw_options_overlay(&source.options, options, error) != KW_OK)
        return NULL;
    kw_input input;
    kw_error fault = {0};
    kw_model *model = kw_input_open(&input, path, source.options.max_bytes, &fault) == KW_OK
                          ? read_input(&input, path, source, error)
                          : fail(path, &fault, error);
    kw_input_close(&input);
    return model;
}

kw_model *kw_read_memory(const void *bytes, size_t size, const char *name,
                         const kw_read_options *options, kw_error *error) {
    kw_source source = {.options = kw_read_defaults()};
    if (kw_options_overlay(&source.options, options, error) != KW_OK)
        return NULL;
    kw_input input = {.bytes = bytes, .size = bytes ? size : 0};
    kw_model *model = read_input(&input, name ? name : "memory", source, error);
    kw_input_close(&input);
    return model;
}
