/* A map is a triangulation of a frame round the input, obstacles included, with walls marked. Once
 * built it never changes. half_edge.h tells how its half-edges are numbered.
 *
 * Its unit is the corner: one free angle at a vertex. Where obstacles touch, a vertex has several.
 * Walks and sight only ever cross portals, so nothing passes from one corner to another, and
 * touching obstacles and thin walls need no special cases.
 *
 *        \ one /          A vertex's first corner has the vertex's own number, and the others
 *     ####\   /####       come after all the vertices. A triangle that is not free names its
 *     ##### v #####       vertices by their own numbers.
 *     ####/   \####
 *        /other\
 *
 * Triangles are numbered along sleeves (sleeves.c), the free ones first. Within a sleeve, half-edge
 * 0 of each triangle faces the triangle before. */
#ifndef QV_MAP_H
#define QV_MAP_H

#include "common/geometry/predicates.h"
#include "common/triangulation/edge_set.h"
#include "common/triangulation/mesh.h"

/* The parts of qv_edge.across. The frame's own edges have all bits set, and so count as walls. */
#define QV_WALL 0x80000000u
#define QV_HOURGLASS 0x40000000u /* an open hourglass lies just across */
#define QV_EDGE_BITS 0x3fffffffu /* the twin */

typedef struct qv_edge {
    qv_id from;   /* a corner; in a triangle's own slot, its sleeve */
    qv_id across; /* the twin, with flags */
} qv_edge;

enum {
    QV_EDGES_IN_CACHE_LINE = QV_CACHE_LINE / sizeof(qv_edge),
    QV_TRIANGLES_IN_CACHE_LINE = QV_EDGES_IN_CACHE_LINE / QV_SLOTS_PER_TRIANGLE
};

/* Indexes a corner's two neighbours along its walls. */
enum {
    QV_BEFORE_CORNER,
    QV_AFTER_CORNER
};

typedef struct qv_locator qv_locator;
typedef struct qv_hourglass qv_hourglass;

struct qv_map {
    qv_pool pool; /* holds the map itself, and all its arrays */

    /* Corners and vertices. */
    qv_point *point;    /* by corner */
    qv_id *vertex;      /* by corner */
    qv_id (*beside)[2]; /* by free corner: the corners along its walls, before and after it */
    qv_id *leaving;     /* by free corner: the half-edge along the wall after it */
    qv_id vertex_count, corner_count;
    qv_id first_steiner; /* the vertices from here up to the frame's were added on long walls */

    /* Triangles. */
    qv_edge *edge; /* by half-edge */
    qv_id triangle_count, free_count;
    qv_id *fan;          /* the half-edges that leave each vertex, counterclockwise from a wall */
    qv_id *fan_start;    /* by vertex, and one more: an index into `fan`. The frame's are empty */
    qv_id *sleeve_start; /* by sleeve, and one more: its first triangle */
    qv_id sleeve_count, free_sleeve_count;
    qv_id frame_edge[QV_FRAME_VERTICES];

    /* Indexes over them. */
    qv_edge_set *ways; /* by triangle: its portals, but for those that lead into a dead end */
    qv_hourglass *hourglass;
    qv_id *hourglass_start; /* by sleeve, and one more: an index into `hourglass` */
    qv_id *chain;           /* the corners of the hourglasses' chains */
    qv_locator *locator;

    /* Measures (measure.c). */
    qv_point low, high;   /* the bounds of the input, without the frame */
    double area;          /* of free space */
    double point_error;   /* how far rounding can move a constructed point */
    double per_tolerance; /* 1 / tolerance */
    double tolerance;     /* the error that the interface allows in a length */
    qv_id *part_corner;   /* by part: one of its corners */
    qv_id boundary_count; /* the input's vertices that touch free space */
    qv_id part_count, hole_count;

    /* For qv_map_edit. */
    qv_id *by_x;                      /* the vertices in the order of qv_precedes */
    double radius;                    /* by which it was shrunk */
    const struct qv_history *history; /* NULL until it is edited */

    /* So many wavelets through one portal are a crowd (wavefront/spread.c). Any number from 1 up
     * gives the same distances, which tests check by lowering it. */
    uint8_t crowd;
};

/* ---- Half-edges ---- */

/* The corners at a half-edge's start and at its end. */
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

/* The points at its start and at its end. */
static inline qv_point qv_tail(const qv_map *map, qv_id edge) {
    return map->point[qv_from(map, edge)];
}

