/* The C side of the JavaScript package.
 *
 * WebAssembly passes only numbers. So JavaScript writes points, rings and sensors into the module's
 * memory, and calls a web_ function, which returns a status. Whatever else that has to say is in
 * the reply: a flat list of doubles, which src/core.ts reads back in the same order. No other
 * struct's layout is known outside C.
 *
 * An instance of the module has one thread, and so one workspace, one error and one reply. */
#ifndef WEB_BINDING_H
#define WEB_BINDING_H

#include "quickvis.h"

#ifdef __wasm__
#define WEB_EXPORT(name) __attribute__((export_name(#name))) name
#define WEB_IMPORT(name) __attribute__((import_module("host"), import_name(#name))) name

_Static_assert(sizeof(qv_point) == 2 * sizeof(double), "src/input.ts writes points");
_Static_assert(sizeof(qv_ring) == 3 * sizeof(uint32_t), "src/input.ts writes rings");
_Static_assert(sizeof(qv_sensor) == 5 * sizeof(double), "src/input.ts writes sensors");
#else /* for tools that read this file as native code */
#define WEB_EXPORT(name) name
#define WEB_IMPORT(name) name
#endif

extern qv_workspace *web_work;
extern qv_error web_error;

/* Options that report progress to JavaScript. */
qv_options web_options(const qv_map *sight);

void reply_number(double number);
void reply_point(qv_point point);

/* QV_NO_INDEX becomes -1. */
void reply_index(size_t index);

void reply_address(const void *address);

/* Their count, and then the points. */
void reply_points(const qv_point *points, size_t count);

/* Adds a count and room for so many points, to be filled at once. NULL if there is no memory. */
qv_point *reply_room_for_points(size_t count);

/* In a list, each item comes after a 1, and a 0 ends it. Returns `has_item`. */
bool reply_item(bool has_item);

/* Replies with what a build made, and passes its status on. */
qv_status reply_built(qv_status status, const void *object);

#endif
