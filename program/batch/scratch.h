/* One block for the arrays that a thread fills anew for each chunk.
 *
 * Quick queries take no longer than faulting in the memory for their answers, so a block of some
 * size is laid on large pages where the system has them. */
#ifndef PROGRAM_SCRATCH_H
#define PROGRAM_SCRATCH_H

#include <stddef.h>

/* A zeroed block is empty. */
typedef struct scratch {
    void *bytes;
    size_t capacity;
} scratch;

/* Returns room for `size` bytes. What the block held may be lost. */
void *scratch_reserve(scratch *block, size_t size);
void scratch_free(scratch *block);

#endif
