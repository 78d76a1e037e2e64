#include "rows.h"

#include "builds.h"
#include "plans.h"
#include "queries.h"

enum {
    ROWS_FETCHED_AHEAD = 4, /* far enough for memory to answer while the queries between run */
    ROWS_BETWEEN_CLOCKS = 8 /* reading the clock takes a tenth as long as the fastest query */
};

/* `subject` is what all the questions share: a list of shapes or of watchers, or None. */
static bool start_asking(asker *by, const char *name, PyObject *subject, int is_tracing) {
    by->query = find_query(by->index.kind, name);
    if (!by->query) {
        PyErr_Format(PyExc_ValueError, "this index has no query '%s'", name);
        return false;
    }

    by->shapes = handle_peek(&SHAPES, subject);
    by->watchers = handle_peek(&TARGETS, subject);
    by->is_tracing = is_tracing;
    by->work = scene_borrow_workspace(by->index.scene);
    return by->work != NULL;
}

/* Returns the traced rings, or None. */
static PyObject *finish_asking(asker *by, qv_status status, size_t row) {
    scene_return_workspace(by->index.scene, by->work);
    writer_free(&by->scratch);
    if (status == QV_OK) return by->is_tracing ? writer_finish(&by->traced) : Py_NewRef(Py_None);

    writer_free(&by->traced);
    return raise_for_row(status, by->fault ? by->fault : qv_status_name(status), row);
}

/* ---- One question ---------------------------------------------------------------------------- */

PyObject *core_ask(PyObject *Py_UNUSED(module), PyObject *args) {
    asker by = {0};
    question asked = {0};
    const char *name;
    PyObject *given_sensor, *subject;
    int is_tracing;
    if (!PyArg_ParseTuple(args, "O&s(dd)(dd)OOp", index_from, &by.index, &name, &asked.from.x,
                          &asked.from.y, &asked.to.x, &asked.to.y, &given_sensor, &subject,
                          &is_tracing))
        return NULL;

    double sensor[SENSOR_WIDTH];
    if (given_sensor != Py_None) {
        if (!PyArg_ParseTuple(given_sensor, "ddddd", &sensor[0], &sensor[1], &sensor[2], &sensor[3],
                              &sensor[4]))
            return NULL;
        asked.sensor = sensor;
    }
    if (!start_asking(&by, name, subject, is_tracing)) return NULL;

    double answer[ANSWER_WIDTH];
    PyThreadState *thread = PyEval_SaveThread();
    qv_status status = answer_question(&by, &asked, answer);
    PyEval_RestoreThread(thread);

    PyObject *traced = finish_asking(&by, status, QV_NO_INDEX);
    return traced ? Py_BuildValue("NN", tuple_of_answer(answer), traced) : NULL;
}

/* ---- A batch --------------------------------------------------------------------------------- */

/* A column of questions has a row for each answer, or one for all, or none if it is not used. */
typedef struct batch {
    array from, to, sensors, shapes;
    array order;   /* of the rows, if it is not their own */
    array answers; /* a row takes as many of an answer's numbers as fit */
} batch;

static bool open_column(array *column, PyObject *given, array_kind kind, size_t width,
                        size_t rows) {
    if (given == Py_None) return true;
    if (!array_open(column, given, kind, width)) return false;
    if (column->rows == rows || column->rows == 1) return true;

    PyErr_SetString(PyExc_ValueError, "the columns of a batch differ in length");
    return false;
}

static bool open_batch(batch *opened, PyObject *columns, PyObject *order, PyObject *answers) {
    PyObject *from, *to, *sensors, *shapes;
    if (!PyArg_ParseTuple(columns, "OOOO", &from, &to, &sensors, &shapes) ||
        !array_open(&opened->answers, answers, ARRAY_FOR_RESULTS, 0))
        return false;

    size_t rows = opened->answers.rows;
    return open_column(&opened->from, from, ARRAY_OF_DOUBLES, 2, rows) &&
           open_column(&opened->to, to, ARRAY_OF_DOUBLES, 2, rows) &&
           open_column(&opened->sensors, sensors, ARRAY_OF_DOUBLES, SENSOR_WIDTH, rows) &&
           open_column(&opened->shapes, shapes, ARRAY_OF_INTEGERS, 1, rows) &&
           open_column(&opened->order, order, ARRAY_OF_INTEGERS, 1, rows);
}

static void close_batch(batch *opened) {
    array_close(&opened->from);
    array_close(&opened->to);
    array_close(&opened->sensors);
    array_close(&opened->shapes);
    array_close(&opened->order);
    array_close(&opened->answers);
}

/* NULL if the column is not used. Doubles and integers have the same size. */
static const void *cell_of(const array *column, size_t row) {
    if (column->rows == 0) return NULL;
    return (const double *)column->items + (column->rows == 1 ? 0 : row * column->width);
}

