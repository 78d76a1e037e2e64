#include "queries/solver.h"

#include <stdlib.h>

void solver_free(solver *self) {
    qv_source_destroy(self->own);
    free(self->line.points);
}

qv_status solver_get_ready(solver *self, const question *asked) {
    const scene *run = self->run;
    if (run->method != METHOD_EACH_SOURCE) return QV_OK;
    if (self->own && self->own_source == asked->start->source) return QV_OK;

    qv_source_destroy(self->own);
    self->own_source = asked->start->source;
    qv_ring lone;
    shape origin = target_shape(&run->sources, self->own_source, &lone);
    qv_options build = scene_index_options(run, scene_source_uses(run));
    qv_status status = qv_source_create_shape(run->maps[QV_LAYER_WALK], origin.rings, origin.count,
                                              &build, &self->own, NULL);

    size_t bytes = status == QV_OK ? qv_source_count(self->own, QV_SOURCE_BYTES) : 0;
    if (bytes > self->most_bytes) self->most_bytes = bytes;
    return status;
}

/* Returns whether a source's index serves. */
static bool take_source(solver *self) {
    self->trail = self->run->method == METHOD_EACH_SOURCE ? self->own : self->run->source;
    self->is_backward = false;
    return self->trail != NULL;
}

const polyline *solver_trace(solver *self, const qv_walk *walk) {
    if (!self->trail) {
        polyline_of_last_walk(&self->line, self->work);
    } else if (self->is_backward) {
        polyline_of_walk(&self->line, self->trail, &self->backward);
        polyline_reverse(&self->line);
    } else {
        polyline_of_walk(&self->line, self->trail, walk);
    }
    return &self->line;
}

/* ---- Through a source ------------------------------------------------------------------------ */

/* The earliest meeting with any segment of the line. */
static qv_status meet(const solver *self, qv_point at, qv_walk *first) {
    const scene *run = self->run;
    qv_status found = QV_MISSED;
    for (size_t r = 0; r < run->line.ring_count; r++) {
        const qv_ring *ring = &run->line.rings[r];
        size_t first_end =
            ring->kind == QV_RING_WALL ? 1 : 0; /* a closed ring's first edge ends at 0 */
        for (size_t i = first_end; i < ring->count; i++) {
            qv_walk walk;
            qv_point before = ring->points[i > 0 ? i - 1 : ring->count - 1];
            qv_status status = qv_meet(self->trail, self->work, at, before, ring->points[i], &walk);
            if (status == QV_MISSED) continue;
            if (status != QV_OK) return status;
            if (found == QV_MISSED || walk.length < first->length) *first = walk;
            found = QV_OK;
        }
    }
    return found;
}

static qv_status ask_source(const solver *self, const question *asked, qv_point at, qv_walk *walk) {
    if (self->run->given->query == COMMAND_MEET) return meet(self, at, walk);
    if (self->run->given->query != COMMAND_SEE) return qv_path(self->trail, self->work, at, walk);

    qv_sensor sensor = scene_aim(self->run, self->work, at, asked->sensor);
    return qv_see_with(self->trail, self->work, at, &sensor, walk);
}

/* ---- Through a target's index, or the router ------------------------------------------------- */

/* NULL if there is none, or snapping has taken the target elsewhere. */
static const target_index *index_at(const solver *self, const question *asked, qv_point at) {
    if (self->run->method != METHOD_EACH_TARGET) return NULL;
    const target_index *index = &self->run->target_indexes[asked->start->target];
    return (index->sight || index->walks) && same_point(index->at, at) ? index : NULL;
}

/* The walk's end is left for the caller to set. */
static qv_status walk_backward(solver *self, const qv_source *walks, qv_point from, qv_walk *walk) {
    self->trail = walks;
    self->is_backward = true;
    qv_status status = qv_path(walks, self->work, from, &self->backward);
    *walk = self->backward;
    return status;
}

static qv_status ask_router(const solver *self, const question *asked, qv_point at, qv_walk *walk) {
    const qv_router *router = self->run->routers[QV_LAYER_WALK];
    if (self->run->given->query != COMMAND_SEE)
        return qv_router_path(router, self->work, asked->from, at, walk);

    qv_sensor sensor = scene_aim(self->run, self->work, at, asked->sensor);
    return qv_router_see(router, self->work, asked->from, at, &sensor, walk);
}

/* ---- By whichever serves --------------------------------------------------------------------- */

qv_status solver_hide(solver *self, const question *asked, const qv_point *watchers,
                      const qv_sensor *sensors, size_t count, qv_walk *walk) {
    if (take_source(self)) return qv_hide(self->trail, self->work, watchers, sensors, count, walk);
    return qv_router_hide(self->run->routers[QV_LAYER_WALK], self->work, asked->from, watchers,
                          sensors, count, walk);
}

qv_status solver_ask_point(solver *self, const question *asked, qv_point at, qv_walk *walk) {
    if (self->run->given->query == COMMAND_HIDE) {
        qv_sensor sensor = scene_aim(self->run, self->work, at, asked->sensor);
        return solver_hide(self, asked, &at, &sensor, 1, walk);
    }
    if (take_source(self)) return ask_source(self, asked, at, walk);

    const target_index *index = index_at(self, asked, at);
    if (!index) return ask_router(self, asked, at, walk);
    if (index->sight) return qv_target_see(index->sight, self->work, asked->from, walk);

    qv_status status = walk_backward(self, index->walks, asked->from, walk);
    walk->end = at;
    return status;
}

qv_status solver_ask_shape(solver *self, const question *asked, shape goal, qv_walk *walk) {
    const qv_ring *first = goal.rings;
    if (take_source(self)) {
        if (goal.count == 1 && first->kind == QV_RING_WALL && first->count == 2)
            return qv_reach(self->trail, self->work, first->points[0], first->points[1], walk);
        return qv_reach_shape(self->trail, self->work, goal.rings, goal.count, walk);
    }

    const target_index *index =
        first == asked->goal.rings ? index_at(self, asked, asked->at) : NULL;
    if (!index)
        return qv_router_reach(self->run->routers[QV_LAYER_WALK], self->work, asked->from,
                               goal.rings, goal.count, walk);

    qv_status status = walk_backward(self, index->walks, asked->from, walk);
    if (status == QV_OK) {
        const polyline *line = solver_trace(self, walk);
        walk->end = line->points[line->count - 1];
    }
    return status;
}
