/* Answers as text, CSV or GeoJSON. A row depends on its own target alone, so threads can write
 * rows apart and have them joined in order. */
#ifndef PROGRAM_RESULTS_H
#define PROGRAM_RESULTS_H

#include "base/names.h"
#include "queries/answer.h"
#include "queries/polyline.h"
#include "results/tally.h"

/* One thread's. Set `run` and `kept_names`, and zero the rest. */
typedef struct result_writer {
    const scene *run;
    const name_list *kept_names;
    buffer text;
    tally counts;          /* of what has been put in `text` */
    polyline line, output; /* scratch: in the plane, and in the user's coordinates */
} result_writer;

typedef struct result {
    const target_list *list;
    size_t index;
    const answer *found;
    uint64_t position;           /* among the rows, from 1 */
    qv_point start, start_given; /* where the walk starts, if that is a point of the user's */

    double heading; /* of a tour's stop; NaN if it has none */

    /* Where the row is ok, and results_need_geometry or has measures: */
    const polyline *walk;
    const qv_polygon *seen; /* for view */
    qv_point viewer;        /* with `seen` */
} result;

/* The row of a target, as yet without its geometry. */
result result_of(const scene *run, const target_list *list, size_t index, const answer *found);

/* A point of the plane in the user's coordinates. Through a projection and back, the target or the
 * source would differ from itself in its last digits. */
qv_point result_point(const scene *run, const result *row, qv_point point);

/* Names the kept columns for the results, where none may have the name of another. */
name_list results_name_kept_columns(const options *given, const name_list *in_file);

bool results_need_geometry(const options *given);

void results_begin(result_writer *writer);
void results_add(result_writer *writer, const result *row);
void results_end(result_writer *writer);
void results_free(result_writer *writer);

#endif
