/* qv_map_edit: takes the caller's obstacles and handles, and runs the steps that edit.h lists. */
#include "builders/edit/edit.h"

#include "builders/margin/margin.h"
#include "builders/overlay/clip.h"
#include "builders/overlay/repair.h"
#include "builders/overlay/weld.h"
#include "builders/shapes/sides.h"
#include "common/base/sort.h"

bool qv_change_start(qv_change *change, qv_builder *builder, const qv_map *old) {
    qv_pool *pool = builder->job.pool;
    *change = (qv_change){.builder = builder,
                          .old = old,
                          .owners.pool = pool,
                          .strokes.pool = pool,
                          .weld = QV_WELD_SHARE * qv_box_reach((qv_box){old->low, old->high}),
                          .pieces.pool = pool,
                          .new_points.pool = pool,
                          .lost_steiner_points.pool = pool};
    builder->map->radius = old->radius;
    return qv_recall_strokes(change);
}

/* ---- Adding an obstacle ---------------------------------------------------------------------- */

static bool clip_obstacle(qv_layout *obstacle, qv_box box, qv_job *job) {
    if (qv_box_holds(box, qv_layout_box(obstacle))) return true;

    qv_layout inside = qv_layout_in(job->pool);
    if (!qv_add_clipped(&obstacle->polygons, box, &inside.polygons, job)) return false;
    if (!qv_add_clipped(&obstacle->walls, box, &inside.walls, job)) return false;
    qv_layout_free(obstacle);
    *obstacle = inside;
    return qv_mend(&obstacle->polygons, job);
}

/* Only what lies within twice the radius of the bounds can matter, and the rest might be so far out
 * that its rounding would swallow the radius. */
static bool grow_obstacle(qv_layout *obstacle, qv_box bounds, double radius, qv_job *job) {
    if (!clip_obstacle(obstacle, qv_widened_box(bounds, 2 * radius), job)) return false;
    if (!obstacle->polygons.rings.count && !obstacle->walls.rings.count) return true;

    qv_layout grown = qv_layout_in(job->pool);
    if (!qv_shrink_shapes(&grown.polygons, &obstacle->polygons, &obstacle->walls, true, radius,
                          job))
        return false;
    qv_layout_free(obstacle);
    *obstacle = grown;
    return true;
}

/* A ring's strokes run with the obstacle on their left. */
static bool add_strokes(qv_change *change, const qv_shapes *shapes) {
    for (size_t r = 0; r < shapes->rings.count; r++) {
        const qv_ring_span *ring = &shapes->rings.items[r];
        const qv_point *points = qv_points_of(shapes, ring);
        bool is_thin = ring->kind == QV_RING_WALL;
        bool backward = !is_thin && qv_side_of_area(shapes, ring) < 0;

        for (size_t i = 0, at = 0; i < qv_edge_count(ring); i++) {
            size_t next = backward ? qv_index_before(ring, at) : qv_index_after(ring, at);
            qv_stroke stroke = {points[at], points[next], .owner = (qv_id)change->owners.count - 1,
                                .is_thin = is_thin, .state = QV_STROKE_REDRAWN};
            if (!QV_PUSH(change->strokes, stroke)) return false;
            at = next;
        }
    }
    return true;
}

/* It is cut to the old map's bounds, so that those, and the frame round them, stay as they are. */
bool qv_change_add(qv_change *change, uint64_t handle, qv_layout *obstacle, double radius) {
    qv_job *job = &change->builder->job;
    qv_box bounds = {change->old->low, change->old->high};
    if (radius > 0 && !grow_obstacle(obstacle, bounds, radius, job)) return false;
    if (!clip_obstacle(obstacle, bounds, job)) return false;

    bool done = QV_PUSH(change->owners, (qv_owner){.handle = handle}) &&
                add_strokes(change, &obstacle->polygons) && add_strokes(change, &obstacle->walls);
    qv_layout_free(obstacle);
    return done && qv_job_afford_vertices(job, change->strokes.count, "its obstacles", "add fewer");
}

/* ---- Applying a change ----------------------------------------------------------------------- */

bool qv_change_apply(qv_change *change) {
    qv_id kept = 0;
    for (size_t i = 0; i < change->owners.count; i++)
        if (!change->owners.items[i].is_removed) change->owners.items[i].renumbered = kept++;
    for (size_t i = 0; i < change->old_stroke_count; i++) {
        qv_stroke *stroke = &change->strokes.items[i];
        if (change->owners.items[stroke->owner].is_removed) stroke->state = QV_STROKE_REMOVED;
    }

    qv_builder *builder = change->builder;
    qv_outline outline;
    qv_mesh mesh;
    bool is_fresh;
    if (!qv_redraw_strokes(change) || !qv_remesh(change, &outline, &mesh, &is_fresh)) return false;
    QV_DISCARD(change->strokes);

    if (!qv_label_by_counts(change, &mesh)) return false;
    if (is_fresh && !qv_mesh_add_steiner_points(&mesh, &outline)) return false;
    return qv_keep_history(change, builder->map) &&
           qv_map_adopt(&builder->build, &mesh, builder->map);
}

