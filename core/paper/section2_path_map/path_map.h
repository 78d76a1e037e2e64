/* The shortest path map, drawn out (Section 2 of the paper, which takes it as given).
 *
 * The source and each corner that a walk leads to is a site of the shortest path tree. A path that
 * bends at a site goes on into the site's shadow: the angle between straight ahead and the wall
 * that it passes. It stays shortest until it meets a wall, or a bisector, where the paths from a
 * rival site are as short. All those ends together are the rim.
 *
 *     +---------------------------------+
 *     |                   . '           |     s     the source
 *     |               . '    shadow     |     a, b  two sites, both children of s
 *     |           a '        of a       |     . '   straight ahead from a and from b
 *     |        /  |#\                   |     ~ ~   the bisector of a and b
 *     |     s     |##> ~ ~ ~ ~ ~ ~ ~ ~ ~|
 *     |        \  |#/                   |     The rim runs along all the walls, and along
 *     |           b .        shadow     |     both sides of the bisector.
 *     |               ' .    of b       |
 *     +---------------------------------+
 *
 * A site's children divide its shadow into gaps. Going counterclockwise round the whole tree, along
 * both sides of every edge, is the Euler tour. It passes each gap once, and so it puts all shortest
 * paths, and the pieces of the rim, in one cyclic order.
 *
 * Each piece is found by turning a ray through a gap and noting what stops it. That needs no
 * agreement between neighbouring roots, so ties and near-ties cannot derail it. It takes a few rays
 * for each of the O(n) pieces.
 *
 * The rim is rounded, and so is traced with tolerances. No query takes a length from it: lengths
 * come from the source's funnels. The tolerances of this folder move what the public readers show,
 * and where Section 3 makes its cuts; they cannot make a walk that does not exist.
 *
 *     tree.c          chooses one shortest path to each corner
 *     euler_tour.c    puts the tree in counterclockwise order
 *     stop.c          finds what stops one ray
 *     rim.c           turns the ray, and lists the pieces
 *     path_map.c      runs these, and finds the triple points */
#ifndef QV_PATH_MAP_H
#define QV_PATH_MAP_H

#include "common/geometry/angle.h"
#include "common/source/source.h"

/* Two lengths that differ by less than this fraction are taken to be equal. A length is a sum of
 * rounded square roots, and this is about 900 roundings. */
#define QV_LENGTH_NOISE 1e-13

/* An angle, in radians, too slight for lengths to show. A bend by an angle x adds about x^2 / 2 of
 * itself to a length, which here is five times QV_LENGTH_NOISE. */
#define QV_SLIGHT_ANGLE 1e-6

enum {
    QV_SOURCE_SITE = 0
};

/* A vertex of the shortest path tree. Sites are numbered in preorder, counterclockwise. A site's
 * angles are counterclockwise from `ahead`. */
typedef struct qv_site {
    qv_point at;
    double length;
    qv_point ahead;      /* the unit direction in which its path arrives; east for the source */
    double from, to;     /* the angles that bound its shadow: from <= 0 <= to */
    double angle;        /* at which its parent sees it */
    qv_point extension;  /* where the way straight ahead meets the rim; see qv_tree_node */
    qv_id corner;        /* QV_NONE for the source */
    qv_id parent;        /* likewise */
    qv_id after_subtree; /* the first site after its descendants */
    qv_id depth;
    bool is_root; /* some piece of the rim is its own */
} qv_site;

/* A part of the rim that one gap sees, and that lies on one wall or on one hyperbola. */
typedef struct qv_rim_piece {
    qv_point from, to;           /* counterclockwise round the root */
    double from_angle, to_angle; /* at which the root sees them */
    qv_id root;
    qv_id rival; /* the site across the bisector; QV_NONE on a wall */
    qv_id wall;  /* on a wall, the corner at its end: on the left, as the root sees it */
    qv_id step;  /* of its gap, in the Euler tour */
} qv_rim_piece;

typedef struct qv_path_map {
    qv_site *site;
    qv_id site_count, root_count;
    qv_id *site_of;     /* by corner; QV_NONE if no walk leads there */
    qv_id *child;       /* the children of all sites, each site's in counterclockwise order */
    qv_id *child_start; /* by site: where its own start in `child` */
    qv_rim_piece *rim;  /* in the order of the Euler tour */
    size_t rim_count;
    size_t arc_count; /* the pieces on bisectors, counted from one side */
    qv_point *triple; /* the points with three shortest paths or more */
    size_t triple_count;
    uint64_t counts[QV_COUNTERS]; /* the work of tracing the rim, for tests of its growth */
} qv_path_map;

