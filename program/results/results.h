/* Answers as text, CSV or GeoJSON. A row depends on its own target alone, so threads can write
 * rows apart and have them joined in order. */
#ifndef PROGRAM_RESULTS_H
#define PROGRAM_RESULTS_H

#include "queries/answer.h"
#include "queries/polyline.h"
#include "results/tally.h"

/* One thread's. Set `run`, and zero the rest. */
typedef struct result_writer {
    const scene *run;
    buffer text;
    tally counts; /* of what has been put in `text` */
    polyline line;
} result_writer;

typedef struct result {
    uint64_t number; /* from 1 */
    const char *id;  /* NULL if it goes by its number */
    const target *item;
    const answer *found;
    const qv_polygon *seen; /* for view, if results_need_geometry */
    qv_point viewer;        /* with `seen` */
} result;

bool results_need_geometry(const options *given);

void results_begin(result_writer *writer);
void results_add(result_writer *writer, const result *row);
void results_end(result_writer *writer);
void results_free(result_writer *writer);

#endif
