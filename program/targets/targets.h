/* Targets, a list at a time, from a table, from GeoJSON or from the command line.
 *
 * Reading has two steps. Taking rows from the file is cheap and is done by one thread at a time;
 * parsing and projecting them is the real work, and each thread does that for its own list. */
#ifndef PROGRAM_TARGETS_H
#define PROGRAM_TARGETS_H

#include "base/buffer.h"
#include "base/plane.h"

#include <quickvis_formats.h>

#define NO_ID SIZE_MAX

enum {
    TABLE_ROW_MAX = 100000000 /* bytes */
};

typedef struct target {
    qv_point at;    /* in the map's plane; a shape's first point; NaN if it has no place there */
    qv_point given; /* as the user wrote it; NaN for a shape */
    size_t id;      /* where its text starts in the list's ids, or NO_ID */
    size_t first_ring, ring_count; /* a plain point has no rings */
} target;

typedef struct taken_row {
    size_t length, line;
} taken_row;

/* A zeroed list is empty. Its memory is used again when it is filled again. */
typedef struct target_list {
    uint64_t first_number; /* the default id of its first target */
    target *items;
    size_t count, capacity;
    buffer ids;
    qv_ring *rings;
    size_t ring_count, ring_capacity;
    qv_point *points;
    size_t point_count, point_capacity;
    fault stop; /* why there is no target after these, if the file is at fault */

    buffer unparsed; /* rows between the two steps */
    taken_row *rows;
    size_t row_count, row_capacity;
    qv_shape *shape;
} target_list;

/* The target's id as given, or NULL if it goes by its number. */
static inline const char *target_id(const target_list *list, size_t index) {
    return list->items[index].id == NO_ID ? NULL : list->ids.bytes + list->items[index].id;
}

/* Appends copies of the first targets of `from`, until `to` holds `most`. */
void target_list_keep(target_list *to, const target_list *from, size_t most);

/* Widens a box to hold the targets. */
void target_list_bound(const target_list *list, box *around);
void target_list_free(target_list *list);

/* Adds one target, written as X,Y or, if `shapes` are wanted, as WKT. */
bool target_list_parse_one(target_list *list, const qv_plan *plan, bool shapes, const char *option,
                           const char *text);

typedef struct target_reader target_reader;

/* "-" is standard input. With `twice`, a pipe is copied to a temporary file. NULL on failure. */
target_reader *targets_open(const char *path, const qv_plan *plan, bool shapes, bool twice);
bool targets_rewind(target_reader *reader);
void targets_close(target_reader *reader);

/* Replaces the list's targets with up to `most` more. False once there is nothing left to give. */
bool targets_take(target_reader *reader, target_list *list, size_t most);
void targets_parse(const target_reader *reader, target_list *list);

/* The fraction of the file that has been taken, or -1 if its size is not known. */
double targets_progress(const target_reader *reader);

/* ---- For the reader -------------------------------------------------------------------------- */

void target_list_clear(target_list *list);

/* These append a target without an id. A point is projected here, and rings have been already. */
bool target_list_add_point(target_list *list, const qv_plan *plan, qv_point given, fault *why);
bool target_list_add_rings(target_list *list, const qv_plan *plan, bool shapes,
                           const qv_ring *rings, size_t count, fault *why);
bool target_list_add_wkt(target_list *list, const qv_plan *plan, bool shapes, const char *text,
                         size_t length, fault *why);

/* Points the rings at their points, which move while the list grows. */
void target_list_finish(target_list *list);

#endif