/* Builds source->path_map. */
bool qv_path_map_build(qv_build *build, qv_source *source);

/* --- Sites --- */

/* The site at a node of the source's own tree, which may have several nodes for one corner. */
static inline qv_id qv_site_of_node(const qv_source *source, qv_id node) {
    if (node == QV_SOURCE_NODE) return QV_SOURCE_SITE;
    return source->path_map->site_of[source->corner[node]];
}

/* Adds whole turns to an angle, to bring it within a half turn of another. */
static inline double qv_angle_near(double angle, double other) {
    return other + remainder(angle - other, QV_FULL_TURN);
}

/* The angle of a vector, counterclockwise from a site's straight ahead. */
static inline double qv_angle_from_ahead(const qv_site *site, qv_point offset) {
    return qv_atan2(qv_cross(site->ahead, offset), qv_dot(site->ahead, offset));
}

/* The angle at which a site sees a point, or the nearer edge of its shadow if that is outside. */
static inline double qv_site_angle(const qv_site *site, qv_point point) {
    double angle = qv_angle_from_ahead(site, qv_sub(point, site->at));
    angle = qv_angle_near(angle, (site->from + site->to) / 2);
    return qv_max(site->from, qv_min(site->to, angle));
}

/* The unit vector at one of a site's angles. */
static inline qv_point qv_site_direction(const qv_site *site, double angle) {
    qv_point turn = qv_unit_at(angle);
    return (qv_point){turn.x * site->ahead.x - turn.y * site->ahead.y,
                      turn.y * site->ahead.x + turn.x * site->ahead.y};
}

/* --- Gaps and the Euler tour ---
 *
 * A gap is named by its site and by the index, in `child`, of the child that follows it. The last
 * gap has the index just past the site's children. */

static inline qv_id qv_first_gap(const qv_path_map *path_map, qv_id site) {
    return path_map->child_start[site];
}

static inline qv_id qv_last_gap(const qv_path_map *path_map, qv_id site) {
    return path_map->child_start[site + 1];
}

/* The gap that holds a point, which is at that qv_site_angle. O(log n). */
qv_id qv_gap_of(const qv_path_map *path_map, qv_id site, qv_point point, double angle);

/* The tour takes one step down each edge of the tree, and one back. */
static inline qv_id qv_euler_tour_length(const qv_path_map *path_map) {
    return 2 * path_map->site_count - 2;
}

/* How many steps the tour has taken when it passes a gap. On first reaching a site it has gone down
 * once for each site so far, and has come back from all but those on the way to this one. */
static inline qv_id qv_step_of(const qv_path_map *path_map, qv_id site, qv_id gap) {
    if (gap == qv_first_gap(path_map, site)) return 2 * site - path_map->site[site].depth;

    const qv_site *child_before = &path_map->site[path_map->child[gap - 1]];
    return 2 * child_before->after_subtree - child_before->depth - 1;
}

/* --- The rim --- */

/* The point a fraction t of the way along the bisector of two sites, between two of its points. */
qv_point qv_bisector_point(const qv_site *own, const qv_site *rival, qv_point from, qv_point to,
                           double t);

/* The point halfway along a piece. */
qv_point qv_piece_middle(const qv_path_map *path_map, const qv_rim_piece *piece);

/* Whether the rim goes on from one piece of bisector to the next without a kink. */
bool qv_rim_is_smooth(const qv_path_map *path_map, const qv_rim_piece *piece,
                      const qv_rim_piece *next);

/* Tracing absorbs features that are a few times QV_SLIGHT_ANGLE wide, so ten times that bounds the
 * error in a traced angle. It also moves points by up to the tolerance onto corners, and brackets
 * bisectors no more finely, which a few tolerances cover. Both are empirical. Too small, they leave
 * needless cuts, and can hide a cut from a segment; too large, they merge true cuts that lie close.
 */
#define QV_RIM_ANGLE_ERROR 1e-5
#define QV_RIM_TOLERANCES 4

/* How far a point of the rim, as traced from its root, may lie from the true one. */
static inline double qv_rim_error(qv_point root, qv_point point, double tolerance) {
    return QV_RIM_ANGLE_ERROR * qv_distance(root, point) + QV_RIM_TOLERANCES * tolerance;
}

#endif