/* ---- Handles --------------------------------------------------------------------------------- */

/* The obstacles that are not removed, in the order of their handles. NULL if memory runs out. */
static qv_keyed *sort_handles(const qv_change *change, size_t *count) {
    qv_pool *pool = change->builder->job.pool;
    qv_keyed *sorted, *spare;
    QV_NEW(pool, sorted, change->owners.count);
    QV_NEW(pool, spare, change->owners.count);
    if (pool->failed) return NULL;

    *count = 0;
    for (qv_id owner = QV_BASE_OWNER + 1; owner < change->owners.count; owner++)
        if (!change->owners.items[owner].is_removed)
            sorted[(*count)++] = (qv_keyed){change->owners.items[owner].handle, owner};
    qv_sort(sorted, spare, *count);
    qv_pool_free(pool, spare);
    return sorted;
}

static qv_owner *find_handle(const qv_change *change, const qv_keyed *sorted, size_t count,
                             uint64_t handle) {
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (sorted[middle].key < handle)
            low = middle + 1;
        else
            high = middle;
    }
    return low < count && sorted[low].key == handle ? &change->owners.items[sorted[low].id] : NULL;
}

static bool remove_obstacles(qv_change *change, const uint64_t *handles, size_t handle_count) {
    size_t count;
    qv_keyed *sorted = sort_handles(change, &count);
    if (!sorted) return false;

    for (size_t i = 0; i < handle_count; i++) {
        qv_owner *owner = find_handle(change, sorted, count, handles[i]);
        if (!owner || owner->is_removed)
            return qv_build_fail(&change->builder->build, QV_BAD_ARGUMENT,
                                 "there is no obstacle with the handle %llu to remove",
                                 (unsigned long long)handles[i]);
        owner->is_removed = true;
    }
    return true;
}

static bool check_handles_differ(const qv_change *change) {
    size_t count;
    qv_keyed *sorted = sort_handles(change, &count);
    if (!sorted) return false;

    for (size_t i = 1; i < count; i++)
        if (sorted[i].key == sorted[i - 1].key)
            return qv_build_fail(&change->builder->build, QV_BAD_ARGUMENT,
                                 "two obstacles have the handle %llu; to move one, remove it in "
                                 "the same edit",
                                 (unsigned long long)sorted[i].key);
    return true;
}

static bool take_obstacle(qv_change *change, const qv_obstacle *given, qv_layout *obstacle) {
    qv_job *job = &change->builder->job;
    qv_sheet sheets[] = {{.shapes = &obstacle->polygons, .solid = true},
                         {.shapes = &obstacle->walls}};
    return qv_builder_take(change->builder, given->rings, given->count, true, obstacle) &&
           qv_weld(sheets, sizeof sheets / sizeof *sheets, (qv_weld_reach){change->weld, 1}, job) &&
           qv_mend(&obstacle->polygons, job);
}

static bool add_obstacles(qv_change *change, const qv_obstacle *added, size_t count) {
    qv_builder *builder = change->builder;
    for (size_t i = 0; i < count; i++) {
        if (added[i].count > 0 && !added[i].rings)
            return qv_build_fail(&builder->build, QV_BAD_ARGUMENT,
                                 "obstacle %zu has a null pointer for rings", i + 1);

        qv_layout obstacle = qv_layout_in(builder->job.pool);
        if (!take_obstacle(change, &added[i], &obstacle)) return false;
        if (!qv_change_add(change, added[i].handle, &obstacle, change->old->radius)) return false;
    }
    return check_handles_differ(change);
}

qv_status qv_map_edit(const qv_map *map, const qv_obstacle *added, size_t added_count,
                      const uint64_t *removed, size_t removed_count, const qv_options *options,
                      qv_map **edited, qv_error *error) {
    bool has_input = map && (added || added_count == 0) && (removed || removed_count == 0);
    qv_builder builder;
    qv_change change;
    bool built = qv_builder_start(&builder, options, has_input, edited) &&
                 qv_change_start(&change, &builder, map) &&
                 remove_obstacles(&change, removed, removed_count) &&
                 add_obstacles(&change, added, added_count) && qv_change_apply(&change);
    return qv_builder_finish(&builder, built, edited, error);
}
