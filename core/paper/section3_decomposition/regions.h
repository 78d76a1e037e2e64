/* The decomposition D and its regions (Section 3 of the paper).
 *
 * The paths to the ends of the bisectors, the tips, cut the map into regions, counterclockwise
 * round the tree. A region ends on a run of walls or on one bisector. A cell is a region of the
 * first kind, or the two that share a bisector; a segment crosses each path once, so it meets O(h)
 * cells.
 *
 * Nothing is cut physically. Every shortest path has a rank in the tour round the tree, and a
 * region is a range of ranks. Searches in a cell name the roots whose paths could meet a segment at
 * a right angle, and the distance is then read at each foot, so rounding in a tip cannot make a
 * wrong path. */
#ifndef QV_REGIONS_H
#define QV_REGIONS_H

#include "paper/section2_path_map/path_map.h"
#include "paper/section3_decomposition/path_crossing.h"

/* A shortest path, by its place in the tour. */
typedef struct qv_rank {
    qv_id step;
    qv_id knot; /* its last bend, as a node of qv_decomposition.paths */
    double angle;
} qv_rank;

static inline bool qv_rank_before(qv_rank a, qv_rank b) {
    return a.step < b.step || (a.step == b.step && a.angle < b.angle);
}

typedef enum qv_zone_kind {
    QV_ZONE_WALLS,
    QV_ZONE_BISECTOR,
    QV_ZONE_GAP /* no area: between two tips whose paths run together */
} qv_zone_kind;

/* A region, from its tip to the next one's. Its tail is the path to `apex`, the super-root. */
typedef struct qv_zone {
    qv_rank rank;
    qv_point tip;
    qv_zone_kind kind;
    qv_id apex;
    qv_id partner; /* across the bisector; itself if there is none; QV_NONE if rounding hides it */
    qv_id cell;
    qv_id leaf; /* of the region-range tree */
    size_t rim_begin, rim_end;
    qv_id curve; /* the node of qv_decomposition.curves at which its bisector starts */
} qv_zone;

/* A node of the region-range tree. */
typedef struct qv_range {
    qv_point low, high; /* round its regions, below the apex */
    qv_id apex;         /* where their paths part */
} qv_range;

typedef struct qv_decomposition {
    qv_paths paths;  /* the atlas's tree, frozen; its nodes are called knots */
    qv_paths curves; /* the bisectors, each a path of its own */
    qv_id *knot_of;  /* by site */
    qv_id *site_of;  /* by knot */
    double *heading; /* by knot: the direction of arrival, with all its turns summed */
    qv_zone *zone;
    qv_id zone_count, tip_count, cell_count;
    qv_range *range;
} qv_decomposition;

bool qv_decomposition_build(qv_build *build, qv_source *source);
bool qv_ranges_build(qv_source *source);

/* The rank of the path to p that last bends at a site. */
qv_rank qv_rank_of(const qv_source *source, qv_id site, qv_point p);
qv_id qv_tips_up_to(const qv_decomposition *cells, qv_rank rank);

static inline qv_id qv_zone_of(const qv_decomposition *cells, qv_rank rank) {
    qv_id tips = qv_tips_up_to(cells, rank);
    return (tips ? tips : cells->zone_count) - 1;
}

/* The path before (`side` 0) or after (1) a region, from its apex. */
static inline qv_route qv_zone_side(const qv_decomposition *cells, qv_id zone, qv_id side) {
    const qv_zone *end = &cells->zone[(zone + side) % cells->zone_count];
    return (qv_route){cells->zone[zone].apex, end->rank.knot, end->tip};
}

/* False if the line is sure to miss a region's paths below the apex, and its bisector. */
bool qv_zone_is_near(const qv_decomposition *cells, qv_id zone, const qv_line *line);

/* Whether the line crosses a region's paths below the apex, or its bisector. */
bool qv_zone_is_crossed(const qv_source *source, qv_id zone, const qv_line *line);

/* The region-range query: the highest region from `low` to `high` whose boundary, tail included,
 * the line crosses, or the lowest; QV_NONE if there is none. */
qv_id qv_range_search(const qv_source *source, const qv_line *line, qv_id low, qv_id high,
                      bool highest);

#endif
