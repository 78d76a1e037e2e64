/* One block for the arrays that a thread fills anew for each chunk.
 *
 * Quick queries take no longer than faulting in the memory for their answers, so a block of some
 * size is laid on large pages where the system has them. */
#ifndef PROGRAM_SLAB_H
#define PROGRAM_SLAB_H

#include <stddef.h>

/* A zeroed slab is empty. */
typedef struct slab {
    void *bytes;
    size_t capacity;
} slab;

/* Returns room for `size` bytes. What the slab held may be lost. */
void *slab_take(slab *block, size_t size);
void slab_free(slab *block);

#endif
