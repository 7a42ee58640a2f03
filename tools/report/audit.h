/* The reports of knotwise audit. A format is a cli_audit_writer and a row in tools/audit.c. */
#ifndef KW_TOOLS_REPORT_AUDIT_H
#define KW_TOOLS_REPORT_AUDIT_H

#include <knotwise/audit.h>

#include "tools/command/entity.h"

enum { CLI_VERDICTS = KW_VERDICT_UNKNOWN + 1, CLI_NOTHING_REQUIRED = -1 };

/* Of the joints, or of the knots. All but `total` leave out unused knots. */
typedef struct cli_tally {
    size_t total, unused;
    size_t verdicts[CLI_VERDICTS];
    size_t smooth[4]; /* by their G order */
    size_t failing;   /* short of what is required */
    double gap, kink; /* the largest gap, and the largest angle of a kink; NaN if there is none */
} cli_tally;

typedef struct cli_audit {
    const cli_call *call;
    const kw_model *model;
    const kw_audit *audit;
    int required; /* 0 to 3, or CLI_NOTHING_REQUIRED */
    bool all;     /* list everything in text */
    bool deviation;

    /* From cli_audit_sum_up. */
    cli_notes unaudited;
    cli_tally joints, knots;
    size_t flipped, open_edges; /* the latter are the free edges of solids */
    double free_length;
    size_t jacobians[KW_JACOBIAN_LEFT_HANDED + 1]; /* volumes, by the kind of their fault */
    bool empty;                                    /* the model holds nothing to audit */
    bool complete; /* nothing was skipped, by the reader or by the audit */
    bool holds;    /* what is required, if anything */
} cli_audit;

void cli_audit_sum_up(cli_audit *report);

cli_notes cli_audit_notes(const kw_audit *audit);

typedef struct cli_audit_writer {
    /* A fault is reported by failing call->out. */
    void (*write)(const cli_audit *report);
    /* For a file that could not be read; NULL if the message is enough. */
    void (*failure)(const cli_call *call, const char *file, const kw_error *error);
    bool one_file; /* the format has room for no more */
} cli_audit_writer;

extern const cli_audit_writer CLI_AUDIT_TEXT, CLI_AUDIT_JSON, CLI_AUDIT_CSV, CLI_AUDIT_HTML,
    CLI_DEVIATION_CSV;

/* The keys of the JSON report from `format` on, into an object that is open. */
void cli_audit_json_body(kw_json *json, const cli_audit *report);

/* The line or two that the text report leads with. */
void cli_audit_verdict_text(const cli_audit *report);

/* The lists of the text report: the worst places, or with `all` every one. */
void cli_audit_worst_text(const cli_audit *report);
void cli_audit_all_text(const cli_audit *report);

/* "u", "v" or "w"; NULL on a curve, which has one parameter and no direction to pick. */
static inline const char *cli_knot_direction(const kw_knot *knot) {
    return knot->directions > 1 ? cli_direction_name(knot->direction) : NULL;
}

/* "faces", "curves" or "volumes" */
const char *cli_joint_kind_name(kw_joint_kind kind);

/* "vanishes", "folded" or "left-handed" */
const char *cli_jacobian_kind_name(kw_jacobian_kind kind);

/* Volumes whose Jacobian is negative somewhere, which fail any requirement. */
static inline size_t cli_inverted_volumes(const cli_audit *report) {
    return report->jacobians[KW_JACOBIAN_FOLDED] + report->jacobians[KW_JACOBIAN_LEFT_HANDED];
}

/* The measure that decides the G order: the first that is over its tolerance. */
const kw_peak *cli_deciding_peak(const kw_continuity *continuity);

/* The stations along a joint; NULL after failing the call's output. */
kw_deviation *cli_deviation(const cli_audit *report, size_t joint);

#endif
