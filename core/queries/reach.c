/* qv_reach and its kin: the shortest walk to a segment, a star of segments, or a shape.
 *
 * A segment is followed through the map by a piercing ray, which goes on through obstacles, and
 * each free stretch is searched for its nearest point. The source's engine decides how:
 *
 *     auto, windows        by the funnels (common/source/segment.h)
 *     bundles, corridors   by the paper's cells, and a star by its bundles (paper/)
 *
 * A shape is its segments, one after another, unless it covers the source. Last, the rounded end of
 * the walk is kept in free space. */
#include "common/map/hourglass.h"
#include "common/map/shape.h"
#include "common/source/free_end.h"
#include "paper/section3_decomposition/track.h"
#include "paper/section4_bundles/star.h"

/* One query in progress. */
typedef struct reach_query {
    const qv_source *source;
    qv_workspace *work;
    qv_arrival best;
    bool met; /* whether the goal has a free point, reachable or not */

    /* The triangles of the stretch on which the best walk ends, or QV_NONE if they are not known.
     */
    qv_id first_triangle, last_triangle;
} reach_query;

static bool can_reach(const qv_source *source, const qv_workspace *work, const qv_walk *walk) {
    return source && work && walk && source->uses & QV_FOR_REACH;
}

static reach_query start_reach(const qv_source *source, qv_workspace *work) {
    return (reach_query){.source = source,
                         .work = work,
                         .best = QV_NO_ARRIVAL,
                         .first_triangle = QV_NONE,
                         .last_triangle = QV_NONE};
}

static qv_status finish_reach(reach_query *query, qv_walk *walk) {
    if (!query->met) return qv_workspace_status(query->work, QV_OUTSIDE);

    qv_keep_end_free_in(query->source, &query->best, query->first_triangle, query->last_triangle,
                        query->work->counts);
    return qv_workspace_status(query->work, qv_report(query->best, walk));
}

/* ---- A segment ------------------------------------------------------------------------------- */

static void reach_point(reach_query *query, qv_location location, qv_point point) {
    double length_before = query->best.length;
    qv_arrive_at(query->source, location, point, &query->best, query->work->counts);
    if (query->best.length < length_before) query->first_triangle = QV_NONE;
}

/* Casts a search's ray from its origin, which is at that location, to the end of its segment. */
static void cast_along_segment(qv_ray *ray, qv_location location) {
    ray->bounded = true;
    ray->piercing = true;
    qv_ray_cast(ray, location);
}

static void reach_by_funnels(reach_query *query, qv_location location, qv_point a, qv_point b) {
    qv_segment_search search;
    qv_segment_search_init(&search, query->source, a, b, &query->best, query->work->counts);
    search.backlog = qv_backlog_of(query->work);
    cast_along_segment(&search.ray, location);
    qv_segment_search_finish(&search);

    if (search.met) query->met = true;
    if (search.best_first == QV_NONE) return;
    query->first_triangle = search.best_first;
    query->last_triangle = search.best_last;
}

/* The ray only lays the segment out as a track, which is then walked from cell to cell. */
static void reach_by_cells(reach_query *query, qv_location location, qv_point a, qv_point b) {
    qv_track track;
    qv_track_init(&track, query->source, query->work, a, b, &query->best);
    cast_along_segment(&track.sweep.ray, location);

    qv_track_walk(&track);
    query->work->track_stretch_count = track.begin;
    if (track.sweep.met) query->met = true;
}

/* `location` is that of a. */
static void reach_located_segment(reach_query *query, qv_location location, qv_point a,
                                  qv_point b) {
    const qv_map *map = query->source->map;
    if (qv_location_is_free(map, location)) query->met = true;
    if (qv_same(a, b)) {
        reach_point(query, location, a);
        return;
    }

    /* A ray that starts on a wall sets off on one side of it, and would miss the other. */
    if (location.kind == QV_ON_EDGE) reach_point(query, location, a);
    if (location.kind == QV_IN_TRIANGLE) qv_prefetch_sleeve(map, qv_triangle_of(location.edge));

    if (qv_uses_cells(query->source))
        reach_by_cells(query, location, a, b);
    else
        reach_by_funnels(query, location, a, b);
}

static void reach_segment(reach_query *query, qv_point a, qv_point b) {
    reach_located_segment(query, qv_locate(query->source->map, a, query->work->counts), a, b);
}

qv_status qv_reach(const qv_source *source, qv_workspace *work, qv_point a, qv_point b,
                   qv_walk *walk) {
    if (!can_reach(source, work, walk) || !qv_admit(&a) || !qv_admit(&b)) return QV_BAD_ARGUMENT;

    reach_query query = start_reach(source, work);
    reach_segment(&query, a, b);
    return finish_reach(&query, walk);
}

/* ---- The caller's rings ---------------------------------------------------------------------- */

typedef struct reach_shape {
    const qv_ring *rings;
    size_t count;
} reach_shape;

/* ---- A star ---------------------------------------------------------------------------------- */

/* The bundles need a path to the centre, and free space all round it. */
static bool suits_bundles(const reach_query *query, qv_location centre) {
    if (query->best.root == QV_NONE || query->best.length == 0) return false;
    if (centre.kind == QV_ON_EDGE) return !qv_is_wall(query->source->map, centre.edge);
    return centre.kind == QV_IN_TRIANGLE;
}

