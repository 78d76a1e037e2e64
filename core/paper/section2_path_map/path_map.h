/* The shortest path map drawn out: its tree, and the rim of each cell.
 *
 * Queries read distances from funnels, which hold the map implicitly. The atlas makes it explicit.
 * A root's cell is a star round the root, so it is traced by turning a ray through the root's
 * shadow and noting what stops it: a wall, or a rival root. That needs no agreement between cells,
 * so ties and near-ties cannot derail it. It takes a few rays for each of the O(n) pieces. */
#ifndef QV_PATH_MAP_H
#define QV_PATH_MAP_H

#include "common/source/source.h"

/* A node of the shortest path tree, which has one for each corner. Sites are numbered in preorder,
 * counterclockwise. */
typedef struct qv_site {
    qv_point at;
    double length;
    qv_point ahead;     /* the unit direction in which the path arrives; angles start from it */
    double from, to;    /* the angles of its shadow, where paths can go on; `from` <= `to` */
    double angle;       /* its own, as seen from its parent */
    qv_point extension; /* see qv_tree_node */
    qv_id corner, parent;
    qv_id end; /* the first site after its descendants */
    qv_id depth;
    bool is_root;
} qv_site;

typedef struct qv_rim_piece {
    qv_point from, to;
    double angle[2];   /* of the two, as seen from the root */
    qv_id root, rival; /* the rival is QV_NONE at a wall */
    qv_id wall;        /* a corner of that wall */
    qv_id step;        /* see qv_step_of */
} qv_rim_piece;

typedef struct qv_path_map {
    qv_site *site;
    qv_id site_count, root_count;
    qv_id *site_of;             /* by corner */
    qv_id *child, *child_start; /* by site, counterclockwise */
    qv_rim_piece *rim;
    size_t rim_count, arc_count;
    qv_point *triple;
    size_t triple_count;
} qv_path_map;

bool qv_path_map_build(qv_build *build, qv_source *source);
bool qv_atlas_plant(qv_build *build, qv_source *source); /* the tree */
bool qv_atlas_trace(qv_build *build, qv_source *source); /* the rim */

static inline qv_id qv_site_of_node(const qv_source *source, qv_id node) {
    return node ? source->path_map->site_of[source->corner[node]] : 0;
}

static inline bool qv_descends(const qv_path_map *atlas, qv_id site, qv_id ancestor) {
    return site >= ancestor && site < atlas->site[ancestor].end;
}

/* The angle at which a site sees a point, kept within its shadow. */
static inline double qv_site_angle(const qv_site *site, qv_point p) {
    qv_point v = qv_sub(p, site->at);
    double angle = atan2(qv_cross(site->ahead, v), qv_dot(site->ahead, v));
    double middle = (site->from + site->to) / 2;
    angle = middle + remainder(angle - middle, 2 * QV_HALF_TURN);
    return qv_max(site->from, qv_min(site->to, angle));
}

static inline qv_point qv_site_direction(const qv_site *site, double angle) {
    double c = cos(angle), s = sin(angle);
    return (qv_point){c * site->ahead.x - s * site->ahead.y, s * site->ahead.x + c * site->ahead.y};
}

/* Which wedge of a site's shadow holds a point, which is at that qv_site_angle: the index in
 * `child` of the first child after it. */
qv_id qv_wedge_of(const qv_path_map *atlas, qv_id site, qv_point p, double angle);

/* The place of a wedge in the tour round the tree, which takes one step along each side of each
 * edge. With the angle within a wedge, it puts all shortest paths in counterclockwise order. */
static inline qv_id qv_step_of(const qv_path_map *atlas, qv_id site, qv_id wedge) {
    if (wedge == atlas->child_start[site]) return 2 * site - atlas->site[site].depth;
    const qv_site *before = &atlas->site[atlas->child[wedge - 1]];
    return 2 * before->end - before->depth - 1;
}

static inline qv_point qv_piece_middle(const qv_source *source, const qv_rim_piece *piece) {
    return qv_rim_point(source, &(qv_rim){piece->from, piece->to, piece->root, piece->rival}, 0.5);
}

/* How far a traced point may lie from the true one, given the features that tracing absorbs. */
static inline double qv_play(qv_point root, qv_point p, double tolerance) {
    return 1e-5 * qv_distance(root, p) + 4 * tolerance;
}

/* Whether the rim goes on from one piece of bisector to the next without a kink. */
bool qv_rim_is_smooth(const qv_source *source, const qv_rim_piece *piece, const qv_rim_piece *next);

#endif
