/* The decomposition D and its regions (Section 3 of the paper; Lemma 1 lists its properties).
 *
 * Bisectors end on walls and at triple points. The shortest paths to those ends, the paper's set V,
 * are the cuts. There are O(h) of them, and they divide the map into regions, counterclockwise
 * round the tree. A region ends either on walls or on one bisector. A cell is a region of the first
 * kind, or the two that share a bisector.
 *
 *     +-------------------------------+
 *     |  R0                           |     A bisector (~) runs from an obstacle (#) to the wall.
 *     |          a ' - . _            |     Each of its ends has two cuts: by a, and by b.
 *     |       .' |#\  R3   ' - . _    |
 *     |     s R2 |##> ~ ~ ~ ~ ~ ~ ~ ~ o     R0 and R2 end on walls, and are cells. R1 and R3
 *     |       '. |#/  R1   _ . - '    |     share the bisector, and together are a third.
 *     |          b . - '              |
 *     |  R0                           |     The two cuts of R1 part at b, its super-root.
 *     +-------------------------------+
 *
 * A segment crosses a shortest path at most once, so it meets O(h) cells. No hole lies inside a
 * cell, so there the nearest point of a segment is found as in a simple polygon.
 *
 * Nothing is cut physically. Every shortest path has a rank, which is where the Euler tour passes
 * it, and a region is a range of ranks. A search in a cell only names the roots whose paths could
 * meet a segment at a right angle. The distance is then read from the funnels at the foot of each,
 * so a rounded cut cannot make a walk that does not exist. It takes O(n log n) time to build, and
 * O(n) memory.
 *
 *     ranks.c                the rank of a path
 *     cuts.c                 finds the ends of the bisectors along the rim
 *     cells.c                pairs the regions into cells
 *     regions.c              runs these
 *     path_crossing.h        whether a path crosses a segment
 *     region_range.h         which regions of a range a segment crosses
 *     track.h                the nearest point of a segment, by cells or in one region */
#ifndef QV_REGIONS_H
#define QV_REGIONS_H

#include "paper/section2_path_map/path_map.h"
#include "paper/section3_decomposition/path_crossing.h"

/* A shortest path, by where it comes in the counterclockwise order of them all. */
typedef struct qv_rank {
    qv_id step;   /* of the Euler tour, at the gap by which it leaves the tree */
    qv_id node;   /* its last bend, in qv_decomposition.paths */
    double angle; /* at which it leaves that bend */
} qv_rank;

static inline bool qv_rank_before(qv_rank a, qv_rank b) {
    return a.step < b.step || (a.step == b.step && a.angle < b.angle);
}

/* What a region's paths end on. */
typedef enum qv_region_kind {
    QV_REGION_WALLS,
    QV_REGION_BISECTOR,
    QV_REGION_EMPTY /* nothing: it lies between two cuts with no piece of the rim between them */
} qv_region_kind;

/* A region, from its own cut counterclockwise to the next region's. A map with no cut is one
 * region, whose cut is the source itself. */
typedef struct qv_region_record {
    qv_rank cut;
    qv_point cut_end;
    qv_region_kind kind;
    qv_id super_root; /* a node of qv_decomposition.paths; the path to it is the region's tail */
    qv_id partner; /* across the bisector; itself if there is none; QV_NONE if rounding hides it */
    qv_id cell;
    qv_id leaf;                /* its node in the region-range tree */
    size_t rim_begin, rim_end; /* its pieces of the rim; see qv_region_piece */
    qv_id first_curve_node;    /* where its bisector starts in qv_decomposition.curves */
} qv_region_record;

typedef struct qv_decomposition {
    qv_paths paths;  /* the shortest path tree, numbered afresh along its heavy paths */
    qv_paths curves; /* the bisectors, each a path of its own */
    qv_id *node_of;  /* by site */
    qv_id *site_of;  /* by node */
    double *heading; /* by node: the angle at which its path arrives, with whole turns counted */
    qv_region_record *region;
    qv_id region_count;
    qv_id cut_count; /* as many, or 0 */
    qv_id cell_count;
    struct qv_range_node *range_tree;
} qv_decomposition;

/* Builds source->decomposition from source->path_map. */
bool qv_decomposition_build(qv_build *build, qv_source *source);

/* The rank of the path to a point, given the site at which a shortest path to it last bends.
 * O(log n), unless that path is only tied with the tree's own. */
qv_rank qv_rank_of(const qv_source *source, qv_id site, qv_point point);

/* How many cuts come no later than a path. O(log h). */
qv_id qv_cuts_up_to(const qv_decomposition *decomposition, qv_rank rank);

/* The last region reaches round past the end of the Euler tour, up to the first cut. */
static inline qv_id qv_region_of(const qv_decomposition *decomposition, qv_rank rank) {
    qv_id cuts = qv_cuts_up_to(decomposition, rank);
    return cuts > 0 ? cuts - 1 : decomposition->region_count - 1;
}

/* The cut on one side of a region, from its super-root on. Looking out from the source, its own cut
 * is on the right, and the next region's on the left. */
static inline qv_route qv_region_side(const qv_decomposition *decomposition, qv_id region,
                                      int side) {
    qv_id owner = side == QV_RIGHT ? region : (region + 1) % decomposition->region_count;
    return (qv_route){.top = decomposition->region[region].super_root,
                      .bottom = decomposition->region[owner].cut.node,
                      .end = decomposition->region[owner].cut_end};
}

static inline size_t qv_region_piece_count(const qv_region_record *region) {
    return region->rim_end - region->rim_begin;
}

/* The last region's pieces run on from the end of the rim to its start. */
static inline const qv_rim_piece *qv_region_piece(const qv_path_map *path_map,
                                                  const qv_region_record *region, size_t index) {
    return &path_map->rim[(region->rim_begin + index) % path_map->rim_count];
}

#endif
