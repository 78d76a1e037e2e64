/* Hourglasses let a ray or a cone pass a long span of a sleeve in one step.
 *
 * A long sleeve is halved again and again, down to spans of QV_LEAF_TRIANGLES. Each span that some
 * line can cross from end to end is open, and keeps the two convex chains pulled taut along its
 * sides. Whatever passes between the chains passes every portal of the span.
 *
 *      first  \___      ___/  last       The left chain, as seen going up the triangles' numbers.
 *      portal     \____/      portal
 *        |      ---- ray ---->  |
 *              ____------____            The right chain.
 *
 * A test is two tangent searches, of O(log n) each, and O(log n) tests find the last portal passed.
 * hourglass.c builds them, in O(n log n) time and memory at worst, and traversal.c uses them. */
#ifndef QV_HOURGLASS_H
#define QV_HOURGLASS_H

#include "common/map/map.h"

/* Both are empirical powers of two, and affect only speed and memory. */
enum {
    /* The triangles in the smallest hourglass. Fewer are as quickly crossed one by one. */
    QV_LEAF_TRIANGLES = 16,

    /* The triangles in a sleeve that is worth fetching ahead in. The hourglasses of a shorter one,
     * and those of this size and more, are few enough to stay in the cache. */
    QV_LONG_SLEEVE = 2048
};

/* Indexes the ends of a chain, going up the triangles' numbers. */
enum {
    QV_CHAIN_START,
    QV_CHAIN_END
};

/* Copies of the points that most tangent searches end at, which spare them a look at the rest. */
typedef struct qv_chain {
    qv_point end[2];
    qv_point inner[2]; /* each end's neighbour on the chain; the end itself if it has none */
} qv_chain;

/* Every array is indexed by side first. */
struct qv_hourglass {
    qv_id start[2], count[2]; /* the chain's corners, in map->chain; none if it is closed */
    qv_id end_corner[2][2];
    qv_chain side[2];

    /* It is in free space, and a line through it can neither run along a thin wall nor graze a
     * vertex that has several corners. So the line touches nothing that is not in it. */
    bool is_solid;
};

bool qv_hourglasses_build(qv_map *map);

static inline bool qv_is_open_hourglass(const qv_hourglass *hourglass) {
    return hourglass->count[QV_LEFT] > 0;
}

/* ---- The hourglasses of one sleeve ----
 *
 * The sleeve's portals are counted from 0. A span is named by its first portal and its size, which
 * is a power of two that divides that number; the sleeve's end may cut it short. The spans make a
 * binary tree, which is stored in order:
 *
 *      portal   0       16      32      48      64
 *               |---0---|---2---|---4---|---6---|
 *               |-------1-------|-------5-------|
 *               |---------------3---------------|                                               */
typedef struct qv_hourglass_tree {
    qv_id origin; /* portal i is half-edge 0 of triangle origin + i */
    qv_id length; /* the last portal; 0 if the sleeve is too short for an hourglass */
    qv_id base;   /* the index of its first hourglass in the map */
} qv_hourglass_tree;

static inline qv_hourglass_tree qv_hourglass_tree_of(const qv_map *map, qv_id sleeve) {
    const qv_id end_triangles = 2; /* which do not lie between two of the sleeve's portals */
    qv_id first = map->sleeve_start[sleeve];
    qv_id count = map->sleeve_start[sleeve + 1] - first;
    bool is_short = count < QV_LEAF_TRIANGLES + end_triangles;

    return (qv_hourglass_tree){.origin = first + 1,
                               .length = is_short ? 0 : count - end_triangles,
                               .base = map->hourglass_start[sleeve]};
}

/* The half-edge by which a line that goes up the triangles' numbers enters at a portal. */
static inline qv_id qv_portal_entry(qv_hourglass_tree tree, qv_id portal) {
    return qv_first_edge(tree.origin + portal);
}

