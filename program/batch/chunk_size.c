#include "batch/chunk_size.h"

#include <math.h>

enum {
    CHUNK_MIN = 8,
    ALL_CHUNKS_MAX = 1 << 21, /* of all threads together */
    GROWTH_MAX = 16           /* a small chunk says little about the cost of a large one */
};

static const double SECONDS_MIN = 0.005;       /* hides the cost of taking a chunk and writing it */
static const double SECONDS_MAX_WATCHED = 0.5; /* between two moves of the progress bar */
static const double PIPE_REMAINDER = 0.25;     /* what is guessed to be left, over what is done */
static const double SHARES_PER_THREAD = 1.5;
static const double UNWRITTEN_AIM = 0.6; /* of UNWRITTEN_MAX: the next rows may be longer */

/* Less than an even share of what is left, since some targets cost more than others. A pipe may
 * end at any time, so there a chunk stays small beside the work that is done already. */
static double fair_share(size_t threads, uint64_t taken, double done) {
    double left = (double)taken * (done > 0 ? 1 / done - 1 : PIPE_REMAINDER);
    return left / (SHARES_PER_THREAD * (double)threads);
}

size_t next_chunk_size(const chunk_history *last, uint64_t taken, double done) {
    if (last->threads == 1 && !last->watched) return CHUNK_MAX;
    if (last->targets == 0) return CHUNK_MIN;

    double targets = (double)last->targets, per_second = targets / last->seconds;
    double size = fmin(CHUNK_MAX, ALL_CHUNKS_MAX / (double)last->threads);
    size = fmin(size, GROWTH_MAX * targets);
    size = fmin(size, fmax(SECONDS_MIN * per_second, fair_share(last->threads, taken, done)));

    /* Results that overflow would be formatted by one thread at a time. */
    size = fmin(size, UNWRITTEN_AIM * UNWRITTEN_MAX * targets / (double)last->bytes);
    if (last->watched) size = fmin(size, SECONDS_MAX_WATCHED * per_second);
    return (size_t)fmax(CHUNK_MIN, size);
}
