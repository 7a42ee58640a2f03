/* What a conversion did. */
#include "tools/convert/transfer.h"
#include "tools/report/comparison.h"

#include <math.h>

/* Of each kind of change, in text. */
enum { SHOWN = 6, FIGURE_COLUMN = 16 };

static const struct {
    const char *key, *title;
    cli_colour colour;
} KINDS[] = {
    [KW_CHANGE_LOST] = {"lost", "Lost", CLI_RED},
    [KW_CHANGE_APPROXIMATED] = {"approximated", "Approximated", CLI_YELLOW},
    [KW_CHANGE_DROPPED] = {"dropped", "Not held by the format", CLI_BOLD},
    [KW_CHANGE_RESTATED] = {"restated", "Written in another form", CLI_BOLD},
};

static void changes_text(const cli_call *call, const kw_changes *changes, kw_change_kind kind,
                         bool all) {
    size_t count = 0;
    const kw_change *change;
    for (size_t i = 0; (change = kw_changes_item(changes, i)); i++) {
        if (change->kind != kind || (count++ >= SHOWN && !all))
            continue;
        if (count == 1) {
            cli_paint(call, KINDS[kind].colour, "  %s", KINDS[kind].title);
            kw_put_char(call->out, '\n');
        }
        cli_words figure = kind == KW_CHANGE_APPROXIMATED ? cli_quantity(change->error, "mm")
                                                          : cli_count(change->count);
        cli_pad(call->out, cli_paint(call, CLI_PLAIN, "    %s", figure.text), FIGURE_COLUMN);
        cli_paint(call, CLI_PLAIN, " %s", change->message);
        kw_put_char(call->out, '\n');
    }
    if (count > SHOWN && !all) {
        cli_paint(call, CLI_DIM, "    and %s more; --all lists them",
                  cli_count(count - SHOWN).text);
        kw_put_char(call->out, '\n');
    }
}

static void transfer_text(const cli_call *call, const cli_transfer *transfer,
                          const cli_conversion *conversion) {
    cli_paint(call, CLI_BOLD, "%s -> %s", transfer->input, transfer->output);
    if (!transfer->written) {
        cli_paint(call, CLI_RED, "   not written");
    } else {
        cli_paint(call, CLI_PLAIN, "   %s, %s", conversion->writer->title,
                  cli_counted(transfer->faces, "face").text);
        if (transfer->solids)
            cli_paint(call, CLI_PLAIN, ", %s", cli_counted(transfer->solids, "solid").text);
        if (transfer->triangles)
            cli_paint(call, CLI_PLAIN, ", %s", cli_counted(transfer->triangles, "triangle").text);
        if (cli_transfer_is_exact(transfer))
            cli_paint(call, CLI_GREEN, ", exact");
    }
    kw_put_char(call->out, '\n');
    for (kw_change_kind kind = 0; kind < (transfer->written ? KW_COUNT_OF(KINDS) : 1); kind++)
        changes_text(call, &transfer->changes, kind, conversion->list_all);
    if (!transfer->comparison)
        return;
    if (!kw_comparison_holds(transfer->comparison) ||
        kw_comparison_joint_change_count(transfer->comparison)) {
        kw_put_char(call->out, '\n');
        cli_comparison_text(call, transfer->comparison, conversion->list_all);
        kw_put_char(call->out, '\n');
    }
    kw_put(call->out, "  ");
    cli_comparison_verdict(call, transfer->comparison);
    if (transfer->bridged && !kw_comparison_holds(transfer->comparison))
        kw_put(
            call->out,
            "  Sewing closed gaps between the input's faces; --no-sew leaves them as they are.\n");
}

static void changes_json(kw_json *json, const kw_changes *changes, kw_change_kind kind) {
    kw_json_array(json, KINDS[kind].key);
    const kw_change *change;
    for (size_t i = 0; (change = kw_changes_item(changes, i)); i++) {
        if (change->kind != kind)
            continue;
        kw_json_object(json, NULL);
        kw_json_id(json, "id", change->id);
        kw_json_count(json, "count", change->count);
        kw_json_real(json, "deviation", kind == KW_CHANGE_APPROXIMATED ? change->error : NAN);
        kw_json_text(json, "message", change->message);
        kw_json_end(json);
    }
    kw_json_end(json);
}

static void transfer_json(const cli_call *call, const cli_transfer *transfer,
                          const cli_conversion *conversion, bool alone) {
    kw_json json = cli_json_start(call, alone);
    cli_json_head(&json, transfer->input,
                  transfer->result != CLI_INCOMPLETE && transfer->changes.lost == 0,
                  transfer->error.status != KW_OK ? transfer->error.message : NULL);
    kw_json_text(&json, "output", transfer->output);
    kw_json_text(&json, "output_format", conversion->writer->title);
    kw_json_bool(&json, "written", transfer->written);
    if (transfer->written) {
        kw_json_object(&json, "counts");
        kw_json_count(&json, "faces", transfer->faces);
        kw_json_count(&json, "solids", transfer->solids);
        kw_json_count(&json, "triangles", transfer->triangles);
        kw_json_end(&json);
    } else {
        kw_json_null(&json, "counts");
    }
    for (kw_change_kind kind = 0; kind < KW_COUNT_OF(KINDS); kind++)
        changes_json(&json, &transfer->changes, kind);
    if (transfer->comparison) {
        kw_json_object(&json, "comparison");
        cli_comparison_json(&json, transfer->comparison,
                            (const char *const[]){transfer->input, transfer->output}, true);
        kw_json_end(&json);
    } else {
        kw_json_null(&json, "comparison");
    }
    kw_json_end(&json);
}

void cli_transfer_messages(const cli_call *call, cli_transfer *transfer,
                           const cli_conversion *conversion) {
    if (transfer->source)
        cli_print_notes(call, cli_model_notes(transfer->source));
    if (transfer->error.status != KW_OK)
        cli_message("%s%s", transfer->error.message,
                    transfer->error.status == KW_ERROR_GEOMETRY && transfer->changes.lost &&
                            transfer->faces && !conversion->write.allow_partial
                        ? "; --allow-partial writes the rest"
                        : "");
    kw_model_free(transfer->source);
    transfer->source = NULL;
}

void cli_transfer_report(const cli_call *call, const cli_transfer *transfer,
                         const cli_conversion *conversion, bool alone) {
    bool piped = strcmp(transfer->output, "-") == 0 && !call->path;
    const kw_change *change;
    for (size_t i = 0; piped && transfer->written && i < SHOWN &&
                       (change = kw_changes_item(&transfer->changes, i));
         i++)
        if (change->kind == KW_CHANGE_APPROXIMATED)
            cli_remark(call, "%s: approximated within %s: %s", transfer->input,
                       cli_quantity(change->error, "mm").text, change->message);
        else
            cli_remark(call, "%s: %s: %s", transfer->input, KINDS[change->kind].key,
                       change->message);
    if (piped)
        return;
    if (call->format != call->command->formats)
        transfer_json(call, transfer, conversion, alone);
    else if (transfer->read)
        transfer_text(call, transfer, conversion);
    kw_output_flush(call->out);
}
