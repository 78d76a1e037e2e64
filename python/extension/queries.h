/* Every query, in one form: a question in, and a row of numbers out.
 *
 * That lets one loop, in rows.c, run them all. */
#ifndef PYTHON_QUERIES_H
#define PYTHON_QUERIES_H

#include "arrays.h"
#include "scenes.h"

/* The numbers of an answer. The first is its qv_status; the others are NaN unless that is QV_OK,
 * except that the length of no walk is infinite. */
enum {
    ANSWER_STATUS,
    ANSWER_MEASURE, /* a length, an area, an angle, or 1 for yes and 0 for no */
    ANSWER_X,
    ANSWER_Y,
    ANSWER_SOURCE, /* which of several the walk starts from */
    /* A view has these in place of the last three. */
    ANSWER_PERIMETER = ANSWER_X,
    ANSWER_WINDOW_LENGTH,
    ANSWER_COMPACTNESS,
    ANSWER_LEAST_RADIUS,
    ANSWER_GREATEST_RADIUS,
    ANSWER_WIDTH
};

/* In the caller's coordinates. A query reads only the members that it needs. */
typedef struct question {
    qv_point from, to;
    const double *sensor; /* SENSOR_WIDTH numbers, or NULL */
    size_t shape;         /* in the asker's list; past its end, the shape is empty */
    size_t row;
} question;

typedef struct query query;

/* One thread's run of questions. */
typedef struct asker {
    scene_index index;
    const query *query;
    const shape_list *shapes;    /* or NULL */
    const target_list *watchers; /* or NULL */
    qv_workspace *work;
    bool is_tracing; /* walks and views are added to `traced` */
    ring_writer traced;
    ring_writer scratch; /* only its room is used */
    const char *fault;   /* the cause of a QV_BAD_ARGUMENT, if one is known */
} asker;

/* NULL if that kind of index has no such query. */
const query *find_query(index_kind kind, const char *name);

/* Returns QV_OK if there is an answer, even one such as "outside". */
qv_status answer_question(asker *by, const question *asked, double answer[ANSWER_WIDTH]);

/* Only this needs the GIL. */
PyObject *tuple_of_answer(const double answer[ANSWER_WIDTH]);

#endif
