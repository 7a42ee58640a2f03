#include "tools/command/suggest.h"

#include "io/input/text.h"

#include <string.h>

enum { LONGEST_WORD = 48, SHORTEST_FRAGMENT = 3 };

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

static bool alike(char a, char b) {
    return kw_upper(a) == kw_upper(b) || (strchr("-_ ", a) && strchr("-_ ", b));
}

/* The fewest insertions, deletions, changes and swaps of neighbours that turn a into b. */
static size_t edit_distance(const char *a, size_t m, const char *b, size_t n) {
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= m; i++)
        for (size_t j = 0; j <= n; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + !alike(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && alike(a[i - 1], b[j - 2]) && alike(a[i - 2], b[j - 1]))
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[m][n];
}

cli_suggestion cli_suggest(const char *typed) {
    return (cli_suggestion){typed, NULL, SIZE_MAX};
}

void cli_consider(cli_suggestion *suggestion, const char *known) {
    const char *typed = suggestion->typed;
    size_t m = strlen(typed), n = strlen(known);
    if (m > LONGEST_WORD || n > LONGEST_WORD)
        return;
    size_t distance = edit_distance(typed, m, known, n);
    bool fragment =
        least(m, n) >= SHORTEST_FRAGMENT && (strcasestr(known, typed) || strcasestr(typed, known));
    if ((fragment || distance <= (m + n + 2) / 7) && distance < suggestion->distance) {
        suggestion->best = known;
        suggestion->distance = distance;
    }
}
