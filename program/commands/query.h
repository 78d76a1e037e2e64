/* What the commands that write rows share. Each of the first two fills `drawn` with the targets
 * that a picture is to show. */
#ifndef PROGRAM_QUERY_H
#define PROGRAM_QUERY_H

#include "commands/commands.h"
#include "results/results.h"

outcome answer_one(scene *run, output *out, target_list *drawn);  /* one_target.c */
outcome answer_many(scene *run, output *out, target_list *drawn); /* many_targets.c */

/* The notes that come before any results. */
void note_how_to_read_results(const scene *run);

/* Writes what the writer holds, and empties it. */
bool flush_results(result_writer *writer, output *out);

#endif
