#include "tools/command/tolerances.h"

const cli_option CLI_GAP = {"gap", CLI_REAL, "MM",
                            .help = "Two sides meet within this distance (default: 0.01)"};
const cli_option CLI_ANGLE = {"angle", CLI_REAL, "DEG",
                              "Two sides are tangent within this angle (default: 0.1)",
                              .most = 180};
const cli_option CLI_CREASE = {"crease", CLI_REAL, "DEG",
                               "An angle this large is an intended edge, and no kink (default: 5)",
                               .most = 180};
const cli_option CLI_CURVATURE = {
    "curvature", CLI_REAL, "PERCENT",
    "G2 allows a jump of this share of the sum of the two curvatures (default: 5)", .most = 100};
const cli_option CLI_RATE = {
    "rate", CLI_REAL, "PERCENT",
    "G3 allows the same of the rate at which curvature changes (default: 10)", .most = 100};
const cli_option CLI_JOIN_DISTANCE = {
    "join-distance", CLI_POSITIVE, "MM",
    .help = "Pair loose boundaries that are this close (default: to suit the model's size)"};

kw_audit_options cli_audit_options(const cli_call *call) {
    kw_audit_options options = kw_audit_defaults();
    options.jobs = call->jobs;
    options.gap = cli_real(call, &CLI_GAP, options.gap);
    options.angle = cli_real(call, &CLI_ANGLE, options.angle);
    options.crease = cli_real(call, &CLI_CREASE, options.crease);
    options.join_distance = cli_real(call, &CLI_JOIN_DISTANCE, options.join_distance);
    if (cli_given(call, &CLI_CURVATURE))
        options.curvature_share = cli_real(call, &CLI_CURVATURE, 0) / 100;
    if (cli_given(call, &CLI_RATE))
        options.rate_share = cli_real(call, &CLI_RATE, 0) / 100;
    return options;
}
