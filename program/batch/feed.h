/* Where a batch gets its rows: a file, or for --each every source with every target.
 *
 * As with a file, one thread at a time takes rows, which is cheap, and then fills its own list. */
#ifndef PROGRAM_FEED_H
#define PROGRAM_FEED_H

#include "scene/scene.h"

/* Set `reader`, or else `run` and `targets`, and zero the rest. */
typedef struct row_feed {
    target_reader *reader;
    const scene *run;
    const target_list *targets;
    uint64_t taken;
} row_feed;

/* Takes up to `most` rows. False once there is nothing left to give. */
bool feed_take(row_feed *feed, target_list *list, size_t most);
void feed_fill(const row_feed *feed, target_list *list);

/* The fraction of the rows that has been taken, or -1 if that is not known. */
double feed_progress(const row_feed *feed);

#endif
