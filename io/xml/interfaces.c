#include "io/xml/interfaces.h"

#include "geom/base/box_tree.h"
#include "geom/shape/project.h"

#include <inttypes.h>

enum { SAMPLES = KW_XML_SIDE_SAMPLES, MOST_CANDIDATES = 64 };

/* The same from either end, and enough to tell which way a closed side runs. */
static const double SHARES[SAMPLES] = {0, 0.3125, 0.6875, 1};
/* A share of a side's size: what files that print six digits leave between matching sides. */
static const double SAME_SIDE = 1e-5;

/* How a side lies on another: bits 0 and 1 turn its own two directions around, and bit 2 swaps
 * them. */
enum { SWAPPED = 4 };

static int sample_count(const kw_xml_patches *patches) {
    return patches->directions == 2 ? SAMPLES : SAMPLES * SAMPLES;
}

/* Direction k along a side, as one of its patch's. */
static int direction_along(const kw_xml_side *side, int k) {
    return k + (k >= side->number / 2);
}

bool kw_xml_patches_add(kw_xml_patches *patches, int64_t id, const kw_spline *spline) {
    patches->directions = spline->directions;
    for (int number = 0; number < 2 * spline->directions; number++) {
        kw_xml_side side = {.patch = id, .number = number};
        for (int n = 0; n < sample_count(patches); n++) {
            double shares[KW_MAX_DIRECTIONS] = {0}, at[KW_MAX_DIRECTIONS] = {0}, point[3];
            shares[direction_along(&side, 0)] = SHARES[n % SAMPLES];
            shares[direction_along(&side, 1)] = SHARES[n / SAMPLES];
            shares[number / 2] = number % 2;
            for (int d = 0; d < spline->directions; d++) {
                kw_interval domain = kw_axis_domain(&spline->axes[d]);
                at[d] = kw_mix(domain.low, domain.high, shares[d]);
            }
            kw_spline_partials(spline, at, (kw_side[]){KW_RIGHT, KW_RIGHT, KW_RIGHT}, 0, point);
            side.samples[n] = kw_load3(point);
        }
        if (!KW_PUSH(&patches->sides, side))
            return false;
    }
    return true;
}

static bool lies_on(const kw_xml_patches *patches, const kw_xml_side *a, const kw_xml_side *b,
                    int way, double reach) {
    for (int n = 0; n < sample_count(patches); n++) {
        int i = way & 1 ? SAMPLES - 1 - n % SAMPLES : n % SAMPLES;
        int j = way & 2 ? SAMPLES - 1 - n / SAMPLES : n / SAMPLES;
        if (!(kw_distance(a->samples[n],
                          b->samples[way & SWAPPED ? i * SAMPLES + j : j * SAMPLES + i]) <= reach))
            return false;
    }
    return true;
}

/* Two patches and their sides, counted from 1; then for each direction of the first, the one of the
 * second that it becomes; then whether each keeps its sense. */
static void put_interface(kw_output *out, int directions, const kw_xml_side *a,
                          const kw_xml_side *b, int way) {
    int becomes[KW_MAX_DIRECTIONS] = {0}, kept[KW_MAX_DIRECTIONS] = {0};
    becomes[a->number / 2] = b->number / 2;
    kept[a->number / 2] = a->number % 2 != b->number % 2;
    for (int k = 0; k + 1 < directions; k++) {
        becomes[direction_along(a, k)] = direction_along(b, way & SWAPPED ? 1 - k : k);
        kept[direction_along(a, k)] = !(way >> k & 1);
    }
    kw_put_format(out, "%" PRId64 " %d %" PRId64 " %d", a->patch, a->number + 1, b->patch,
                  b->number + 1);
    for (int n = 0; n < 2 * directions; n++)
        kw_put_format(out, " %d", n < directions ? becomes[n] : kept[n - directions]);
    kw_put_char(out, '\n');
}

/* A side that is one point joins nothing. */
static void join(kw_output *out, const kw_xml_patches *patches, const kw_box_tree *tree,
                 size_t index) {
    kw_xml_side *a = &patches->sides.items[index];
    kw_box around = kw_box_empty();
    for (int n = 0; n < sample_count(patches); n++)
        around = kw_box_with(around, a->samples[n]);
    double reach = SAME_SIDE * kw_box_diagonal(around);
    if (reach <= SAME_SIDE * kw_foot_rounding(a->samples[0]))
        return;
    kw_box_search search;
    kw_box_search_start(&search, tree, tree->boxes[index], reach);
    for (int tried = 0; !a->joined && tried < MOST_CANDIDATES && kw_box_search_next(&search);
         tried++) {
        kw_xml_side *b = &patches->sides.items[search.index];
        for (int way = 0; b != a && !b->joined && way < (patches->directions == 2 ? 2 : 8); way++)
            if (lies_on(patches, a, b, way, reach)) {
                put_interface(out, patches->directions, a, b, way);
                a->joined = b->joined = true;
            }
    }
}

static void put_interfaces(kw_output *out, const kw_xml_patches *patches) {
    size_t count = patches->sides.count;
    kw_box *centres = calloc(count + 1, sizeof *centres);
    for (size_t i = 0; centres && i < count; i++) {
        kw_vec3 centre = {0, 0, 0};
        for (int n = 0; n < sample_count(patches); n++)
            centre = kw_add_scaled(centre, 1.0 / sample_count(patches),
                                   patches->sides.items[i].samples[n]);
        centres[i] = (kw_box){centre, centre};
    }
    kw_box_tree tree = {0};
    if (!centres || !kw_box_tree_build(&tree, centres, count))
        kw_output_fail(out, KW_ERROR_MEMORY, "out of memory");
    for (size_t i = 0; i < count && !kw_output_failed(out); i++)
        if (!patches->sides.items[i].joined)
            join(out, patches, &tree, i);
    kw_box_tree_free(&tree);
    free(centres);
}

static void put_patch_list(kw_output *out, const kw_xml_patches *patches) {
    const kw_xml_side *sides = patches->sides.items;
    size_t count = patches->sides.count, step = 2 * (size_t)patches->directions;
    bool consecutive = true;
    for (size_t i = step; i < count; i += step)
        consecutive &= sides[i].patch - 1 == sides[i - step].patch;
    kw_put_format(out, "  <patches type=\"%s\">%" PRId64, consecutive ? "id_range" : "id_index",
                  sides[0].patch);
    for (size_t i = consecutive ? count - 1 : step; i < count; i += step)
        kw_put_format(out, " %" PRId64, sides[i].patch);
    kw_put(out, "</patches>\n");
}

void kw_xml_put_multipatch(kw_output *out, kw_xml_patches *patches, int64_t id) {
    if (patches->sides.count == 0)
        return;
    kw_put_format(out, " <MultiPatch parDim=\"%d\" id=\"%" PRId64 "\">\n", patches->directions, id);
    put_patch_list(out, patches);
    kw_put(out, "  <interfaces>");
    put_interfaces(out, patches);
    kw_put(out, "</interfaces>\n  <boundary>");
    for (size_t i = 0; i < patches->sides.count; i++)
        if (!patches->sides.items[i].joined)
            kw_put_format(out, "%" PRId64 " %d\n", patches->sides.items[i].patch,
                          patches->sides.items[i].number + 1);
    kw_put(out, "</boundary>\n </MultiPatch>\n");
}
