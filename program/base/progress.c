#include "base/progress.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum {
    /* In characters, so that a line fits a terminal of 80. */
    BAR_WIDTH = 30,
    LABEL_WIDTH = 38,
    LONE_LABEL_WIDTH = 70
};

static const double FIRST_DRAW_AFTER = 0.4, REDRAW_AFTER = 0.1; /* seconds */
static double next_draw;
static atomic_bool on_screen;

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

stopwatch stopwatch_start(void) {
    return (stopwatch){.last = seconds_now()};
}

static double restart(stopwatch *watch) {
    double before = watch->last;
    watch->last = seconds_now();
    return watch->last - before;
}

double stopwatch_lap(stopwatch *watch, phase finished) {
    double elapsed = restart(watch);
    watch->spent[finished] += elapsed;
    return elapsed;
}

void stopwatch_share(stopwatch *watch, const double shares[PHASE_COUNT]) {
    double total = 0;
    for (int p = 0; p < PHASE_COUNT; p++) total += shares[p];
    if (total <= 0) return;
    double elapsed = restart(watch);
    for (int p = 0; p < PHASE_COUNT; p++) watch->spent[p] += elapsed * shares[p] / total;
}

bool progress_is_watched(void) {
    const char *terminal = getenv("TERM");
    return isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
}

void progress_announce(const char *label) {
    if (!progress_is_watched()) return;
    on_screen = true;
    fprintf(stderr, "\r%.*s\033[K", LONE_LABEL_WIDTH, label);
}

void progress_show(const char *label, double done) {
    double now = seconds_now();
    if (next_draw == 0) next_draw = now + FIRST_DRAW_AFTER;
    if (now < next_draw) return;
    next_draw = now + REDRAW_AFTER;

    if (done < 0) progress_announce(label);
    if (done < 0 || !progress_is_watched()) return;

    on_screen = true;
    if (done > 1) done = 1;
    char bar[BAR_WIDTH + 1] = {0};
    for (int i = 0; i < BAR_WIDTH; i++) bar[i] = i < done * BAR_WIDTH ? '#' : '.';
    fprintf(stderr, "\r[%s] %3.0f%% %.*s\033[K", bar, 100 * done, LABEL_WIDTH, label);
}

void progress_hide(void) {
    static const char ERASE_LINE[] = "\r\033[K";
    if (!on_screen) return;
    ssize_t written = write(STDERR_FILENO, ERASE_LINE, sizeof ERASE_LINE - 1);
    on_screen = written < 0;
}

bool progress_of_build(void *context, const char *stage, double done) {
    (void)context;
    progress_show(stage, done);
    return true;
}
