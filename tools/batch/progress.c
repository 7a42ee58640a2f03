#include "tools/batch/progress.h"

#include "tools/batch/pool.h"

#include <math.h>
#include <unistd.h>

enum { BAR_WIDTH = 20 };

/* In seconds. A run that ends sooner than the first shows no bar. */
#define FIRST_DRAWING 0.3
#define BETWEEN_DRAWINGS 0.1

cli_progress cli_progress_start(const cli_call *call, uint64_t before, uint64_t total) {
    double now = cli_seconds();
    return (cli_progress){before, total, now, now + FIRST_DRAWING,
                          .wanted = !call->quiet && cli_is_terminal(STDERR_FILENO)};
}

cli_words cli_progress_text(const cli_progress *progress, uint64_t done, double now) {
    uint64_t all = progress->before + done;
    char bar[BAR_WIDTH + 1] = "", time[48] = "";
    for (uint64_t i = 0; i < BAR_WIDTH; i++)
        bar[i] = (i + 1) * progress->total <= all * BAR_WIDTH ? '#' : '-';
    double left = ceil((now - progress->started) * (double)(progress->total - all) / (double)done);
    double minutes = round(left / 60);
    if (done > 0 && minutes >= 60)
        kw_print(time, sizeof time, ", %.0f h %.0f min left", floor(minutes / 60),
                 fmod(minutes, 60));
    else if (done > 0)
        kw_print(time, sizeof time, left < 100 ? ", %.0f s left" : ", %.0f min left",
                 left < 100 ? left : minutes);
    cli_words words;
    kw_print(words.text, sizeof words.text, "[%s] %s of %s%s", bar, cli_count(all).text,
             cli_counted(progress->total, "file").text, time);
    return words;
}

void cli_progress_draw(cli_progress *progress, uint64_t done) {
    double now = progress->wanted ? cli_seconds() : 0;
    if (!progress->wanted || now < progress->drawn + BETWEEN_DRAWINGS)
        return;
    char line[sizeof(cli_words) + 8];
    size_t length =
        kw_print(line, sizeof line, "\r%s\033[K", cli_progress_text(progress, done, now).text);
    kw_write_fully(STDERR_FILENO, line, length);
    progress->drawn = now;
    progress->showing = true;
}

void cli_progress_clear(cli_progress *progress) {
    if (progress->showing) {
        kw_write_fully(STDERR_FILENO, "\r\033[K", strlen("\r\033[K"));
        progress->drawn = 0;
    }
    progress->showing = false;
}