static inline qv_point qv_head(const qv_map *map, qv_id edge) {
    return map->point[qv_to(map, edge)];
}

/* Not for an edge of the frame. */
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

/* The twin of a portal, and a wall itself. It spares a loop a branch that cannot be predicted. */
static inline qv_id qv_twin_or_self(const qv_map *map, qv_id edge) {
    return qv_choose(qv_is_wall(map, edge), edge, qv_twin(map, edge));
}

/* Whether an open hourglass lies just across it. Not for an edge of the frame. */
static inline bool qv_leads_to_hourglass(const qv_map *map, qv_id edge) {
    return map->edge[edge].across & QV_HOURGLASS;
}

/* Whether the half-edge's triangle is free. */
static inline bool qv_is_free(const qv_map *map, qv_id edge) {
    return qv_triangle_of(edge) < map->free_count;
}

/* ---- Triangles ---- */

static inline qv_id qv_sleeve(const qv_map *map, qv_id triangle) {
    return map->edge[qv_own_slot(triangle)].from;
}

/* The half-edge that leads to the next triangle of its sleeve, down or up the numbers. */
static inline qv_id qv_exit_along_sleeve(const qv_map *map, qv_id triangle, bool downward) {
    return downward ? qv_first_edge(triangle) : qv_twin(map, qv_first_edge(triangle + 1));
}

/* ---- Corners ---- */

/* The corners at the far ends of a free corner's two walls. Going from the one before, through the
 * corner, to the one after, free space is on the left. */
static inline qv_id qv_corner_before(const qv_map *map, qv_id corner) {
    return map->beside[corner][QV_BEFORE_CORNER];
}

static inline qv_id qv_corner_after(const qv_map *map, qv_id corner) {
    return map->beside[corner][QV_AFTER_CORNER];
}

/* Most corners are their vertex's first, and this reads no memory for them. */
static inline qv_id qv_vertex(const qv_map *map, qv_id corner) {
    return corner < map->vertex_count ? corner : map->vertex[corner];
}

/* The frame's vertices follow this one, in the order of QV_FRAME_SOUTH_WEST and the rest. */
static inline qv_id qv_first_frame_vertex(const qv_map *map) {
    return map->vertex_count - QV_FRAME_VERTICES;
}

/* One comparison does, since the difference wraps round for a corner below the frame's. */
static inline bool qv_on_frame(const qv_map *map, qv_id corner) {
    return corner - qv_first_frame_vertex(map) < QV_FRAME_VERTICES;
}

/* For a free corner. */
static inline bool qv_is_steiner(const qv_map *map, qv_id corner) {
    return corner >= map->first_steiner && map->vertex[corner] >= map->first_steiner;
}

/* ---- Steps of the build, which map.c lists ---- */

/* An empty map on the build's allocator, or NULL. */
qv_map *qv_map_start(qv_build *build);

/* All the steps, from rings as qv_map_create takes them. */
bool qv_map_build(qv_build *build, const qv_ring *rings, size_t count, qv_map *map);

/* Those that follow the triangulation. */
bool qv_map_adopt(qv_build *build, qv_mesh *mesh, qv_map *map);

/* Ends the build. It hands the map over, or else destroys it; that may be NULL. */
qv_status qv_map_finish(qv_build *build, bool built, qv_map *made, qv_map **map, qv_error *error);

/* Lays the mesh's triangles out in sleeves, as the map's edges (sleeves.c). */
bool qv_map_lay_out(qv_map *map, const qv_mesh *mesh);

/* Lists the fans, and splits the vertices into corners (corners.c). `point` is by vertex. */
bool qv_map_find_corners(qv_pool *scratch, qv_map *map, const qv_point *point);

/* Finds the area, the parts, the holes and the tolerances (measure.c). */
bool qv_map_measure(qv_build *build, qv_map *map);

/* ---- Validators (validate.c). Each returns the first broken invariant, or NULL ---- */

/* All that holds of every map, in O(n log n) time. */
const char *qv_map_validate(const qv_map *map);

/* That no portal is clearly in need of a flip. This holds of ordinary maps, but is no invariant.
 * Where features differ in size by many orders of magnitude, rounding keeps some flips from being
 * made, and later ones can then leave a neighbour in need of one. No answer depends on it. */
const char *qv_map_validate_delaunay(const qv_map *map);

#endif
