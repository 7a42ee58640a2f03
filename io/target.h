/* What a format's writer is given, and the table of writers. */
#ifndef KW_IO_TARGET_H
#define KW_IO_TARGET_H

#include <knotwise/write.h>

#include "geom/model/changes.h"
#include "geom/model/mesh.h"
#include "io/output/output.h"
#include "io/output/unit.h"

typedef struct kw_target {
    kw_output *out;
    const char *name;         /* of the file, without its folder */
    kw_write_options options; /* the time is not negative */
    const kw_length_unit *unit;
    kw_changes *changes;
} kw_target;

/* A writer records what it cannot write in `changes` and goes on; its caller decides whether the
 * file appears. It reports any other failure, running out of memory too, with kw_output_fail. */
typedef void kw_model_writer(const kw_target *target, const kw_model *model);
typedef void kw_mesh_writer(const kw_target *target, const kw_mesh *mesh);

typedef struct kw_writer {
    const char *ending, *title;
    kw_model_writer *write_model; /* it has one of the two */
    kw_mesh_writer *write_mesh;
    bool states_unit, gzipped;
} kw_writer;

/* The writer for a path or a bare ending, in any case; NULL if there is none. */
const kw_writer *kw_writer_for(const char *path);

/* The error for a sorted list that has a loss in it. */
kw_status kw_refuse_loss(const kw_changes *changes, const char *path, kw_error *error);

/* As kw_write_file, to a stream that the caller finishes, and with no compression. `mesh` is NULL
 * for a writer of models. */
kw_status kw_write_stream(kw_output *out, const char *path, const kw_model *model,
                          const kw_mesh *mesh, const kw_write_options *options, kw_changes *changes,
                          kw_error *error);

#endif
