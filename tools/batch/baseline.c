#include "tools/batch/baseline.h"

#include "geom/base/bisect.h"
#include "geom/base/vector.h"
#include "io/output/number.h"
#include "tools/batch/files.h"

/* A value must grow by this share to be worse: the audit sizes a defect to 1%. */
#define WORSE_SHARE 0.01

/* Findings within this share of the distance have not moved. They are paired first, so that a new
 * finding cannot take the place of its old neighbour. */
#define UNMOVED_SHARE 1e-3

static int compare_keys(const void *first, const void *second) {
    const cli_baseline_key *a = first, *b = second;
    return a->digest != b->digest ? KW_COMPARE(a->digest, b->digest)
                                  : KW_COMPARE(b->offset, a->offset);
}

static kw_status index_line(cli_baseline *baseline, size_t offset, kw_error *error) {
    cli_result row;
    kw_status status = cli_result_parse_line(&row, &baseline->lines, error);
    if (status == KW_OK &&
        !(KW_PUSH(&baseline->by_path, (cli_baseline_key){cli_path_digest(row.file), offset}) &&
          KW_PUSH(&baseline->by_stem, (cli_baseline_key){cli_stem_digest(row.file), offset})))
        status = kw_out_of_memory(error);
    cli_result_free(&row);
    return status;
}

kw_status cli_baseline_open(cli_baseline *baseline, const char *path, double distance,
                            kw_error *error) {
    char number[KW_NUMBER_SIZE];
    kw_print_real(number, distance);
    *baseline =
        (cli_baseline){.distance = distance, .digest = cli_digest_text(CLI_DIGEST_START, number)};
    kw_status status = cli_lines_open(&baseline->lines, path, error);
    char *line;
    for (size_t offset = 0; status == KW_OK && (line = cli_lines_next(&baseline->lines));
         offset = baseline->lines.at) {
        status = index_line(baseline, offset, error);
        baseline->digest = cli_digest_text(baseline->digest, cli_trim(line));
    }
    kw_sort(baseline->by_path.items, baseline->by_path.count, sizeof(cli_baseline_key),
            compare_keys);
    kw_sort(baseline->by_stem.items, baseline->by_stem.count, sizeof(cli_baseline_key),
            compare_keys);
    return baseline->lines.failed ? kw_out_of_memory(error) : status;
}

void cli_baseline_close(cli_baseline *baseline) {
    cli_lines_close(&baseline->lines);
    free(baseline->by_path.items);
    free(baseline->by_stem.items);
    *baseline = (cli_baseline){0};
}

/* Of several with one digest, the latest; or if it must be the only one, none. */
static const cli_baseline_key *look_up(const cli_baseline_index *index, uint64_t digest,
                                       bool only) {
    size_t low;
    KW_BISECT(low, index->count, index->items[low].digest < digest);
    if (low == index->count || index->items[low].digest != digest)
        return NULL;
    bool shared = low + 1 < index->count && index->items[low + 1].digest == digest;
    return only && shared ? NULL : &index->items[low];
}

/* Distance along a slanted unit vector, which parts points even on a plane or a line of the axes.
 * Findings with no place come first. */
static double depth_of(const cli_finding *finding) {
    return kw_is_finite(finding->point) ? kw_dot(finding->point, (kw_vec3){0.48, 0.6, 0.64})
                                        : -INFINITY;
}

static int compare_to(const cli_finding *finding, const char *rule, double depth) {
    int order = strcmp(finding->rule, rule);
    return order ? order : KW_COMPARE(depth_of(finding), depth);
}

static int compare_findings(const void *first, const void *second) {
    const cli_finding *a = first, *b = second;
    int order = compare_to(a, b->rule, depth_of(b));
    return order ? order : KW_COMPARE(kw_max(a->value, -1), kw_max(b->value, -1));
}

static bool has_worsened(const cli_finding *now, const cli_finding *then) {
    return fabs(now->value - then->value) > WORSE_SHARE * fabs(then->value) &&
           cli_is_worse(now->rule, now->value, then->value);
}

/* The nearest that is free, and that accepts the finding if any does. An old finding is free while
 * its standing is CLI_NEW. */
static cli_finding *find_partner(const cli_result *old, const cli_finding *now, double distance) {
    double depth = depth_of(now), least = INFINITY;
    size_t low;
    KW_BISECT(low, old->findings.count,
              compare_to(&old->findings.items[low], now->rule, depth - distance) < 0);
    cli_finding *best = NULL;
    for (; low < old->findings.count && least > 0; low++) {
        cli_finding *then = &old->findings.items[low];
        if (compare_to(then, now->rule, depth + distance) > 0)
            break;
        double apart = isfinite(depth) ? kw_distance(now->point, then->point) : 0;
        if (then->standing != CLI_NEW || apart > distance)
            continue;
        /* At one place, the nearest value leaves the larger old ones for those that need them. */
        double change = kw_max(fabs(now->value - then->value) / fabs(now->value + then->value), 0);
        double cost = 4 * has_worsened(now, then) + apart / distance + kw_min(change, 1);
        if (cost < least) {
            least = cost;
            best = then;
        }
    }
    return best;
}

static void pair_off(cli_result *result, const cli_result *old, double distance) {
    for (size_t i = 0; i < result->findings.count; i++) {
        cli_finding *now = &result->findings.items[i];
        /* Nothing shows that what could not be measured has not become worse. */
        bool excusable = now->standing == CLI_NEW && strcmp(now->rule, "unmeasured") != 0;
        cli_finding *then = excusable ? find_partner(old, now, distance) : NULL;
        if (then)
            then->standing = now->standing = has_worsened(now, then) ? CLI_WORSE : CLI_ACCEPTED;
    }
}

static void mark_new(cli_result *result) {
    for (size_t i = 0; i < result->findings.count; i++)
        result->findings.items[i].standing = CLI_NEW;
}

kw_status cli_baseline_apply(cli_baseline *baseline, cli_result *result, kw_error *error) {
    mark_new(result);
    const cli_baseline_key *key = look_up(&baseline->by_path, cli_path_digest(result->file), false);
    key = key ? key : look_up(&baseline->by_stem, cli_stem_digest(result->file), true);
    if (!key && baseline->by_path.count == 1 && result->seat.files == 1)
        key = baseline->by_path.items;
    if (!key || result->findings.count == 0)
        return KW_OK;
    baseline->lines.at = key->offset;
    if (!cli_lines_next(&baseline->lines))
        return kw_out_of_memory(error);
    cli_result old;
    kw_status status = cli_result_parse_line(&old, &baseline->lines, error);
    if (status == KW_OK) {
        mark_new(&old);
        kw_sort(old.findings.items, old.findings.count, sizeof(cli_finding), compare_findings);
        pair_off(result, &old, UNMOVED_SHARE * baseline->distance);
        pair_off(result, &old, baseline->distance);
    }
    cli_result_free(&old);
    return status;
}
