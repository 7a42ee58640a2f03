/* Converting one file. A transfer prints nothing, so that many can run at once. */
#ifndef KW_TOOLS_CONVERT_TRANSFER_H
#define KW_TOOLS_CONVERT_TRANSFER_H

#include <knotwise/compare.h>
#include <knotwise/mesh.h>

#include "analysis/edit/edit.h"
#include "io/target.h"
#include "tools/command/input.h"

typedef struct cli_conversion {
    const kw_writer *writer;
    kw_read_options read;
    kw_edits edits; /* of its `sew`, false means never */
    kw_mesh_options mesh;
    kw_write_options write;
    bool verify, list_all;
    double tolerance; /* for verifying; 0 for the default */
} cli_conversion;

static inline void cli_conversion_use(cli_conversion *conversion, int jobs) {
    conversion->read.jobs = conversion->edits.jobs = conversion->mesh.jobs = jobs;
}

typedef struct cli_transfer {
    const char *input, *output;

    cli_exit result;
    bool read, written;
    bool bridged;   /* sewing moved a boundary */
    kw_error error; /* its status is KW_OK unless something failed */
    kw_model *source;
    uint64_t faces, solids, triangles;
    kw_changes changes;
    kw_comparison *comparison;
} cli_transfer;

void cli_transfer_run(cli_transfer *transfer, const cli_conversion *conversion);
void cli_transfer_free(cli_transfer *transfer);

static inline bool cli_transfer_is_exact(const cli_transfer *transfer) {
    const kw_change *gravest = kw_changes_item(&transfer->changes, 0);
    return transfer->written && (!gravest || gravest->kind > KW_CHANGE_APPROXIMATED);
}

/* Prints its warnings and errors, after which it has no more use for the source. */
void cli_transfer_messages(const cli_call *call, cli_transfer *transfer,
                           const cli_conversion *conversion);

/* When the model went to standard output, the gravest changes go to standard error instead. */
void cli_transfer_report(const cli_call *call, const cli_transfer *transfer,
                         const cli_conversion *conversion, bool alone);

#endif
