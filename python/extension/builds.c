#include "builds.h"

#include <time.h>

/* Soon enough for a person, and seldom enough that waiting for the GIL, which takes 5 ms when
 * another thread is busy, costs little. */
static const double SECONDS_BETWEEN_REPORTS = 0.05;

double seconds_now(void) {
    struct timespec now = {0};
    (void)timespec_get(&now, TIME_UTC);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Needs the GIL. Returns whether to go on. */
static bool tell_listener(const build *running, const char *stage, double done) {
    if (PyErr_CheckSignals() < 0) return false;
    if (running->listener == Py_None) return true;

    PyObject *reply = PyObject_CallFunction(running->listener, "sd", stage, done);
    bool go_on = reply && reply != Py_False;
    Py_XDECREF(reply);
    return go_on;
}

static bool report_progress(void *context, const char *stage, double done) {
    build *running = context;
    if (running->is_cancelled) return false;

    double now = seconds_now();
    bool is_news = running->listener != Py_None && stage != running->stage;
    if (!is_news && fabs(now - running->reported_at) < SECONDS_BETWEEN_REPORTS) return true;
    running->stage = stage;
    running->reported_at = now;

    PyEval_RestoreThread(running->thread);
    running->is_cancelled = !tell_listener(running, stage, done);
    running->thread = PyEval_SaveThread();
    return !running->is_cancelled;
}

int build_from(PyObject *settings, void *address) {
    build *made = address;
    *made = (build){.options = QV_OPTIONS_INIT,
                    .error = {.ring = QV_NO_INDEX, .vertex = QV_NO_INDEX, .where = {NAN, NAN}}};
    Py_ssize_t memory_limit;
    if (!PyArg_ParseTuple(settings, "On", &made->listener, &memory_limit)) return 0;

    made->options.memory_limit = (size_t)memory_limit;
    made->options.progress = report_progress;
    made->options.progress_context = made;
    return 1;
}

void build_start(build *running) {
    running->reported_at = seconds_now();
    running->thread = PyEval_SaveThread();
}

bool build_finish(build *running, qv_status status) {
    PyEval_RestoreThread(running->thread);
    if (PyErr_Occurred()) return false;
    if (status != QV_OK) raise_status(status, running->error.message, &running->error);
    return status == QV_OK;
}

static PyObject *index_or_none(size_t index) {
    return index == QV_NO_INDEX ? Py_NewRef(Py_None) : PyLong_FromSize_t(index);
}

PyObject *raise_status(qv_status status, const char *message, const qv_error *error) {
    if (status == QV_NO_MEMORY) return PyErr_NoMemory();
    PyObject *errors = PyImport_ImportModule("quickvis._errors");
    if (!errors) return NULL;

    /* The message goes as bytes: it may quote a file that is not UTF-8, or be cut short. */
    qv_point where = error ? error->where : (qv_point){NAN, NAN};
    PyObject *exception =
        PyObject_CallMethod(errors, "from_library", "ysNN(dd)", message, qv_status_name(status),
                            index_or_none(error ? error->ring : QV_NO_INDEX),
                            index_or_none(error ? error->vertex : QV_NO_INDEX), where.x, where.y);
    if (exception) PyErr_SetObject((PyObject *)Py_TYPE(exception), exception);
    Py_XDECREF(exception);
    Py_DECREF(errors);
    return NULL;
}

PyObject *raise_for_row(qv_status status, const char *cause, size_t row) {
    if (row == QV_NO_INDEX) return raise_status(status, cause, NULL);

    qv_error error = {.ring = QV_NO_INDEX, .vertex = row, .where = {NAN, NAN}};
    (void)snprintf(error.message, sizeof error.message, "at index %zu: %s", row, cause);
    return raise_status(status, error.message, &error);
}
