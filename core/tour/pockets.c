/* Finds the chains of pieces that are only the mouths of pockets (border.h).
 *
 * It works on rounded points. To keep a mouth wastes some viewpoints, and to drop a true way in may
 * make a tour longer; neither makes one wrong. For k pieces it takes O(k log k) time. */
#include "tour/border.h"

/* In tolerances: two ends this close are joined, and a wall is looked for from this far along a
 * piece. */
#define JOINED_ENDS 16
#define WALL_PROBE 1024

/* Piece i has the ends 2i and 2i + 1. */
typedef struct piece_end {
    qv_point at;
    qv_id ring;    /* the walls that it touches, or QV_NONE */
    qv_id partner; /* if there are none: the end of another piece that it joins, or QV_NONE */
} piece_end;

typedef struct pocket_finder {
    qv_planner *planner;
    const qv_id *ring;
    qv_point entrance;
    qv_curve *piece;
    piece_end *end;
    qv_id end_count;
    bool *is_mouth; /* by piece */
} pocket_finder;

/* ---- Walls ----------------------------------------------------------------------------------- */

qv_id *qv_label_wall_rings(qv_planner *planner) {
    const qv_map *map = planner->map;
    qv_id *ring;
    if (!QV_NEW_NONE(planner->pool, ring, map->corner_count)) return NULL;

    for (qv_id first = 0; first < map->corner_count; first++) {
        if (map->leaving[first] == QV_NONE) continue;
        for (qv_id corner = first; ring[corner] == QV_NONE; corner = qv_corner_after(map, corner))
            ring[corner] = first;
    }
    return ring;
}

/* The probe is on the piece's own side of the wall, if that is thin. */
static qv_id ring_at_end(const pocket_finder *finder, const qv_curve *piece, double t) {
    const qv_map *map = finder->planner->map;
    double inward = qv_min(0.5, WALL_PROBE * map->tolerance / qv_piece_length(piece));
    qv_point end = qv_piece_point(piece, t), probe = qv_piece_point(piece, fabs(t - inward));
    probe = qv_step(probe, qv_piece_normal(piece, probe), QV_STEP_INSIDE * map->tolerance);
    if (!qv_admit(&probe)) return QV_NONE;

    qv_location location = qv_locate(map, probe, finder->planner->work.counts);
    if (location.kind == QV_BEYOND_FRAME || !qv_is_free(map, location.edge)) return QV_NONE;

    for (qv_id edge = qv_first_edge(qv_triangle_of(location.edge)); !qv_is_own_slot(edge); edge++) {
        qv_point nearest = qv_tail(map, edge);
        if (qv_is_wall(map, edge)) nearest = qv_project(end, nearest, qv_head(map, edge));
        if (qv_distance(end, nearest) <= map->tolerance) return finder->ring[qv_from(map, edge)];
    }
    return QV_NONE;
}

/* ---- Chains ---------------------------------------------------------------------------------- */

/* Ends that join are neighbours when sorted along a slant that no map is likely to have. */
static void join_loose_ends(const pocket_finder *finder) {
    const qv_point slant = {0.8191520442889918, 0.5735764363510461};
    qv_planner *planner = finder->planner;
    qv_keyed *loose;
    if (!QV_NEW(planner->pool, loose, 2 * (size_t)finder->end_count)) return;

    size_t count = 0;
    for (qv_id i = 0; i < finder->end_count; i++)
        if (finder->end[i].ring == QV_NONE)
            loose[count++] = (qv_keyed){qv_key_of(qv_dot(finder->end[i].at, slant)), i};
    qv_sort(loose, loose + count, count);

    for (size_t i = 1; i < count; i++) {
        piece_end *one = &finder->end[loose[i - 1].id], *other = &finder->end[loose[i].id];
        if (one->partner != QV_NONE ||
            qv_distance(one->at, other->at) > JOINED_ENDS * planner->map->tolerance)
            continue;
        one->partner = loose[i].id;
        other->partner = loose[i - 1].id;
    }
    qv_pool_free(planner->pool, loose);
}