static qv_status answer_row(asker *by, const batch *rows, size_t row) {
    const qv_point nowhere = {NAN, NAN};
    const qv_point *from = cell_of(&rows->from, row), *to = cell_of(&rows->to, row);
    const int64_t *shape = cell_of(&rows->shapes, row);
    question asked = {from ? *from : nowhere, to ? *to : nowhere, cell_of(&rows->sensors, row),
                      shape ? (size_t)*shape : 0, row};

    double answer[ANSWER_WIDTH];
    qv_status status = answer_question(by, &asked, answer);
    double *kept = (double *)rows->answers.items + row * rows->answers.width;
    for (size_t i = 0; i < rows->answers.width && i < ANSWER_WIDTH; i++) kept[i] = answer[i];
    return status;
}

static size_t row_in_turn(const batch *rows, size_t turn) {
    const int64_t *chosen = cell_of(&rows->order, turn);
    return chosen ? (size_t)*chosen : turn;
}

/* Sorted rows lie all over memory. */
static void fetch_ahead(const batch *rows, size_t turn) {
#if defined(__GNUC__)
    size_t row = row_in_turn(rows, turn);
    if (row >= rows->answers.rows) return;
    __builtin_prefetch(cell_of(&rows->from, row));
    __builtin_prefetch(cell_of(&rows->to, row));
    __builtin_prefetch(cell_of(&rows->answers, row), 1);
#endif
}

/* Answers rows until the time is up, so that the caller can look for Ctrl-C. Returns the first
 * turn that is left, and the traced rings. */
static PyObject *answer_rows(asker *by, const batch *rows, size_t turn, size_t end,
                             double seconds) {
    PyThreadState *thread = PyEval_SaveThread();
    double started = seconds_now();
    qv_status status = QV_OK;
    size_t row = 0;
    for (size_t done = 1; turn < end && status == QV_OK; done++) {
        if (turn + ROWS_FETCHED_AHEAD < end) fetch_ahead(rows, turn + ROWS_FETCHED_AHEAD);
        row = row_in_turn(rows, turn++);
        status = row < rows->answers.rows ? answer_row(by, rows, row) : QV_BAD_ARGUMENT;

        bool is_due = done < ROWS_BETWEEN_CLOCKS || done % ROWS_BETWEEN_CLOCKS == 0;
        if (is_due && fabs(seconds_now() - started) > seconds) break;
    }
    PyEval_RestoreThread(thread);

    PyObject *traced = finish_asking(by, status, row);
    return traced ? Py_BuildValue("nN", (Py_ssize_t)turn, traced) : NULL;
}

PyObject *core_ask_rows(PyObject *Py_UNUSED(module), PyObject *args) {
    asker by = {0};
    const char *name;
    PyObject *columns, *subject, *order, *answers;
    int is_tracing;
    Py_ssize_t begin, end;
    double seconds;
    if (!PyArg_ParseTuple(args, "O&sO!OpOOnnd", index_from, &by.index, &name, &PyTuple_Type,
                          &columns, &subject, &is_tracing, &order, &answers, &begin, &end,
                          &seconds))
        return NULL;

    batch rows = {0};
    PyObject *outcome = NULL;
    if (open_batch(&rows, columns, order, answers)) {
        if (begin < 0 || end < begin || (size_t)end > rows.answers.rows)
            PyErr_SetString(PyExc_IndexError, "those rows are not in the batch");
        else if (start_asking(&by, name, subject, is_tracing))
            outcome = answer_rows(&by, &rows, (size_t)begin, (size_t)end, seconds);
    }
    close_batch(&rows);
    return outcome;
}

/* ---- Steps along a walk ---------------------------------------------------------------------- */

static PyObject *take_steps(const scene *on, const qv_ring *walk, const array *distances,
                            const array *places) {
    if (places->rows != distances->rows)
        return PyErr_Format(PyExc_ValueError, "each distance needs one place");

    for (size_t i = 0; i < places->rows; i++) {
        qv_point at;
        double distance = ((const double *)distances->items)[i];
        qv_status status = qv_walk_step(on->walk, walk->points, walk->count, distance, &at);
        if (status != QV_OK) return raise_status(status, "this is not a walk of this map", NULL);
        if (PyErr_CheckSignals() < 0) return NULL;
        ((qv_point *)places->items)[i] = plan_unproject(on->plan, at);
    }
    return Py_NewRef(Py_None);
}

PyObject *core_step(PyObject *Py_UNUSED(module), PyObject *args) {
    scene_index on;
    PyObject *given_walk, *given_distances, *given_places, *outcome = NULL;
    if (!PyArg_ParseTuple(args, "O&OOO", index_from, &on, &given_walk, &given_distances,
                          &given_places))
        return NULL;
    const shape_list *walk = handle_open(&SHAPES, given_walk);
    if (!walk) return NULL;
    if (walk->ring_count != 1) return PyErr_Format(PyExc_ValueError, "a walk is a single line");

    array distances = {0}, places = {0};
    if (array_open(&distances, given_distances, ARRAY_OF_DOUBLES, 1) &&
        array_open(&places, given_places, ARRAY_FOR_RESULTS, 2))
        outcome = take_steps(on.scene, walk->rings, &distances, &places);
    array_close(&distances);
    array_close(&places);
    return outcome;
}