/* The corner at that line's left or right. */
static inline qv_id qv_portal_corner(const qv_map *map, qv_hourglass_tree tree, qv_id portal,
                                     int side) {
    return qv_from(map, qv_edge_of(tree.origin + portal, side == QV_LEFT ? 0 : 1));
}

/* The size of the span that is the whole sleeve. */
static inline qv_id qv_root_size(qv_hourglass_tree tree) {
    qv_id size = QV_LEAF_TRIANGLES;
    while (size < tree.length) size *= 2;
    return size;
}

/* Whether the sleeve ends within a span's first half. The span then has no hourglass of its own. */
static inline bool qv_span_is_its_half(qv_hourglass_tree tree, qv_id first, qv_id size) {
    return size > QV_LEAF_TRIANGLES && first + size / 2 >= tree.length;
}

/* The index in the map of a span's hourglass. */
static inline qv_id qv_hourglass_index(qv_hourglass_tree tree, qv_id first, qv_id size) {
    while (qv_span_is_its_half(tree, first, size)) size /= 2;
    return tree.base + (2 * first + size) / QV_LEAF_TRIANGLES - 1;
}

/* The last portal of a span. */
static inline qv_id qv_hourglass_end(qv_hourglass_tree tree, qv_id first, qv_id size) {
    return first + size < tree.length ? first + size : tree.length;
}

/* The first portal of the span of that size in which a portal's triangle lies. */
static inline qv_id qv_span_start(qv_id portal, qv_id size) {
    return portal & ~(size - 1);
}

/* ---- Going through them ----
 *
 * A traveller, which is a ray or a cone, is offered the largest hourglass that starts where it is.
 * The offers grow while it passes them, and halve once it has failed one:
 *
 *     qv_traversal traversal = qv_traversal_start(map, exit);
 *     for (;;) {
 *         qv_id index = qv_traversal_next(map, &traversal);
 *         if (index == QV_NONE) break;
 *         qv_traversal_record(&traversal, it_passes(index));
 *     }
 *     exit = qv_traversal_exit(map, &traversal);                                                */
typedef struct qv_traversal {
    qv_hourglass_tree tree;
    qv_id portal;       /* the one just reached */
    qv_id beyond, size; /* the far portal and the size of the hourglass on offer */
    qv_id limit;        /* no larger one is worth trying */
    qv_id fetched;      /* on the way down, those of this size and more have been fetched */
    bool backward;      /* it goes down the triangles' numbers */
} qv_traversal;

/* The small hourglasses of a long sleeve are seldom in the cache, but which ones a traversal will
 * try is known ahead: all of them on its way up, and three levels at a time on its way down. */
void qv_prefetch_ascent(const qv_map *map, qv_hourglass_tree tree, qv_id portal, bool backward);
void qv_prefetch_descent(const qv_map *map, qv_traversal *traversal, qv_id size);

/* Fetches what a line from a triangle of a long sleeve will read first, either way. */
void qv_prefetch_sleeve(const qv_map *map, qv_id triangle);

/* Should one of the smallest hourglasses fail, its triangles will be crossed one by one. */
QV_INLINE void qv_prefetch_leaf(const qv_map *map, qv_hourglass_tree tree, qv_id first,
                                const qv_hourglass *hourglass) {
    for (qv_id i = 0; i < QV_LEAF_TRIANGLES && first + i < tree.length;
         i += QV_TRIANGLES_IN_CACHE_LINE)
        QV_PREFETCH(&map->edge[qv_portal_entry(tree, first + i)]);

    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        QV_PREFETCH(&map->point[hourglass->end_corner[side][QV_CHAIN_START]]);
        QV_PREFETCH(&map->point[hourglass->end_corner[side][QV_CHAIN_END]]);
    }
}

