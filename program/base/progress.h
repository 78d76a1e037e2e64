/* The clock, the phases of a run, and the progress bar.
 *
 * The bar appears only on a terminal, and only once a job has lasted long enough to be waited for.
 * One thread at a time may call these. */
#ifndef PROGRAM_PROGRESS_H
#define PROGRAM_PROGRESS_H

#include <stdbool.h>

/* Seconds on a clock that never goes back. */
double seconds_now(void);

typedef enum phase {
    PHASE_READ,
    PHASE_BUILD,
    PHASE_QUERY,
    PHASE_WRITE,
    PHASE_COUNT
} phase;

/* Every moment since the start is charged to one phase, so the phases add up to the whole. */
typedef struct stopwatch {
    double spent[PHASE_COUNT];
    double last;
} stopwatch;

stopwatch stopwatch_start(void);

/* Charges the time since the last lap to a phase, and returns it. */
double stopwatch_lap(stopwatch *watch, phase finished);

/* Charges the time since the last lap in the proportions of `shares`: what threads spent in it. */
void stopwatch_share(stopwatch *watch, const double shares[PHASE_COUNT]);

/* Whether a bar would be drawn at all. */
bool progress_is_watched(void);

/* `done` is a fraction, or negative where the size of the job is not known. */
void progress_show(const char *label, double done);

/* Shows the label at once, for a job that cannot report as it goes. */
void progress_announce(const char *label);

/* Safe to call from a signal handler. */
void progress_hide(void);

/* A qv_progress_fn that draws the bar. */
bool progress_of_build(void *context, const char *stage, double done);

#endif
