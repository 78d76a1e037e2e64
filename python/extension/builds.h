/* Long calls into the library, and their failures.
 *
 * A build runs without the GIL. Now and then the library reports its progress, and the build takes
 * the GIL back to look for Ctrl-C and to tell the caller. */
#ifndef PYTHON_BUILDS_H
#define PYTHON_BUILDS_H

#include "handles.h"

typedef struct build {
    qv_options options;
    qv_error error;
    PyObject *listener; /* called with the stage and its fraction; may be None */
    PyThreadState *thread;
    const char *stage;
    double reported_at;
    bool is_cancelled;
} build;

/* A converter for "O&", from a tuple of the listener and the memory limit. */
int build_from(PyObject *settings, void *address);

/* Between these two, nothing may touch Python. */
void build_start(build *running);

/* Returns whether the status is QV_OK and nothing was raised meanwhile. If not, an exception is
 * set, and the caller destroys whatever was built. */
bool build_finish(build *running, qv_status status);

/* Raises quickvis.Error, or MemoryError. `error` may be NULL. Returns NULL. */
PyObject *raise_status(qv_status status, const char *message, const qv_error *error);

/* The same for one row of the caller's arrays, unless that is QV_NO_INDEX. */
PyObject *raise_for_row(qv_status status, const char *cause, size_t row);

/* Since some moment; only differences mean anything. */
double seconds_now(void);

#endif
