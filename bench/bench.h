/* The benchmark: one row of figures for each map, written as a table and a plot.
 *
 * Everything runs on one thread. Targets are seeded and uniform in free space. A time is the least
 * of three rounds, and includes point location. A figure that was not taken is NaN. */
#ifndef BENCH_H
#define BENCH_H

#include "families.h"

enum {
    ENGINES_MAX = 8,
    TARGETS = 2000, /* a slow query is timed on the first few of them */
    EXITS = 50,     /* the first targets serve as many sources */
    TOURED = 20,    /* and as a tour's */
    CHECKED = 16    /* the least that are timed, and so compared */
};

typedef struct settings {
    double seconds;       /* of one round */
    double build_seconds; /* after which a build is cancelled */
    double build_bytes;   /* beyond which it is refused memory */
    size_t largest, largest_for_peer;
} settings;

typedef struct figures {
    double build_seconds, query_seconds;
    double peak_bytes; /* with the map's, while it is built and after */
} figures;

typedef struct pair_figures {
    double build_seconds, path_seconds, see_seconds;
} pair_figures;

typedef struct row {
    const char *name;
    size_t vertices;
    double map_seconds, path_seconds, reach_seconds, meet_seconds, view_seconds;
    figures engine[ENGINES_MAX]; /* the source and `see` */
    figures peer;                /* CGAL's structures and one visibility polygon */
    pair_figures pairs[2];       /* a router as it is, and prepared */
    figures crowd;               /* a target, and one walker */
    double exits_seconds, farthest_seconds;
    double camera_seconds, hide_seconds, tour_seconds;
    size_t compared, disagreements;
} row;

int engine_count(void);

/* With NaN for `from`, the source is put in the part that most targets are in. On failure it says
 * why and returns false. */
bool measure(const settings *given, const qv_ring *rings, size_t count, qv_point from, row *result);

void write_tables(FILE *file, const row *rows, size_t count);

/* The first rows are the families, each at `sizes` sizes in turn. */
void write_plot(FILE *file, const row *rows, size_t sizes);

#endif