/* Starts at a half-edge that leads to an hourglass, on the way out of its triangle. */
static inline qv_traversal qv_traversal_start(const qv_map *map, qv_id exit) {
    qv_id triangle = qv_triangle_of(exit);
    qv_hourglass_tree tree = qv_hourglass_tree_of(map, qv_sleeve(map, triangle));
    bool backward = qv_twin(map, exit) < exit;
    qv_id portal = (backward ? triangle : triangle + 1) - tree.origin;

    bool is_long = tree.length >= QV_LONG_SLEEVE;
    if (is_long) qv_prefetch_ascent(map, tree, portal, backward);
    return (qv_traversal){.tree = tree,
                          .portal = portal,
                          .limit = 2 * qv_root_size(tree),
                          .fetched = is_long ? QV_LONG_SLEEVE : 0,
                          .backward = backward};
}

/* The size of the largest span, within the limit, that starts or ends at the portal just reached.
 * Spans of every size end at the sleeve's last portal. */
static inline qv_id qv_largest_span_at(const qv_traversal *traversal) {
    if (traversal->portal == traversal->tree.length) return traversal->limit;

    qv_id bits = traversal->portal | traversal->limit;
    return bits & (0 - bits); /* the lowest that is set */
}

/* The index of the next hourglass to try, or QV_NONE. */
static inline qv_id qv_traversal_next(const qv_map *map, qv_traversal *traversal) {
    qv_hourglass_tree tree = traversal->tree;
    qv_id portal = traversal->portal;
    if (portal == (traversal->backward ? 0 : tree.length)) return QV_NONE;

    for (qv_id size = qv_largest_span_at(traversal); size >= QV_LEAF_TRIANGLES; size /= 2) {
        qv_id first = traversal->backward ? qv_span_start(portal - 1, size) : portal;
        if (qv_span_is_its_half(tree, first, size)) continue;
        qv_id index = qv_hourglass_index(tree, first, size);
        const qv_hourglass *hourglass = &map->hourglass[index];

        if (size == traversal->limit && size < traversal->fetched)
            qv_prefetch_descent(map, traversal, size);
        QV_PREFETCH(&hourglass->side[QV_LEFT].inner[QV_CHAIN_END]);
        QV_PREFETCH(&hourglass->side[QV_RIGHT].inner[QV_CHAIN_END]);
        if (!qv_is_open_hourglass(hourglass)) continue;
        if (size == QV_LEAF_TRIANGLES) qv_prefetch_leaf(map, tree, first, hourglass);

        traversal->size = size;
        traversal->beyond = traversal->backward ? first : qv_hourglass_end(tree, first, size);
        return index;
    }
    return QV_NONE;
}

/* Says whether the traveller passed the hourglass on offer. After a failure the obstacle lies in
 * that span, so only its halves are tried; once one of them has been passed, only the other's. */
static inline void qv_traversal_record(qv_traversal *traversal, bool passed) {
    if (passed) traversal->portal = traversal->beyond;
    if (!passed || traversal->limit == traversal->size) traversal->limit = traversal->size / 2;
}

/* The half-edge by which the traveller leaves the last triangle that it has crossed. */
static inline qv_id qv_traversal_exit(const qv_map *map, const qv_traversal *traversal) {
    qv_id entry = qv_portal_entry(traversal->tree, traversal->portal);
    return traversal->backward ? entry : qv_twin(map, entry);
}

/* The chain that is on a traveller's left or right. Going backward swaps them. */
static inline int qv_stored_side(int side, bool backward) {
    return backward ? qv_other_side(side) : side;
}

/* The point at the traveller's left or right of the portal by which it would leave an hourglass. */
static inline qv_point qv_hourglass_far_end(const qv_map *map, qv_id index, bool backward,
                                            int side) {
    const qv_chain *chain = &map->hourglass[index].side[qv_stored_side(side, backward)];
    return chain->end[backward ? QV_CHAIN_START : QV_CHAIN_END];
}

/* The corner at which a line from the eye touches the chain on the traveller's left or right,
 * leaving it all on that side; its point is put in `touch`. If a ray from the eye passes the
 * hourglass, there is one. Otherwise the result may be QV_NONE. */
qv_id qv_hourglass_tangent(const qv_map *map, qv_id index, bool backward, int side, qv_point eye,
                           qv_point *touch);

#endif
