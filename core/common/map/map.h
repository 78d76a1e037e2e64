/* A map is a triangulation of a frame round the input, obstacles included, with walls marked.
 *
 * The unit is the corner: one free wedge at a vertex. Where obstacles touch, a vertex has several,
 * and since walks and sight only ever cross portals (edges that are not walls), nothing passes from
 * one to another. A vertex's first corner has the vertex's own number.
 *
 * Triangles are numbered along sleeves, free ones first. A sleeve is a strip of triangles: a
 * corridor between two junctions, a junction, or a heavy path of a dead end. Within it, edge 0 of
 * each triangle faces the one before.
 *
 *            apex                Entering by half-edge e, the left corner is from(e), the right
 *     prev  /    \  next         one is from(next(e)) and the apex is from(previous(e)).
 *       left -e-> right
 *             ^                                                                             */
#ifndef QV_MAP_H
#define QV_MAP_H

#include "common/geometry/predicates.h"
#include "common/triangulation/mesh.h"

/* Flags in qv_edge.across. The frame's own edges have all bits set. */
#define QV_WALL 0x80000000u
#define QV_HOURGLASS 0x40000000u /* an open hourglass lies just across */
#define QV_EDGE_BITS 0x3fffffffu

typedef struct qv_edge {
    qv_id from;   /* a corner; in a triangle's fourth slot, its sleeve */
    qv_id across; /* the twin, with flags */
} qv_edge;

typedef struct qv_locator qv_locator;
typedef struct qv_hourglass qv_hourglass;

struct qv_map {
    qv_pool pool;
    qv_point *point;    /* by corner */
    qv_id *vertex;      /* by corner */
    qv_id (*beside)[2]; /* by free corner: the corners along its walls, before and after it */
    qv_id *leaving;     /* by free corner: the half-edge along its wall */
    qv_id vertex_count, corner_count;
    qv_id first_steiner; /* the vertices from here up to the frame's were added on long walls */
    qv_edge *edge;
    qv_id triangle_count, free_count;
    qv_id *fan, *fan_start; /* by vertex: the half-edges that leave it, counterclockwise */
    qv_id *sleeve_start;
    qv_id sleeve_count, free_sleeve_count;
    qv_id frame_edge[QV_FRAME_VERTICES];
    qv_hourglass *hourglass;
    qv_id *hourglass_start; /* by sleeve */
    qv_id *chain;
    qv_locator *locator;
    qv_point low, high;
    double area;
    double point_error; /* bounds the rounding error of a constructed point */
    double per_tolerance;
    double tolerance;   /* the error that the interface allows in a length */
    qv_id *part_corner; /* one corner of each part */
    qv_id boundary_count, part_count, hole_count;
};

static inline qv_id qv_from(const qv_map *map, qv_id edge) {
    return map->edge[edge].from;
}

static inline qv_id qv_to(const qv_map *map, qv_id edge) {
    return map->edge[qv_next(edge)].from;
}

/* The corner of the half-edge's triangle that is not on the half-edge. */
static inline qv_id qv_opposite(const qv_map *map, qv_id edge) {
    return qv_from(map, qv_previous(edge));
}

/* The corners at the far ends of a free corner's two walls. Going from the one before, through the
 * corner, to the one after, free space is on the left. */
static inline qv_id qv_corner_before(const qv_map *map, qv_id corner) {
    return map->beside[corner][0];
}

static inline qv_id qv_corner_after(const qv_map *map, qv_id corner) {
    return map->beside[corner][1];
}

static inline qv_id qv_vertex(const qv_map *map, qv_id corner) {
    return corner < map->vertex_count ? corner : map->vertex[corner];
}

static inline qv_point qv_tail(const qv_map *map, qv_id edge) {
    return map->point[qv_from(map, edge)];
}

static inline qv_point qv_head(const qv_map *map, qv_id edge) {
    return map->point[qv_to(map, edge)];
}

static inline qv_id qv_twin(const qv_map *map, qv_id edge) {
    return map->edge[edge].across & QV_EDGE_BITS;
}

/* The next half-edge counterclockwise round the vertex that this one leaves. */
static inline qv_id qv_rotate(const qv_map *map, qv_id edge) {
    return qv_twin(map, qv_previous(edge));
}

/* Whether it lies on the frame, and so has no twin. */
static inline bool qv_is_frame_edge(const qv_map *map, qv_id edge) {
    return map->edge[edge].across == QV_NONE;
}

static inline bool qv_is_wall(const qv_map *map, qv_id edge) {
    return map->edge[edge].across & QV_WALL;
}

static inline bool qv_is_free(const qv_map *map, qv_id edge) {
    return edge / 4 < map->free_count;
}

static inline qv_id qv_sleeve(const qv_map *map, qv_id triangle) {
    return map->edge[4 * triangle + 3].from;
}

static inline bool qv_on_frame(const qv_map *map, qv_id corner) {
    return map->vertex_count - 1 - corner < QV_FRAME_VERTICES;
}

/* For a free corner. */
static inline bool qv_is_steiner(const qv_map *map, qv_id corner) {
    return corner >= map->first_steiner && map->vertex[corner] >= map->first_steiner;
}

/* Lays the mesh's triangles out in sleeves, as the map's edges. */
bool qv_map_lay_out(qv_map *map, const qv_mesh *mesh);

#endif
