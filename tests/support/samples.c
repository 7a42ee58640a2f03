#include "tests/support/samples.h"

/* The IGES fairing is loose trimmed faces, as surface modellers write them. */
const sample_file SAMPLE_FILES[] = {
    {"fairing.stp", sample_fairing, false},
    {"fairing.igs", sample_fairing, true},
    {"riveted-plate.stp", sample_riveted_plate, false},
    {"riveted-plate.igs", sample_riveted_plate, false},
    {0},
};

kw_status write_sample(const sample_file *sample, const char *folder, kw_error *error) {
    char path[4096];
    kw_print(path, sizeof path, "%s/%s", folder, sample->name);
    kw_write_options options = kw_write_defaults();
    options.time = 0;
    options.iges_faces = sample->iges_faces;
    kw_model *model = sample->make();
    kw_status status = kw_write_file(model, path, &options, NULL, error);
    kw_model_free(model);
    return status;
}
