/* A row for each finding. A file with none, or with an error, has a row of its own. */
#include "tools/report/results.h"

#include "io/table/csv.h"

static const char HEADER[] = "file,status,rule,code,severity,baseline,subject,id,other_id,value,"
                             "limit,unit,x,y,z,part_name,hidden,detail\n";
enum { FINDING_CELLS = 15 };

static void put_header(cli_results *results) {
    if (kw_output_position(results->call->out) == 0)
        kw_put(results->call->out, HEADER);
}

static kw_csv begin_row(const cli_results *results, const cli_result *result) {
    kw_csv csv = kw_csv_start(results->call->out);
    kw_csv_text(&csv, result->file);
    kw_csv_text(&csv, cli_status_name(result->status));
    return csv;
}

static void finding_cells(kw_csv *csv, const cli_finding *finding) {
    const kw_rule *rule = kw_rule_find(finding->rule);
    kw_csv_text(csv, finding->rule);
    kw_csv_text(csv, rule ? rule->code : NULL);
    kw_csv_text(csv, kw_severity_name(finding->severity));
    kw_csv_text(csv, cli_standing_name(finding->standing));
    kw_csv_text(csv, finding->subject);
    for (int i = 0; i < 2; i++)
        kw_csv_id(csv, i < finding->id_count ? finding->ids[i] : -1);
    kw_csv_real(csv, finding->value);
    kw_csv_real(csv, finding->limit);
    kw_csv_text(csv, finding->unit);
    kw_csv_point(csv, finding->point);
    kw_csv_text(csv, finding->part_name);
    kw_csv_bool(csv, finding->hidden);
    kw_csv_text(csv, finding->detail);
}

static void put_rows(cli_results *results, const cli_result *result) {
    put_header(results);
    if (result->error || result->findings.count == 0) {
        kw_csv csv = begin_row(results, result);
        kw_csv_blanks(&csv, FINDING_CELLS);
        kw_csv_text(&csv, result->error);
        kw_csv_end_row(&csv);
    }
    for (size_t i = 0; i < result->findings.count; i++) {
        kw_csv csv = begin_row(results, result);
        finding_cells(&csv, &result->findings.items[i]);
        kw_csv_end_row(&csv);
    }
}

const cli_results_writer CLI_RESULTS_CSV = {put_rows, put_header};
