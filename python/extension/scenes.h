/* What queries are asked of: a scene of maps, and the indexes that are built on one. */
#ifndef PYTHON_SCENES_H
#define PYTHON_SCENES_H

#include "arrays.h"

enum {
    IDLE_WORKSPACES_MAX = 256 /* one for each thread that has asked; any more are freed */
};

/* The three maps are the same one, unless there is a radius or a sight map. */
typedef struct scene {
    const qv_map *space; /* free space, as it was drawn */
    const qv_map *walk;  /* where the walker's centre can be */
    const qv_map *sight;
    const qv_plan *plan;       /* NULL unless points are in longitude and latitude */
    qv_router *without_radius; /* in `space`, if that is not `walk` */

    qv_workspace *idle[IDLE_WORKSPACES_MAX]; /* guarded by the GIL */
    size_t idle_count;
} scene;

/* Both need the GIL. Borrowing returns NULL with MemoryError. */
qv_workspace *scene_borrow_workspace(scene *lender);
void scene_return_workspace(scene *lender, qv_workspace *work);

typedef enum index_kind {
    INDEX_NONE, /* the scene answers by itself */
    INDEX_SOURCE,
    INDEX_ROUTER,
    INDEX_TARGET
} index_kind;

typedef struct scene_index {
    scene *scene;
    index_kind kind;
    qv_source *source; /* only the one of that kind is set */
    qv_router *router;
    qv_target *target;
    const shape_list *places; /* of a source */
} scene_index;

/* A converter for "O&", to a scene_index. It takes the handle of a scene too. */
int index_from(PyObject *handle, void *address);

/* Points with a sensor each, in the plane: a tour's targets, or watchers. */
typedef struct target_list {
    qv_point *points;
    qv_sensor *sensors;
    size_t count;
} target_list;

extern const handle_kind SCENE, TARGETS;

/* A sensor as Python gives it: its five numbers, with an angle from east. */
enum {
    SENSOR_WIDTH = 5
};
qv_sensor sensor_in_plane(const scene *on, qv_point at, const double numbers[SENSOR_WIDTH]);

PyObject *core_scene(PyObject *module, PyObject *args);
PyObject *core_source(PyObject *module, PyObject *args);
PyObject *core_router(PyObject *module, PyObject *args);
PyObject *core_target(PyObject *module, PyObject *args);
PyObject *core_targets(PyObject *module, PyObject *args);

#endif