static qv_id opposite_end(qv_id end) {
    return end % 2 == 0 ? end + 1 : end - 1;
}

/* The end by which a chain comes into its next piece, or QV_NONE. */
static qv_id next_in_chain(const pocket_finder *finder, qv_id end) {
    return finder->end[opposite_end(end)].partner;
}

/* Whether the walk from the start to the middle of a piece comes from its dark side. That walk may
 * have cut across a bulge of the same chain first, so the entrance counts as proof too. */
static bool is_start_behind(const pocket_finder *finder, const qv_curve *piece) {
    qv_planner *planner = finder->planner;
    if (qv_distance_to_curve(piece, finder->entrance) <= JOINED_ENDS * planner->map->tolerance)
        return true;

    qv_point middle = qv_piece_point(piece, 0.5);
    qv_walk walk;
    if (qv_path(planner->from_start, &planner->work, middle, &walk) != QV_OK) return false;

    size_t count = qv_walk_points(planner->from_start, &walk, NULL, 0);
    if (!QV_RESERVE(planner->pool, planner->probe.point, count)) return false;
    qv_walk_points(planner->from_start, &walk, planner->probe.point, count);

    qv_point to_last_bend = qv_sub(planner->probe.point[count - 2], middle);
    return qv_dot(to_last_bend, qv_piece_normal(piece, middle)) < -planner->map->tolerance;
}

/* For a chain that starts on a wall. It is judged once, from the lower of its two ends. */
static bool is_pocket_mouth(const pocket_finder *finder, qv_id first) {
    qv_id last = first;
    while (next_in_chain(finder, last) != QV_NONE) last = next_in_chain(finder, last);
    last = opposite_end(last);
    if (last < first || finder->end[last].ring != finder->end[first].ring) return false;

    for (qv_id end = first; end != QV_NONE; end = next_in_chain(finder, end)) {
        const qv_curve *piece = &finder->piece[end / 2];
        if (qv_is_thin_piece(piece) || is_start_behind(finder, piece)) return false;
    }
    return true;
}

static void mark_pocket_mouths(const pocket_finder *finder) {
    for (qv_id i = 0; i < finder->end_count; i++) {
        const qv_curve *piece = &finder->piece[i / 2];
        finder->end[i] =
            (piece_end){qv_piece_point(piece, i % 2), ring_at_end(finder, piece, i % 2), QV_NONE};
    }
    join_loose_ends(finder);

    for (qv_id first = 0; first < finder->end_count; first++) {
        if (finder->end[first].ring == QV_NONE || !is_pocket_mouth(finder, first)) continue;
        for (qv_id end = first; end != QV_NONE; end = next_in_chain(finder, end))
            finder->is_mouth[end / 2] = true;
    }
}

qv_id qv_set_pocket_mouths_aside(qv_planner *planner, const qv_id *ring, qv_id first,
                                 qv_point entrance) {
    qv_id count = planner->piece_count - first, kept = 0;
    if (count == 0) return first;

    pocket_finder finder = {.planner = planner,
                            .ring = ring,
                            .entrance = entrance,
                            .piece = planner->piece + first,
                            .end_count = 2 * count};
    QV_NEW(planner->pool, finder.end, finder.end_count);
    if (!QV_NEW_ZERO(planner->pool, finder.is_mouth, count)) return first;
    mark_pocket_mouths(&finder);

    for (qv_id i = 0; i < count; i++) {
        if (finder.is_mouth[i]) continue;
        qv_curve way_in = finder.piece[i];
        finder.piece[i] = finder.piece[kept];
        finder.piece[kept++] = way_in;
    }

    qv_pool_free(planner->pool, finder.end);
    qv_pool_free(planner->pool, finder.is_mouth);
    return first + kept;
}
