/* Many targets on many threads, in bounded memory.
 *
 * Each thread takes a chunk of the file and its number, then parses, answers and formats the chunk
 * by itself; the results are written in the order of the chunks. Nothing in the output depends on
 * where chunks end, not even a fault: the rows before it are written, and none after. */
#ifndef PROGRAM_BATCH_H
#define PROGRAM_BATCH_H

#include "base/output.h"
#include "batch/feed.h"
#include "results/tally.h"

typedef struct batch_job {
    scene *run;
    row_feed feed;
    const name_list *kept_names;
    output *out;
    tally *counts;      /* is added to */
    target_list *drawn; /* gets copies of the first targets, for a picture */
    size_t drawn_max;
} batch_job;

/* Writes a row for each target. */
bool batch_run(batch_job job);

#endif
