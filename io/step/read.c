#include "io/step/read.h"

#include "io/step/external.h"
#include "io/step/file.h"

bool kw_step_detect(const char *bytes, size_t size) {
    return kw_step_opening(bytes, size) != NULL;
}

kw_status kw_step_read(const kw_source *source, kw_model *model, kw_error *error) {
    step_references references = {0};
    kw_part *top = NULL;
    kw_status status = kw_step_read_file(source, NULL, model, &references, &top, error);
    if (status == KW_OK)
        status = kw_step_follow_references(source, model, top, &references, error);
    free(references.items);
    if (status == KW_OK)
        kw_model_set_root(model, top);
    return status;
}
