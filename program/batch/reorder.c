#include "batch/reorder.h"

#include <stdlib.h>

static size_t size_of(const chunk_output *one) {
    return sizeof *one + one->text.capacity;
}

void reorder_wait(reorder_buffer *order, uint64_t sequence) {
    pthread_mutex_lock(&order->lock);
    while (order->due != sequence) pthread_cond_wait(&order->advanced, &order->lock);
    pthread_mutex_unlock(&order->lock);
}

bool reorder_hold(reorder_buffer *order, const chunk_output *early) {
    pthread_mutex_lock(&order->lock);
    bool taken = order->due != early->sequence && size_of(early) <= order->room;
    if (taken) {
        order->held = reserve(order->held, &order->held_capacity, order->held_count + 1,
                              sizeof(chunk_output));
        order->held[order->held_count++] = *early;
        order->room -= size_of(early);
    }
    pthread_mutex_unlock(&order->lock);
    return taken;
}

bool reorder_advance(reorder_buffer *order, chunk_output *next) {
    pthread_mutex_lock(&order->lock);
    order->due++;

    size_t i = 0;
    while (i < order->held_count && order->held[i].sequence != order->due) i++;
    bool found = i < order->held_count;
    if (found) {
        *next = order->held[i];
        order->held[i] = order->held[--order->held_count];
        order->room += size_of(next);
    } else {
        pthread_cond_broadcast(&order->advanced);
    }
    pthread_mutex_unlock(&order->lock);
    return found;
}

void reorder_free(reorder_buffer *order) {
    free(order->held);
}
