#include "builders/builder.h"

#include "builders/overlay/weld.h"
#include "builders/shapes/sides.h"

bool qv_builder_prepare(qv_builder *builder, const qv_options *options, bool has_input,
                        qv_map **map) {
    if (map) *map = NULL;
    *builder = (qv_builder){0};
    qv_build *build = &builder->build;
    if (!qv_build_start(build, options)) return false;
    if (!map || !has_input)
        return qv_build_fail(build, QV_BAD_ARGUMENT,
                             "a null pointer was given for the input or the new map");

    builder->job = (qv_job){.pool = &build->scratch,
                            .memory_limit = build->options.memory_limit,
                            .progress = build->options.progress,
                            .progress_context = build->options.progress_context};
    builder->map = qv_map_start(build);
    return builder->map != NULL;
}

static void explain_failure(qv_build *build, const qv_failure *failure) {
    if (failure->has_place) {
        build->error.where = failure->place;
        qv_build_fail(build, failure->status, "near (%.15g, %.15g), %s", failure->place.x,
                      failure->place.y, failure->cause);
        return;
    }

    const char *remedy = "";
    if (failure->remedy == QV_REMEDY_MORE_MEMORY) remedy = ", or raise the limit";
    if (failure->remedy == QV_REMEDY_MORE_WELD) remedy = "; give them shared vertices";
    qv_build_fail(build, failure->status, "%s%s", failure->cause, remedy);
}

qv_status qv_builder_finish(qv_builder *builder, bool built, qv_map **map, qv_error *error) {
    if (!built && builder->job.failure.status != QV_OK)
        explain_failure(&builder->build, &builder->job.failure);
    return qv_map_finish(&builder->build, built, builder->map, map, error);
}

/* ---- The caller's rings ---------------------------------------------------------------------- */

/* Appends the ring without its repeated points. It may be left with too few to be tidy. */
static bool take_ring(qv_builder *builder, const qv_ring *ring, qv_shapes *shapes) {
    size_t index = builder->rings_taken;
    if (!qv_check_ring(&builder->build, ring, index, &builder->points_taken)) return false;
    if (!qv_begin_ring(shapes, ring->kind)) return false;

    for (size_t i = 0; i < ring->count; i++) {
        qv_point point = ring->points[i];
        if (!qv_admit_in_ring(&builder->build, &point, index, i)) return false;
        if (!qv_add_made_point(shapes, point)) return false;
    }
    return true;
}

static bool is_last_ring_flat(const qv_shapes *shapes) {
    const qv_ring_span *ring = qv_last_ring(shapes);
    for (size_t i = 2; i < ring->count; i++) {
        const qv_point *points = qv_points_of(shapes, ring);
        if (qv_side_of(points[0], points[1], points[i]) != 0) return false;
    }
    return true;
}

/* Whether all its points are within a weld of one line. Rounded crossings can pinch such a ring. */
static bool is_last_ring_a_hairline(const qv_shapes *shapes) {
    const qv_ring_span *ring = qv_last_ring(shapes);
    if (ring->count < 2) return false;

    const qv_point *points = qv_points_of(shapes, ring);
    qv_point span = {0, 0};
    for (size_t i = 1; i < ring->count; i++) {
        qv_point step = qv_sub(points[i], points[0]);
        if (qv_dot(step, step) > qv_dot(span, span)) span = step;
    }

    double width = QV_WELD_SHARE * (qv_norm(points[0]) + qv_norm(span));
    for (size_t i = 1; i < ring->count; i++)
        if (fabs(qv_cross(span, qv_sub(points[i], points[0]))) > width * qv_norm(span))
            return false;
    return true;
}

static bool copy_last_ring_as_wall(qv_layout *layout) {
    qv_ring_span ring = *qv_last_ring(&layout->polygons);
    ring.kind = QV_RING_WALL;
    return qv_add_ring(&layout->walls, &layout->polygons, &ring);
}

static bool refuse_lone_hole(qv_builder *builder, const qv_ring *ring) {
    qv_point where = ring->count > 0 ? ring->points[0] : (qv_point){NAN, NAN};
    return qv_refuse_ring(
        &builder->build, builder->rings_taken, 0, where,
        "a hole must follow an outer ring; an obstacle's outline is an outer ring");
}

bool qv_builder_take(qv_builder *builder, const qv_ring *rings, size_t count, bool obstacles,
                     qv_layout *layout) {
    bool has_outer = false, outer_is_kept = false;
    for (size_t r = 0; r < count; r++, builder->rings_taken++) {
        qv_ring_kind kind = rings[r].kind;
        qv_shapes *shapes = kind == QV_RING_WALL ? &layout->walls : &layout->polygons;
        if (!take_ring(builder, &rings[r], shapes)) return false;
        if (kind == QV_RING_HOLE && !has_outer) return refuse_lone_hole(builder, &rings[r]);

        bool is_hairline = obstacles && kind == QV_RING_OUTER && is_last_ring_a_hairline(shapes);
        if (is_hairline && !copy_last_ring_as_wall(layout)) return false;

        bool is_flat = kind != QV_RING_WALL && is_last_ring_flat(shapes);
        bool is_kept =
            !is_flat && qv_end_made_ring(shapes) && (kind != QV_RING_HOLE || outer_is_kept);
        if (!is_kept) qv_drop_last_ring(shapes);
        if (kind != QV_RING_OUTER) continue;
        has_outer = true;
        outer_is_kept = is_kept;
    }
    return true;
}

/* ---- The map --------------------------------------------------------------------------------- */

bool qv_builder_triangulate(qv_builder *builder, qv_layout *space) {
    qv_ring_list rings = {.pool = builder->job.pool};
    bool built = qv_list_rings(&rings, &space->polygons) && qv_list_rings(&rings, &space->walls) &&
                 qv_map_build(&builder->build, rings.items, rings.count, builder->map);
    QV_DISCARD(rings);
    qv_layout_free(space);
    return built;
}
