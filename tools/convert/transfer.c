#include "tools/convert/transfer.h"

#include "tools/report/comparison.h"

/* The files that an assembly names are inputs too. */
static kw_status check_references(cli_transfer *transfer) {
    for (size_t i = 0; i < transfer->source->parts.count; i++) {
        const char *file = transfer->source->parts.items[i]->file;
        if (file && cli_same_file(file, transfer->output))
            return KW_FAIL(&transfer->error, KW_ERROR_FILE,
                           "%s: not replaced, since %s refers to it", transfer->output,
                           transfer->input);
    }
    return KW_OK;
}

/* STEP says for itself which faces are joined, and XML and loose IGES faces cannot hold it. */
static bool wants_sewing(const cli_conversion *conversion, const kw_model *source) {
    if (conversion->writer->write_mesh)
        return true;
    bool holds_shells = conversion->writer->states_unit && !conversion->write.iges_faces;
    return holds_shells &&
           (source->facts.format != KW_FORMAT_STEP || conversion->edits.split_at_kinks);
}

static kw_status write_mesh(cli_transfer *transfer, const cli_conversion *conversion,
                            const kw_model *model, kw_changes **changes) {
    kw_mesh *mesh = kw_mesh_model(model, &conversion->mesh, &transfer->error);
    if (!mesh)
        return transfer->error.status;
    transfer->triangles = kw_mesh_describe(mesh)->triangles;
    const kw_note *note;
    for (size_t i = 0; (note = kw_mesh_note(mesh, i)); i++)
        if (note->kind == KW_NOTE_WARNING)
            kw_changes_approximate(&transfer->changes, note->id, NAN, "%s", note->message);
    kw_status status =
        kw_write_mesh_file(mesh, transfer->output, &conversion->write, changes, &transfer->error);
    kw_mesh_free(mesh);
    return status;
}

static kw_status write_edited(cli_transfer *transfer, const cli_conversion *conversion) {
    kw_edits edits = conversion->edits;
    edits.sew &= wants_sewing(conversion, transfer->source);
    kw_edited edited;
    kw_changes *written = NULL;
    kw_status status =
        kw_edit_model(transfer->source, &edits, &edited, &transfer->changes, &transfer->error);
    kw_changes_sort(&transfer->changes);
    if (status == KW_OK && transfer->changes.lost && !conversion->write.allow_partial)
        status = kw_refuse_loss(&transfer->changes, transfer->output, &transfer->error);
    if (status == KW_OK) {
        transfer->bridged = edited.bridged;
        transfer->faces = edited.model->facts.faces;
        transfer->solids = conversion->writer->states_unit && conversion->write.iges_faces
                               ? 0
                               : edited.model->facts.solids;
        status = conversion->writer->write_mesh
                     ? write_mesh(transfer, conversion, edited.model, &written)
                     : kw_write_file(edited.model, transfer->output, &conversion->write, &written,
                                     &transfer->error);
    }
    transfer->written = status == KW_OK;
    kw_changes_add_all(&transfer->changes, written);
    kw_changes_sort(&transfer->changes);
    kw_changes_free(written);
    kw_edited_free(&edited);
    return status == KW_OK && transfer->changes.arena.failed ? kw_out_of_memory(&transfer->error)
                                                             : status;
}

static kw_status verify(cli_transfer *transfer, const cli_conversion *conversion) {
    kw_model *back = kw_read_file(transfer->output, &conversion->read, &transfer->error);
    if (!back)
        return transfer->error.status;
    kw_compare_options options = kw_compare_defaults();
    options.jobs = conversion->read.jobs;
    options.tolerance = conversion->tolerance;
    if (back->facts.complete)
        transfer->comparison =
            kw_compare_models(transfer->source, back, &options, &transfer->error);
    else
        kw_error_set(&transfer->error, KW_ERROR_FORMAT, "%s: does not read back whole: %s",
                     transfer->output, back->notes.items[0].message);
    kw_model_free(back);
    return transfer->comparison ? KW_OK : transfer->error.status;
}

void cli_transfer_run(cli_transfer *transfer, const cli_conversion *conversion) {
    transfer->result = CLI_INCOMPLETE;
    if (transfer->error.status != KW_OK)
        return;
    transfer->source = kw_read_file(transfer->input, &conversion->read, &transfer->error);
    transfer->read = transfer->source != NULL;
    if (transfer->read && check_references(transfer) == KW_OK &&
        write_edited(transfer, conversion) == KW_OK &&
        (!conversion->verify || verify(transfer, conversion) == KW_OK))
        transfer->result =
            transfer->comparison ? cli_comparison_exit(transfer->comparison) : CLI_DONE;
}

void cli_transfer_free(cli_transfer *transfer) {
    kw_model_free(transfer->source);
    kw_changes_clear(&transfer->changes);
    kw_comparison_free(transfer->comparison);
    transfer->source = NULL;
    transfer->comparison = NULL;
}
