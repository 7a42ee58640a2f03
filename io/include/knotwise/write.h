/* Writing models and meshes. A file appears whole or not at all, and the same model and options
 * give the same bytes. */
#ifndef KNOTWISE_WRITE_H
#define KNOTWISE_WRITE_H

#include <knotwise/changes.h>
#include <knotwise/model.h>

struct kw_mesh;

typedef enum kw_step_schema { KW_AP203 = 203, KW_AP214 = 214, KW_AP242 = 242 } kw_step_schema;

typedef struct kw_write_options {
    size_t size;
    /* A file ending without its dot, such as "step" or "xml.gz"; NULL to go by the file's name. */
    const char *format;
    /* "mm", "cm", "m", "km", "um", "in", "ft", "mi", "mil" or "uin". NULL keeps the source's unit
     * in STEP and IGES, and is millimetres elsewhere. glTF is always in metres. */
    const char *unit;
    int64_t time; /* for the file's header, in seconds since 1970; negative for now */
    kw_step_schema schema;
    bool iges_faces;    /* trimmed surfaces (144) in place of solids and shells (186, 514) */
    bool ascii;         /* STL and PLY as text */
    bool allow_partial; /* write the rest when geometry is lost, in reading or in writing */
    bool reserved;
} kw_write_options;

static inline kw_write_options kw_write_defaults(void) {
    kw_write_options options = {sizeof options, NULL,  NULL,  -1,   KW_AP214,
                                false,          false, false, false};
    return options;
}

/* Writes STEP (.step, .stp, .stpZ), IGES (.iges, .igs) or G+Smo XML (.xml); any of them with .gz
 * after it is gzipped. The path "-" is standard output. NULL options are the defaults.
 *
 * If geometry would be lost, it fails with KW_ERROR_GEOMETRY and writes nothing. Unless `changes`
 * is NULL, it gets a list (or NULL) to free, after a failure too. */
KW_API kw_status kw_write_file(const kw_model *model, const char *path,
                               const kw_write_options *options, kw_changes **changes,
                               kw_error *error);

/* Likewise for STL (.stl), OBJ (.obj), PLY (.ply), glTF (.glb) and VTK (.vtu). */
KW_API kw_status kw_write_mesh_file(const struct kw_mesh *mesh, const char *path,
                                    const kw_write_options *options, kw_changes **changes,
                                    kw_error *error);

#endif
