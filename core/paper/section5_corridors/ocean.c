/* Finds the junctions, and follows each way that leads out of one: a corridor, or a dead end. */
#include "common/base/invariant.h"
#include "common/map/dead_ends.h"
#include "paper/section5_corridors/inlets.h"

typedef struct ocean_builder {
    qv_source *source;
    qv_corridor corridor; /* the one that is being followed */

    /* These are by triangle. */
    qv_edge_set *open;     /* the portals that lead to no dead end */
    qv_edge_set *followed; /* of a junction: those whose corridor was followed from its other end */
    bool *is_junction;

    qv_id *to_parent; /* a half-edge for each triangle of a dead end */
    qv_id peeled;
} ocean_builder;

static bool allocate_ocean_builder(ocean_builder *builder, qv_pool *scratch) {
    qv_id triangles = builder->source->map->free_count;
    QV_NEW_ZERO(scratch, builder->open, triangles);
    QV_NEW_ZERO(scratch, builder->followed, triangles);
    QV_NEW_ZERO(scratch, builder->is_junction, triangles);
    QV_NEW(scratch, builder->to_parent, triangles);

    /* A corridor has two corners more than triangles, and a chain starts with its apex besides. */
    qv_id corners = triangles + 2;
    QV_NEW(scratch, builder->corridor.corner, corners);
    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        QV_NEW(scratch, builder->corridor.taut[side], corners + 1);
        QV_NEW(scratch, builder->corridor.funnel[side], corners + 1);
    }
    return !scratch->failed;
}

static qv_id twin_for_ocean(const void *map, qv_id edge) {
    return qv_twin(map, edge);
}

static void find_ocean_junctions(ocean_builder *builder) {
    const qv_source *source = builder->source;
    const qv_map *map = source->map;
    for (qv_id i = 0; i < qv_incident_count(map, source->location); i++) {
        qv_id edge = qv_incident_edge(map, source->location, i);
        if (qv_is_free(map, edge)) builder->is_junction[qv_triangle_of(edge)] = true;
    }

    for (qv_id triangle = 0; triangle < map->free_count; triangle++) {
        if (!qv_is_reached(source, triangle)) continue;
        for (qv_id edge = qv_first_edge(triangle); !qv_is_own_slot(edge); edge++)
            if (!qv_is_wall(map, edge)) qv_add_edge(builder->open, edge);
    }

    builder->peeled = qv_peel_dead_ends(&(qv_peeling){.triangulation = map,
                                                      .twin = twin_for_ocean,
                                                      .triangle_count = map->free_count,
                                                      .open = builder->open,
                                                      .keep = builder->is_junction,
                                                      .order = builder->to_parent});

    for (qv_id triangle = 0; triangle < map->free_count; triangle++)
        if (qv_edge_set_size(builder->open[triangle]) == 3) builder->is_junction[triangle] = true;
}

/* For a triangle of a corridor. */
static bool corridor_leaves_sleeve(const ocean_builder *builder, qv_id triangle) {
    const qv_map *map = builder->source->map;
    for (qv_id edge = qv_first_edge(triangle); !qv_is_own_slot(edge); edge++) {
        if (!qv_has_edge(builder->open, edge)) continue;
        if (qv_sleeve(map, qv_triangle_of(qv_twin(map, edge))) != qv_sleeve(map, triangle))
            return true;
    }
    return false;
}

/* The first and last triangle of a sleeve lie in no hourglass, so a corridor may leave there. */
static bool is_fork(const ocean_builder *builder, qv_id triangle) {
    const qv_map *map = builder->source->map;
    const qv_id *start = &map->sleeve_start[qv_sleeve(map, triangle)];
    if (builder->is_junction[triangle]) return true;
    return triangle > start[0] && triangle + 1 < start[1] &&
           corridor_leaves_sleeve(builder, triangle);
}

static bool record_ways_and_forks(const ocean_builder *builder) {
    qv_source *source = builder->source;
    qv_ocean *ocean = source->ocean;
    qv_id triangles = source->map->free_count;
    if (!QV_NEW(&source->pool, ocean->ways, triangles)) return false;
    if (!QV_NEW_ZERO(&source->pool, ocean->forks_before, triangles + 1)) return false;

    for (qv_id triangle = 0; triangle < triangles; triangle++) {
        ocean->ways[triangle] = builder->open[triangle];
        if (builder->is_junction[triangle]) qv_add_edge(ocean->ways, qv_own_slot(triangle));
        ocean->forks_before[triangle + 1] =
            ocean->forks_before[triangle] + (is_fork(builder, triangle) ? 1 : 0);
    }
    for (qv_id i = 0; i < builder->peeled; i++) qv_add_edge(ocean->ways, builder->to_parent[i]);

    return QV_NEW_ZERO(&source->pool, ocean->channel, qv_channel_count(source->map, ocean));
}

/* Lists the corners of the corridor that starts at a junction's portal. Returns the half-edge by
 * which it enters a junction at its other end. */
static qv_id list_corridor_corners(ocean_builder *builder, qv_id portal) {
    const qv_map *map = builder->source->map;
    qv_corridor *corridor = &builder->corridor;
    corridor->corner[QV_LEFT] = (qv_corridor_corner){qv_to(map, portal), QV_LEFT};
    corridor->corner[QV_RIGHT] = (qv_corridor_corner){qv_from(map, portal), QV_RIGHT};
    corridor->count = 2;

    qv_id entry = qv_twin(map, portal);
    while (!builder->is_junction[qv_triangle_of(entry)]) {
        QV_ASSERT(qv_edge_set_size(builder->open[qv_triangle_of(entry)]) == 2);

        /* Leaving by the next edge passes the opposite corner on the left; see half_edge.h. */
        bool leaves_by_next = qv_has_edge(builder->open, qv_next(entry));
        corridor->corner[corridor->count++] =
            (qv_corridor_corner){qv_opposite(map, entry), leaves_by_next ? QV_LEFT : QV_RIGHT};
        entry = qv_twin(map, leaves_by_next ? qv_next(entry) : qv_previous(entry));
    }
    return entry;
}

static bool follow_from_junction(ocean_builder *builder, qv_id portal) {
    qv_source *source = builder->source;
    if (!qv_has_edge(builder->open, portal)) return qv_add_closed_edge(source, portal);
    if (qv_has_edge(builder->followed, portal)) return true;

    source->ocean->corridor_count++;
    builder->corridor.exit = portal;
    builder->corridor.far_entry = list_corridor_corners(builder, portal);
    qv_add_edge(builder->followed, builder->corridor.far_entry);
    return qv_add_corridor(source, &builder->corridor);
}

bool qv_ocean_build(qv_build *build, qv_source *source) {
    const qv_map *map = source->map;
    ocean_builder builder = {.source = source};
    if (!allocate_ocean_builder(&builder, &build->scratch)) return false;
    if (!QV_NEW_ZERO(&source->pool, source->ocean, 1)) return false;

    find_ocean_junctions(&builder);
    if (!record_ways_and_forks(&builder)) return false;

    for (qv_id triangle = 0; triangle < map->free_count; triangle++) {
        if (!builder.is_junction[triangle]) continue;
        source->ocean->junction_count++;

        for (qv_id edge = qv_first_edge(triangle); !qv_is_own_slot(edge); edge++)
            if (!follow_from_junction(&builder, edge)) return false;
    }
    return true;
}
