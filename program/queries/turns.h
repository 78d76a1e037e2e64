/* Puts the results of chunks back in the file's order.
 *
 * Turns go by ticket, from 0. A thread that is early need not wait: it can leave its parcel, and
 * whoever ends the turn before it is handed the parcel along with that turn. */
#ifndef PROGRAM_TURNS_H
#define PROGRAM_TURNS_H

#include "base/buffer.h"

#include <pthread.h>

/* The results of one chunk. */
typedef struct parcel {
    uint64_t ticket;
    buffer text;
    size_t targets, snapped;
    double done; /* the fraction of the file that ends with this chunk, or negative */
} parcel;

typedef struct turns {
    pthread_mutex_t lock;
    pthread_cond_t passed;
    uint64_t current;
    parcel *left;
    size_t left_count, left_capacity;
    size_t room; /* for more parcels, in bytes */
} turns;

#define TURNS_WITH_ROOM(bytes)                                                                     \
    { .lock = PTHREAD_MUTEX_INITIALIZER, .passed = PTHREAD_COND_INITIALIZER, .room = (bytes) }

/* The turn then lasts until turns_pass. */
void turns_wait(turns *order, uint64_t ticket);

/* Takes over the parcel and its text, unless its turn has come or there is no room. */
bool turns_leave(turns *order, const parcel *early);

/* Ends a turn. If the next one's parcel was left, that turn and `*next` are now the caller's. */
bool turns_pass(turns *order, parcel *next);

void turns_free(turns *order);

#endif
