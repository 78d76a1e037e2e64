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
    const qv_polygon *seen; /* for view, if results_need_geometry */
    qv_point viewer;        /* with `seen` */
} result;

/* Names the kept columns for the results, where none may have the name of another. */
name_list results_name_kept_columns(const name_list *in_file);

bool results_need_geometry(const options *given);

void results_begin(result_writer *writer);
void results_add(result_writer *writer, const result *row);
void results_end(result_writer *writer);
void results_free(result_writer *writer);

#endif
