/* Convex hulls of the blocks of a path, for those that zigzag.
 *
 * A capsule is as wide on both sides as its block strays on either. So a segment beside a zigzag
 * may touch the capsules of every size, all the way along, and never meet the path.
 *
 *      . . . . . . . . . . . . . . . . .     the capsule
 *        ============================        the segment
 *       o-------o-------o-------o-------o    the hull's edge, which is also the capsule's axis
 *        \     / \     / \     / \     /
 *      . . o . . . .o. . . .o. . . .o. .
 *
 * It does not touch their hulls. A block that turns one way only needs none, since its halves'
 * capsules are a quarter as wide. A test takes O(log n) time. The hulls take O(n log^2 n) time and
 * O(n log n) memory at worst, and O(n) of each where they have few corners. */
#ifndef QV_PATH_HULLS_H
#define QV_PATH_HULLS_H

#include "paper/section3_decomposition/path_crossing.h"

enum {
    /* In a smaller block, to try every edge is as quick. A power of two; it affects only speed. */
    QV_SMALLEST_HULL = 16
};

/* The nodes of the lower chain and of the upper, each in the order of qv_precedes. */
typedef struct qv_hull {
    size_t start;   /* in qv_paths.hull_node */
    qv_id count[2]; /* by QV_RIGHT for the lower and QV_LEFT for the upper; 0 if there is no hull */
} qv_hull;

/* A block of a heavy path, of at least two edges, by the first edge of each half and that after it.
 */
typedef struct qv_path_block {
    qv_id first, second, after;
} qv_path_block;

/* The block of that size from `first`, in a heavy path that ends before `end`. One with no second
 * half is the same as its first. For a single edge, `second` is `first`. */
static inline qv_path_block qv_path_block_at(qv_id first, size_t size, qv_id end) {
    while (size > 1 && first + size / 2 >= end) size /= 2;
    return (qv_path_block){.first = first,
                           .second = (qv_id)(first + size / 2),
                           .after = first + size < end ? (qv_id)(first + size) : end};
}

/* Adds the hulls to `paths`, whose heavy paths have their sizes. */
bool qv_hulls_build(qv_pool *pool, qv_paths *paths, qv_id count);

/* True only if the block has a hull, and the piece is further from that than the margin. */
bool qv_misses_hull(const qv_paths *paths, qv_path_block block, const qv_line *line, double margin);

#endif
