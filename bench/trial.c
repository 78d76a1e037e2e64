#include "trial.h"

#include <math.h>
#include <time.h>

double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

double length_of(qv_status status, const qv_walk *walk) {
    return status == QV_OK ? walk->length : status == QV_UNREACHABLE ? -1 : NAN;
}

/* A first pass warms the workspace, and settles how many targets fit in a round. */
double time_query(trial *t, query *ask, answers *got) {
    double start = now(), least = INFINITY;
    for (got->count = 0; got->count < TARGETS; got->count++) {
        if (got->count >= CHECKED && now() - start > t->given->seconds) break;
        got->value[got->count] = ask(t, got->count);
    }
    for (int round = 0; round < 3; round++) {
        size_t asked = 0;
        start = now();
        do {
            for (size_t i = 0; i < got->count; i++) ask(t, i);
            asked += got->count;
        } while (now() - start < t->given->seconds / 2);
        least = fmin(least, (now() - start) / (double)asked);
    }
    return least;
}

void compare(trial *t, const char *name, const answers *got, const answers *wanted, double margin) {
    for (size_t i = 0; i < got->count && i < wanted->count; i++) {
        t->result->compared++;
        if (fabs(got->value[i] - wanted->value[i]) <= margin || t->result->disagreements++)
            continue;
        (void)fprintf(stderr, "%s: at %.17g,%.17g, %s gives %.17g against %.17g\n", t->result->name,
                      t->target[i].x, t->target[i].y, name, got->value[i], wanted->value[i]);
    }
}

bool has_rounds_left(const trial *t, int round, double least) {
    return round == 0 || (round < 3 && least < 10 * t->given->seconds);
}
