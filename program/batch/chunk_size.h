/* How many targets a thread takes at a time.
 *
 * Large chunks are faster: the more targets are sorted into Z-order together, the more of the
 * index each finds in the cache. So chunks are as large as memory allows, and shrink towards the
 * end of the file, so that the threads finish together. The output does not depend on any of this.
 */
#ifndef PROGRAM_CHUNK_SIZE_H
#define PROGRAM_CHUNK_SIZE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    CHUNK_MAX = 1 << 16,
    UNWRITTEN_MAX = 1 << 23 /* bytes of results that a thread holds before it waits to write them */
};

typedef struct chunk_history {
    size_t threads;
    bool watched; /* a progress bar must keep moving */

    size_t targets, bytes; /* of the thread's last chunk and its results; 0 before the first */
    double seconds;
} chunk_history;

/* `taken` targets are the fraction `done` of the file, which is negative if that is not known. */
size_t next_chunk_size(const chunk_history *last, uint64_t taken, double done);

#endif