/* One segment of a star. It joins the `bundled` spokes, if there are any and it lies in free space.
 * Otherwise it gets a segment query of its own. */
static void reach_spoke(reach_query *query, qv_star *bundled, qv_location location, qv_point centre,
                        qv_point end) {
    const qv_source *source = query->source;
    uint64_t *counts = query->work->counts;

    if (bundled && qv_sees(source->map, location, centre, end, counts)) {
        qv_spoke *spoke = qv_star_add(bundled, end);
        if (spoke) cast_along_segment(&spoke->track.sweep.ray, location);
        return;
    }

    if (qv_uses_cells(source)) counts[QV_COUNTER_DEGENERATE_RAYS]++;
    reach_located_segment(query, location, centre, end);
}

static void reach_spokes(reach_query *query, qv_star *bundled, qv_location location,
                         qv_point centre, reach_shape ends) {
    for (size_t r = 0; r < ends.count; r++) {
        for (size_t i = 0; i < ends.rings[r].count && !query->work->pool.failed; i++) {
            qv_point end = qv_ring_point(&ends.rings[r], i);
            if (!qv_same(end, centre)) reach_spoke(query, bundled, location, centre, end);
        }
    }
}

/* The segments from a centre to all the other points of some rings. */
static void reach_star(reach_query *query, qv_point centre, reach_shape ends) {
    const qv_source *source = query->source;
    qv_location location = qv_locate(source->map, centre, query->work->counts);
    query->met = qv_location_is_free(source->map, location);
    reach_point(query, location, centre);

    if (!qv_uses_cells(source) || !suits_bundles(query, location)) {
        reach_spokes(query, NULL, location, centre, ends);
        return;
    }

    qv_star bundled = qv_star_start(source, query->work, query->best, &query->best);
    reach_spokes(query, &bundled, location, centre, ends);
    qv_star_solve(&bundled);
}

qv_status qv_reach_star(const qv_source *source, qv_workspace *work, qv_point centre,
                        const qv_point *ends, size_t count, qv_walk *walk) {
    qv_ring list = {ends, count, QV_RING_WALL};
    if (!can_reach(source, work, walk) || !qv_admit(&centre) || !qv_is_shape(&list, 1))
        return QV_BAD_ARGUMENT;

    reach_query query = start_reach(source, work);
    reach_star(&query, centre, (reach_shape){&list, 1});
    return finish_reach(&query, walk);
}

/* ---- A shape --------------------------------------------------------------------------------- */

/* Whether a shape is all lines, and each of their segments has an end at this point. */
static bool is_star_about(reach_shape shape, qv_point centre) {
    for (size_t r = 0; r < shape.count; r++) {
        const qv_ring *ring = &shape.rings[r];
        if (ring->kind != QV_RING_WALL || ring->count < 2) return false;

        for (size_t i = 1; i < ring->count; i++)
            if (!qv_same(qv_ring_point(ring, i - 1), centre) &&
                !qv_same(qv_ring_point(ring, i), centre))
                return false;
    }
    return true;
}

/* If several lines make a star, its centre is an end of the very first segment. */
static bool find_star_centre(reach_shape shape, qv_point *centre) {
    if (shape.count < 2 || shape.rings[0].count < 2) return false;

    for (size_t i = 0; i < 2; i++) {
        *centre = qv_ring_point(&shape.rings[0], i);
        if (is_star_about(shape, *centre)) return true;
    }
    return false;
}

static void reach_outline(reach_query *query, reach_shape shape) {
    for (size_t r = 0; r < shape.count; r++) {
        const qv_ring *ring = &shape.rings[r];
        for (size_t i = 0; i < qv_segment_count(ring); i++)
            reach_segment(query, qv_ring_point(ring, i), qv_ring_point(ring, i + 1));
    }
}

/* A walk from outside an area meets its outline first, so only two things are left to ask. */
static void reach_interior(reach_query *query, reach_shape shape) {
    const qv_source *source = query->source;
    for (qv_id i = 0; i < source->origin_count && query->best.length > 0; i++) {
        if (!qv_shape_covers(shape.rings, shape.count, source->origin[i].at)) continue;
        query->best = (qv_arrival){0, source->origin[i].at, source->origin_node[i]};
        query->met = true;
    }

    if (!query->met) query->met = qv_shape_covers_a_part(source->map, shape.rings, shape.count);
}

qv_status qv_reach_shape(const qv_source *source, qv_workspace *work, const qv_ring *rings,
                         size_t count, qv_walk *walk) {
    reach_shape shape = {rings, count};
    if (!can_reach(source, work, walk) || !qv_is_shape(rings, count)) return QV_BAD_ARGUMENT;

    reach_query query = start_reach(source, work);
    qv_point centre;
    if (find_star_centre(shape, &centre)) {
        reach_star(&query, centre, shape);
    } else {
        reach_outline(&query, shape);
        if (qv_shape_has_area(rings, count)) reach_interior(&query, shape);
    }
    return finish_reach(&query, walk);
}
