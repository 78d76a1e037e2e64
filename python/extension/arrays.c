#include "arrays.h"

#include "plans.h"

/* ---- Arrays ---------------------------------------------------------------------------------- */

static bool holds(const Py_buffer *buffer, array_kind kind) {
    /* The letters are those of Python's struct module. */
    const char *letters = kind == ARRAY_OF_BYTES ? "B?" : kind == ARRAY_OF_INTEGERS ? "lq" : "d";
    size_t item_size = kind == ARRAY_OF_BYTES ? 1 : 8;
    return buffer->format && strlen(buffer->format) == 1 && strchr(letters, buffer->format[0]) &&
           (size_t)buffer->itemsize == item_size &&
           (buffer->len == 0 || (uintptr_t)buffer->buf % item_size == 0);
}

bool array_open(array *opened, PyObject *object, array_kind kind, size_t width) {
    *opened = (array){0};
    Py_buffer *buffer = &opened->buffer;
    int access = kind == ARRAY_FOR_RESULTS ? PyBUF_WRITABLE : 0;
    if (PyObject_GetBuffer(object, buffer, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT | access) < 0)
        return false;

    if (buffer->ndim != 2 || !holds(buffer, kind) || (width && (size_t)buffer->shape[1] != width)) {
        array_close(opened);
        PyErr_SetString(PyExc_TypeError, "an array has the wrong type, shape or alignment");
        return false;
    }

    opened->items = buffer->buf;
    opened->rows = (size_t)buffer->shape[0];
    opened->width = (size_t)buffer->shape[1];
    return true;
}

void array_close(array *opened) {
    if (opened->buffer.obj) PyBuffer_Release(&opened->buffer);
}

/* ---- Rings from Python ----------------------------------------------------------------------- */

static void destroy_shapes(void *object) {
    shape_list *list = object;
    free(list->points);
    free(list->rings);
    free(list->owners);
    free(list->first_ring);
    free(list);
}

const handle_kind SHAPES = {"quickvis list of shapes", destroy_shapes};

static bool read_ring_table(shape_list *list, const ring_row *rows, size_t point_count) {
    size_t begin = 0, shapes_begun = 0;
    for (size_t r = 0; r < list->ring_count; r++) {
        ring_row row = rows[r];
        size_t end = (size_t)row.end, owner = (size_t)row.owner;
        if (end < begin || end > point_count || (uint64_t)row.kind > QV_RING_WALL ||
            owner >= list->shape_count || owner + 1 < shapes_begun) {
            PyErr_SetString(PyExc_ValueError, "the table of rings does not fit their points");
            return false;
        }

        list->rings[r] = (qv_ring){list->points + begin, end - begin, (qv_ring_kind)row.kind};
        list->owners[r] = owner;
        begin = end;
        while (shapes_begun <= owner) list->first_ring[shapes_begun++] = r;
    }

    while (shapes_begun <= list->shape_count) list->first_ring[shapes_begun++] = list->ring_count;
    return true;
}

static PyObject *copy_shapes(const array *points, const array *table, size_t shape_count) {
    shape_list *list = malloc(sizeof *list);
    if (!list) return PyErr_NoMemory();
    *list = (shape_list){.points = calloc(points->rows + 1, sizeof(qv_point)),
                         .rings = calloc(table->rows + 1, sizeof(qv_ring)),
                         .owners = calloc(table->rows + 1, sizeof(size_t)),
                         .first_ring = calloc(shape_count + 1, sizeof(size_t)),
                         .ring_count = table->rows,
                         .shape_count = shape_count};

    if (!list->points || !list->rings || !list->owners || !list->first_ring) {
        PyErr_NoMemory();
    } else if (read_ring_table(list, table->items, points->rows)) {
        if (points->rows) memcpy(list->points, points->items, points->rows * sizeof(qv_point));
        return handle_create(&SHAPES, list, NULL);
    }
    destroy_shapes(list);
    return NULL;
}

PyObject *core_shapes(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *given_points, *given_table, *handle = NULL;
    Py_ssize_t count;
    if (!PyArg_ParseTuple(args, "OOn", &given_points, &given_table, &count)) return NULL;
    if (count < 0) return PyErr_Format(PyExc_ValueError, "there cannot be %zd shapes", count);

    array points = {0}, table = {0};
    if (array_open(&points, given_points, ARRAY_OF_DOUBLES, 2) &&
        array_open(&table, given_table, ARRAY_OF_INTEGERS, 3))
        handle = copy_shapes(&points, &table, (size_t)count);
    array_close(&points);
    array_close(&table);
    return handle;
}

/* ---- Rings for Python ------------------------------------------------------------------------ */

/* Returns the block, which may have moved, and may be too small if the writer has failed. */
static void *grow(ring_writer *writer, void *block, size_t *capacity, size_t wanted, size_t size) {
    if (wanted <= *capacity) return block;

    void *larger = wanted <= PY_SSIZE_T_MAX / 2 / size ? realloc(block, 2 * wanted * size) : NULL;
    if (!larger) {
        writer->failed = true;
        return block;
    }
    *capacity = 2 * wanted;
    return larger;
}

qv_point *writer_reserve(ring_writer *writer, size_t count) {
    writer->points = grow(writer, writer->points, &writer->point_capacity,
                          writer->point_count + count + 1, sizeof(qv_point));
    return writer->failed ? NULL : writer->points + writer->point_count;
}

void writer_end_ring(ring_writer *writer, size_t count, qv_ring_kind kind, size_t owner) {
    writer->rows =
        grow(writer, writer->rows, &writer->row_capacity, writer->row_count + 1, sizeof(ring_row));
    if (writer->failed) return;

    writer->point_count += count;
    writer->rows[writer->row_count++] =
        (ring_row){(int64_t)writer->point_count, kind, (int64_t)owner};
}

/* In longitude and latitude a line gains points, so it is rewritten after its copy in the plane,
 * and then moved over that. Returns its new count. */
static size_t unproject_in_place(ring_writer *writer, const qv_plan *plan, size_t count) {
    size_t capacity = 2 * count; /* enough for most, and then one pass does */
    for (;;) {
        qv_point *line = writer_reserve(writer, count + capacity);
        if (!line) return 0;

        size_t needed = plan_unproject_line(plan, line, count, line + count, capacity);
        if (needed <= capacity) {
            memmove(line, line + count, needed * sizeof *line);
            return needed;
        }
        capacity = needed;
    }
}

void writer_add(ring_writer *writer, const qv_plan *plan, qv_ring ring, size_t owner) {
    qv_point *room = ring.count ? writer_reserve(writer, ring.count + 1) : NULL;
    if (!room) return;

    size_t count = ring.count;
    memcpy(room, ring.points, count * sizeof *room);
    if (ring.kind != QV_RING_WALL && !same_point(room[0], room[count - 1])) room[count++] = room[0];
    if (plan) count = unproject_in_place(writer, plan, count);
    writer_end_ring(writer, count, ring.kind, owner);
}

PyObject *writer_finish(ring_writer *writer) {
    const char *points = writer->points ? (const char *)writer->points : "";
    const char *rows = writer->rows ? (const char *)writer->rows : "";
    PyObject *written =
        writer->failed
            ? PyErr_NoMemory()
            : Py_BuildValue("y#y#", points, (Py_ssize_t)(writer->point_count * sizeof(qv_point)),
                            rows, (Py_ssize_t)(writer->row_count * sizeof(ring_row)));
    writer_free(writer);
    return written;
}

void writer_free(ring_writer *writer) {
    free(writer->points);
    free(writer->rows);
    *writer = (ring_writer){0};
}
