/* Many targets on many threads, in bounded memory.
 *
 * Each thread takes a chunk of the file and its number, then parses, answers and formats the chunk
 * by itself; the results are written in the order of the chunks. Nothing in the output depends on
 * where chunks end, not even a fault: the rows before it are written, and none after. */
#ifndef PROGRAM_BATCH_H
#define PROGRAM_BATCH_H

#include "base/output.h"
#include "scene/scene.h"
#include "targets/targets.h"

/* Writes a row for each target. Copies of the first `keep` targets are added to `kept`. */
bool batch_run(scene *run, target_reader *reader, output *out, target_list *kept, size_t keep);

#endif
