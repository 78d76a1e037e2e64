/* Keeps a map's strokes from one edit to the next, and reads them back as shapes. */
#include "builders/edit/edit.h"
#include "builders/overlay/repair.h"

#include <string.h>

/* The stroke that starts with that piece, from end to end. Returns the piece after its last. */
static qv_id read_stroke(const qv_history *history, qv_id first, qv_map_wall *stroke) {
    const qv_stroke_piece *piece = history->piece;
    qv_id end = first + 1;
    while (end < history->piece_count && !piece[end].starts_stroke) end++;

    *stroke = (qv_map_wall){piece[first].from, piece[end - 1].to, piece[first].is_thin};
    return end;
}

/* Before its first edit, a map is all base, and each wall is a stroke of one piece. */
static bool make_first_history(const qv_map *map, qv_pool *pool, qv_history *history) {
    *history = (qv_history){0};
    if (!QV_NEW(pool, history->piece, map->corner_count)) return false;

    for (qv_id corner = 0; corner < map->corner_count; corner++) {
        qv_map_wall wall;
        if (!qv_wall_after(map, corner, &wall)) continue;
        history->piece[history->piece_count++] = (qv_stroke_piece){
            wall.from, wall.to, QV_BASE_OWNER, wall.is_thin, .starts_stroke = true};
    }
    return true;
}

bool qv_recall_strokes(qv_change *change) {
    const qv_map *map = change->old;
    qv_history history;
    if (map->history)
        history = *map->history;
    else if (!make_first_history(map, change->builder->job.pool, &history))
        return false;
    change->old_pieces = history.piece;

    if (!QV_PUSH(change->owners, (qv_owner){0})) return false;
    for (qv_id i = 0; i < history.obstacle_count; i++)
        if (!QV_PUSH(change->owners, (qv_owner){.handle = history.handle[i]})) return false;

    /* The spare room is for the strokes of a few small obstacles, which then move nothing. */
    const size_t spare = 64;
    if (!QV_MAKE_ROOM(change->strokes, history.piece_count + spare)) return false;
    for (qv_id first = 0, end; first < history.piece_count; first = end) {
        qv_map_wall ends;
        end = read_stroke(&history, first, &ends);
        change->strokes.items[change->strokes.count++] =
            (qv_stroke){map->point[ends.from],      map->point[ends.to], first,        end - first,
                        history.piece[first].owner, ends.is_thin,        QV_STROKE_FAR};
    }
    change->old_stroke_count = change->strokes.count;
    return true;
}

bool qv_keep_history(const qv_change *change, qv_map *map) {
    qv_history *history;
    if (!QV_NEW_ZERO(&map->pool, history, 1)) return false;
    QV_NEW(&map->pool, history->piece, change->pieces.count);
    QV_NEW_ZERO(&map->pool, history->first_piece, change->owners.count + 1);
    QV_NEW(&map->pool, history->handle, change->owners.count);
    if (map->pool.failed) return false;

    for (size_t owner = QV_BASE_OWNER + 1; owner < change->owners.count; owner++)
        if (!change->owners.items[owner].is_removed)
            history->handle[history->obstacle_count++] = change->owners.items[owner].handle;

    history->piece_count = (qv_id)change->pieces.count;
    memcpy(history->piece, change->pieces.items, history->piece_count * sizeof *history->piece);
    for (qv_id i = 0; i < history->piece_count; i++)
        history->first_piece[history->piece[i].owner + 1] = i + 1;
    for (qv_id owner = 1; owner <= history->obstacle_count; owner++) /* one may have no piece */
        if (history->first_piece[owner + 1] == 0)
            history->first_piece[owner + 1] = history->first_piece[owner];

    map->history = history;
    return true;
}

bool qv_add_history_base(const qv_map *map, qv_layout *space, qv_job *job) {
    const qv_history *history = map->history;
    qv_directed_edges boundary = {.pool = job->pool};
    for (qv_id at = 0; at < history->first_piece[QV_BASE_OWNER + 1];) {
        qv_map_wall stroke;
        at = read_stroke(history, at, &stroke);
        if (!qv_add_map_wall(map, stroke, &boundary, &space->walls)) return false;
    }

    bool sound = false;
    if (!qv_assemble(&boundary, &space->polygons, &sound, job)) return false;
    QV_ASSERT(sound);
    QV_DISCARD(boundary);
    return true;
}

/* Joining its ends to older ones may have flattened a hairline obstacle, or turned it inside out.
 * Mending drops such a part. It still blocks, so then all the edges are kept as walls too. */
static bool mend_obstacle(qv_layout *obstacle, qv_job *job) {
    qv_shapes drawn = qv_shapes_in(job->pool);
    qv_repairs found = {0};
    if (!qv_add_shapes(&drawn, &obstacle->polygons)) return false;
    if (!qv_make_valid(&obstacle->polygons, &found, job)) return false;

    bool was_valid = !found.without_holes.count && !found.with_holes.count && !found.merged;
    for (size_t r = 0; !was_valid && r < drawn.rings.count; r++) {
        qv_ring_span ring = drawn.rings.items[r];
        ring.kind = QV_RING_WALL;
        if (!qv_add_ring(&obstacle->walls, &drawn, &ring)) return false;
        if (!qv_add_point(&obstacle->walls, qv_points_of(&drawn, &ring)[0])) return false;
    }
    qv_shapes_free(&drawn);
    return true;
}

/* The obstacle is on the ring's left, so it is a hole if it runs clockwise. */
static bool close_obstacle_ring(qv_layout *obstacle) {
    qv_shapes *polygons = &obstacle->polygons;
    qv_ring_span *ring = qv_last_ring(polygons);
    if (ring->count >= 3) {
        bool is_clockwise = qv_ring_area(qv_points_of(polygons, ring), ring->count) < 0;
        if (is_clockwise && polygons->rings.count > 1) ring->kind = QV_RING_HOLE;
        return true;
    }

    ring->kind = QV_RING_WALL;
    if (!qv_add_ring(&obstacle->walls, polygons, ring)) return false;
    qv_drop_last_ring(polygons);
    return true;
}

bool qv_add_history_obstacle(const qv_map *map, qv_id index, qv_layout *obstacle, qv_job *job) {
    const qv_history *history = map->history;
    qv_id owner = index + 1, ring_start = QV_NONE;
    for (qv_id at = history->first_piece[owner]; at < history->first_piece[owner + 1];) {
        qv_map_wall stroke;
        at = read_stroke(history, at, &stroke);
        if (stroke.is_thin) {
            if (!qv_add_map_wall(map, stroke, NULL, &obstacle->walls)) return false;
            continue;
        }

        if (ring_start == QV_NONE) {
            ring_start = stroke.from;
            if (!qv_begin_ring(&obstacle->polygons, QV_RING_OUTER)) return false;
        }
        if (!qv_add_point(&obstacle->polygons, map->point[stroke.from])) return false;
        if (stroke.to != ring_start) continue;

        ring_start = QV_NONE;
        if (!close_obstacle_ring(obstacle)) return false;
    }
    return mend_obstacle(obstacle, job);
}
