/* Where to open a closed surface: through vertices if that is clean, so that no edge is split, and
 * otherwise where the fewest edges are in the way. */
#include "geom/trim/build.h"

/* The share of a period either side of a seam that is kept clear of corners. */
static const double CLEARANCE = 1e-3;
enum { MOST_CANDIDATES = 4 };

/* Whether only the chains that go round cross the line, each once, and nothing else comes near. */
static bool is_clean(const kw_builder *b, int d, double line) {
    double period = b->periods[d];
    for (size_t c = 0; c < b->chains.count; c++) {
        const kw_chain *chain = &b->chains.items[c];
        double crossings = 0;
        for (size_t i = 0; i < chain->count; i++) {
            const kw_strand *strand = &b->strands.items[chain->first + i];
            double last = 0;
            for (size_t n = 0; n < strand->trim.node_count; n++) {
                double t = (strand->nodes[n].uv.at[d] - line) / period, off = fabs(t - round(t));
                bool at_end = n == 0 || n + 1 == strand->trim.node_count;
                if (off < CLEARANCE &&
                    ((at_end && off > KW_ON_SEAM) || (n && fabs(last - round(t)) < CLEARANCE)))
                    return false;
                if (n)
                    crossings += fabs(floor(t - CLEARANCE) - floor(last - CLEARANCE)) +
                                 fabs(floor(t + CLEARANCE) - floor(last + CLEARANCE));
                last = t;
            }
        }
        if (crossings != 2 * abs(chain->turns[d]))
            return false;
    }
    return true;
}

/* A node's place within a period, and the change there in the number of steps overhead. */
typedef struct event {
    double share;
    int change;
} event;

static int compare_events(const void *a, const void *z) {
    return KW_COMPARE(((const event *)a)->share, ((const event *)z)->share);
}

static double least_crossed(const kw_builder *b, int d) {
    double period = b->periods[d], low = b->surface->range[d].low;
    KW_LIST(event) events = {0};
    bool failed = false;
    for (size_t c = 0; c < b->chains.count; c++)
        for (size_t i = 0; i < b->chains.items[c].count; i++) {
            const kw_strand *strand = &b->strands.items[b->chains.items[c].first + i];
            for (size_t n = 1; n < strand->trim.node_count && !failed; n++) {
                kw_interval step = kw_between((strand->nodes[n - 1].uv.at[d] - low) / period,
                                              (strand->nodes[n].uv.at[d] - low) / period);
                failed = !KW_PUSH(&events, (event){step.low - floor(step.low), 1}) ||
                         !KW_PUSH(&events, (event){step.high - floor(step.high), -1});
            }
        }
    kw_sort(events.items, events.count, sizeof(event), compare_events);
    double best = 0, least = INFINITY, crossed = 0;
    for (size_t i = 0; i < events.count; i++) {
        double from = events.items[i].share;
        double to = i + 1 < events.count ? events.items[i + 1].share : events.items[0].share + 1;
        crossed += events.items[i].change;
        /* Width breaks ties, and a gap that is only rounding comes last. */
        double cost =
            crossed - (to - from) + (to - from < 4 * KW_ON_SEAM ? (double)events.count : 0);
        if (cost < least) {
            least = cost;
            best = (from + to) / 2;
        }
    }
    free(events.items);
    return failed ? NAN : low + best * period;
}

double kw_choose_seam(const kw_builder *b, int d, bool at_vertex) {
    double period = b->periods[d], low = b->surface->range[d].low;
    int tried = 0;
    bool winds = false;
    for (size_t c = 0; c < b->chains.count; c++) {
        const kw_chain *chain = &b->chains.items[c];
        winds = winds || chain->turns[d];
        for (size_t i = 0; chain->turns[d] && at_vertex && i < chain->count; i++) {
            if (tried++ >= MOST_CANDIDATES)
                break;
            double line = kw_strand_start(&b->strands.items[chain->first + i]).at[d];
            if (is_clean(b, d, line))
                return kw_nearest_period(line, period, low);
        }
    }
    return !winds && is_clean(b, d, low) ? low : least_crossed(b, d);
}
