#include "queries/turns.h"

#include <stdlib.h>

static size_t size_of(const parcel *one) {
    return sizeof *one + one->text.capacity;
}

void turns_wait(turns *order, uint64_t ticket) {
    pthread_mutex_lock(&order->lock);
    while (order->current != ticket) pthread_cond_wait(&order->passed, &order->lock);
    pthread_mutex_unlock(&order->lock);
}

bool turns_leave(turns *order, const parcel *early) {
    pthread_mutex_lock(&order->lock);
    bool taken = order->current != early->ticket && size_of(early) <= order->room;
    if (taken) {
        order->left =
            reserve(order->left, &order->left_capacity, order->left_count + 1, sizeof(parcel));
        order->left[order->left_count++] = *early;
        order->room -= size_of(early);
    }
    pthread_mutex_unlock(&order->lock);
    return taken;
}

bool turns_pass(turns *order, parcel *next) {
    pthread_mutex_lock(&order->lock);
    order->current++;
    size_t i = 0;
    while (i < order->left_count && order->left[i].ticket != order->current) i++;
    bool found = i < order->left_count;
    if (found) {
        *next = order->left[i];
        order->left[i] = order->left[--order->left_count];
        order->room += size_of(next);
    } else {
        pthread_cond_broadcast(&order->passed);
    }
    pthread_mutex_unlock(&order->lock);
    return found;
}

void turns_free(turns *order) {
    free(order->left);
}
