/* Arrays from Python, and rings in both directions.
 *
 * Rings travel as two arrays: all their points, and a table with a row for each ring. A row tells
 * where the ring's points end, its kind, and the number of the shape or answer that owns it. */
#ifndef PYTHON_ARRAYS_H
#define PYTHON_ARRAYS_H

#include "handles.h"

/* ---- Arrays ---------------------------------------------------------------------------------- */

typedef enum array_kind {
    ARRAY_OF_DOUBLES,
    ARRAY_OF_INTEGERS, /* of 64 bits */
    ARRAY_OF_BYTES,
    ARRAY_FOR_RESULTS /* doubles, to be written */
} array_kind;

/* A two-dimensional array whose rows follow each other in memory. Python may change its values at
 * any time, but not its size or place. */
typedef struct array {
    Py_buffer buffer;
    void *items;
    size_t rows, width;
} array;

/* `width` is what a row must have, or 0 for any. An array that is all zeros needs no opening before
 * it is closed. */
bool array_open(array *opened, PyObject *object, array_kind kind, size_t width);
void array_close(array *opened);

/* ---- Rings from Python ----------------------------------------------------------------------- */

typedef struct ring_row {
    int64_t end, kind, owner;
} ring_row;

/* A copy of the caller's rings, which nothing can change under the library's feet. */
typedef struct shape_list {
    qv_point *points;
    qv_ring *rings;
    size_t *owners;     /* of each ring */
    size_t *first_ring; /* of each shape, and one more for the end */
    size_t ring_count, shape_count;
} shape_list;

extern const handle_kind SHAPES;

PyObject *core_shapes(PyObject *module, PyObject *args);

/* ---- Rings for Python ------------------------------------------------------------------------ */

/* Start from zeros. Only writer_finish needs the GIL. */
typedef struct ring_writer {
    qv_point *points;
    ring_row *rows;
    size_t point_count, point_capacity, row_count, row_capacity;
    bool failed; /* for lack of memory */
} ring_writer;

/* Room for so many points after the last ring, or NULL. */
qv_point *writer_reserve(ring_writer *writer, size_t count);

/* Makes a ring of the first points of that room. */
void writer_end_ring(ring_writer *writer, size_t count, qv_ring_kind kind, size_t owner);

/* Adds a ring of the plane, in the caller's coordinates; `plan` is NULL if those are the same.
 * A closed ring comes out with its first point repeated. */
void writer_add(ring_writer *writer, const qv_plan *plan, qv_ring ring, size_t owner);

/* Returns the bytes of the points and of the table, and frees the writer. */
PyObject *writer_finish(ring_writer *writer);
void writer_free(ring_writer *writer);

#endif
