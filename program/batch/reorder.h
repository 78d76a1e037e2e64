/* A reorder buffer: threads finish chunks in any order, and their output leaves in the file's.
 *
 * Chunks are numbered from 0. Only the thread with the chunk that is due may write. A thread that
 * is early need not wait: the buffer holds its output, and hands that to the thread that writes the
 * chunk before it. */
#ifndef PROGRAM_REORDER_H
#define PROGRAM_REORDER_H

#include "base/buffer.h"
#include "results/tally.h"

#include <pthread.h>

typedef struct chunk_output {
    uint64_t sequence;
    buffer text;
    tally counts;
    double done; /* the fraction of the file that ends with this chunk, or negative */
} chunk_output;

typedef struct reorder_buffer {
    pthread_mutex_t lock;
    pthread_cond_t advanced;
    uint64_t due;
    chunk_output *held;
    size_t held_count, held_capacity;
    size_t room; /* for more output, in bytes */
} reorder_buffer;

#define REORDER_BUFFER_INIT(bytes)                                                                 \
    {.lock = PTHREAD_MUTEX_INITIALIZER, .advanced = PTHREAD_COND_INITIALIZER, .room = (bytes)}

/* Returns once the chunk is due. It stays so until reorder_advance. */
void reorder_wait(reorder_buffer *order, uint64_t sequence);

/* Takes over the output and its text, unless it is due already or there is no room. */
bool reorder_hold(reorder_buffer *order, const chunk_output *early);

/* Makes the next chunk due. If its output is held, it is the caller's to write, as `*next`. */
bool reorder_advance(reorder_buffer *order, chunk_output *next);

void reorder_free(reorder_buffer *order);

#endif
