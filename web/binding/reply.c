/* The state of an instance, and the reply. */
#include "binding.h"

#include <stdlib.h>
#include <string.h>

/* In doubles. A reply that names a new object always fits, so that the object cannot be lost. */
#define FIRST_CAPACITY 1024

qv_workspace *web_work;
qv_error web_error;

static struct {
    double *numbers;
    size_t count, capacity;
    bool is_cut_short;
} reply;

bool WEB_IMPORT(progress)(void *context, const char *stage, double done);

qv_options web_options(const qv_map *sight) {
    qv_options options = QV_OPTIONS_INIT;
    options.sight = sight;
    options.progress = progress;
    return options;
}

/* ---- Writing ---- */

static double *extend_reply(size_t count) {
    if (count > reply.capacity - reply.count) {
        uint64_t capacity = 2 * ((uint64_t)reply.count + count);
        double *numbers = capacity <= SIZE_MAX / sizeof(double)
                              ? realloc(reply.numbers, (size_t)capacity * sizeof(double))
                              : NULL;
        if (!numbers) {
            reply.is_cut_short = true;
            return NULL;
        }
        reply.numbers = numbers;
        reply.capacity = (size_t)capacity;
    }

    reply.count += count;
    return reply.numbers + reply.count - count;
}

void reply_number(double number) {
    double *room = extend_reply(1);
    if (room) *room = number;
}

void reply_point(qv_point point) {
    reply_number(point.x);
    reply_number(point.y);
}

void reply_index(size_t index) {
    reply_number(index == QV_NO_INDEX ? -1 : (double)index);
}

void reply_address(const void *address) {
    reply_number((double)(uintptr_t)address);
}

qv_point *reply_room_for_points(size_t count) {
    reply_index(count);
    return (qv_point *)extend_reply(2 * count);
}

void reply_points(const qv_point *points, size_t count) {
    qv_point *room = reply_room_for_points(count);
    if (room && count > 0) memcpy(room, points, count * sizeof *points);
}

bool reply_item(bool has_item) {
    reply_number(has_item);
    return has_item;
}

qv_status reply_built(qv_status status, const void *object) {
    reply_address(object);
    return status;
}

/* ---- For src/core.ts ---- */

qv_status WEB_EXPORT(web_start)(void) {
    return extend_reply(FIRST_CAPACITY) ? qv_workspace_create(NULL, &web_work) : QV_NO_MEMORY;
}

/* Comes before each call. */
void WEB_EXPORT(web_clear)(void) {
    reply.count = 0;
    reply.is_cut_short = false;
    web_error.status = QV_OK;
}

/* NULL if there was no memory for it. */
const double *WEB_EXPORT(web_reply)(void) {
    return reply.is_cut_short ? NULL : reply.numbers;
}

/* Replaces the reply with the last call's error. Returns its message, or NULL if it left none. */
const char *WEB_EXPORT(web_last_error)(void) {
    if (web_error.status == QV_OK) return NULL;

    const qv_error error = web_error;
    web_clear();
    reply_index(error.ring);
    reply_index(error.vertex);
    reply_point(error.where);
    return web_error.message;
}
