/* What the public builders share: a build, the job that runs its geometry, and the map to be.
 *
 *     caller's rings -> tidy shapes -> weld -> repair -> subtract -> node the walls -> a map
 *                        shapes/       '----------------- overlay/ ---------------'
 *
 * margin/ shrinks free space by a radius, and edit/ changes a map that exists. All scratch memory
 * is the build's, so a step that fails may leave what it holds. */
#ifndef QV_BUILDER_H
#define QV_BUILDER_H

#include "builders/overlay/assemble.h"
#include "common/map/map.h"

typedef struct qv_builder {
    qv_build build;
    qv_job job;
    qv_map *map;
    size_t rings_taken, points_taken; /* from the caller, so far */
} qv_builder;

/* Free space, or obstacles. */
typedef struct qv_layout {
    qv_shapes polygons, walls;
} qv_layout;

static inline qv_layout qv_layout_in(qv_pool *pool) {
    return (qv_layout){qv_shapes_in(pool), qv_shapes_in(pool)};
}

static inline void qv_layout_free(qv_layout *layout) {
    qv_shapes_free(&layout->polygons);
    qv_shapes_free(&layout->walls);
}

static inline qv_box qv_layout_box(const qv_layout *layout) {
    return qv_box_of_both(&layout->polygons, &layout->walls);
}

/* The work of qv_builder_start, which is the one to call. */
bool qv_builder_prepare(qv_builder *builder, const qv_options *options, bool has_input,
                        qv_map **map);

/* `has_input` is false if a pointer of the call, other than `map`, is NULL and may not be. The
 * builder must not be moved afterwards, and is to be finished even after a failure. */
static inline bool qv_builder_start(qv_builder *builder, const qv_options *options, bool has_input,
                                    qv_map **map) {
    /* The second test shows a static analyser, in each caller, that success implies the input. */
    return qv_builder_prepare(builder, options, has_input, map) && has_input;
}

qv_status qv_builder_finish(qv_builder *builder, bool built, qv_map **map, qv_error *error);

/* Checks the caller's rings, and appends them, tidied. A polygon with no width is dropped. Among
 * `obstacles`, one with next to none is a thin wall. */
bool qv_builder_take(qv_builder *builder, const qv_ring *rings, size_t count, bool obstacles,
                     qv_layout *layout);

/* Builds the map from valid polygons and noded walls, and frees those. */
bool qv_builder_triangulate(qv_builder *builder, qv_layout *space);

/* ---- From a map back to shapes (rings.c) ---- */

/* A wall of a map, from one vertex to the next, past any Steiner points. */
typedef struct qv_map_wall {
    qv_id from, to;
    bool is_thin; /* otherwise it has free space on its left alone */
} qv_map_wall;

/* The wall that leaves a corner, if any does. Going through all corners gives each wall once. */
bool qv_wall_after(const qv_map *map, qv_id corner, qv_map_wall *wall);

/* Adds a wall to the boundary that will be assembled, or to the thin walls. */
bool qv_add_map_wall(const qv_map *map, qv_map_wall wall, qv_directed_edges *boundary,
                     qv_shapes *thin);

/* Appends the map's free space, as valid polygons and noded walls. */
bool qv_add_free_space(const qv_map *map, qv_layout *space, qv_job *job);

#endif
