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
} ocean_builder;

static bool allocate_ocean_builder(ocean_builder *builder, qv_pool *scratch) {
    qv_id triangles = builder->source->map->free_count;
    QV_NEW_ZERO(scratch, builder->open, triangles);
    QV_NEW_ZERO(scratch, builder->followed, triangles);
    QV_NEW_ZERO(scratch, builder->is_junction, triangles);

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

    qv_peel_dead_ends(&(qv_peeling){.triangulation = map,
                                    .twin = twin_for_ocean,
                                    .triangle_count = map->free_count,
                                    .open = builder->open,
                                    .keep = builder->is_junction});

    for (qv_id triangle = 0; triangle < map->free_count; triangle++)
        if (qv_edge_set_size(builder->open[triangle]) == 3) builder->is_junction[triangle] = true;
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
    if (!qv_has_edge(builder->open, portal)) return qv_add_bay_behind(source, portal);
    if (qv_has_edge(builder->followed, portal)) return true;

    source->ocean->corridor_count++;
    qv_id other_end = list_corridor_corners(builder, portal);
    qv_add_edge(builder->followed, other_end);
    return qv_add_inlets_of_corridor(source, &builder->corridor);
}

bool qv_ocean_build(qv_build *build, qv_source *source) {
    const qv_map *map = source->map;
    ocean_builder builder = {.source = source};
    if (!allocate_ocean_builder(&builder, &build->scratch)) return false;
    if (!QV_NEW_ZERO(&source->pool, source->ocean, 1)) return false;

    find_ocean_junctions(&builder);
    for (qv_id triangle = 0; triangle < map->free_count; triangle++) {
        if (!builder.is_junction[triangle]) continue;
        source->ocean->junction_count++;

        for (qv_id edge = qv_first_edge(triangle); !qv_is_own_slot(edge); edge++)
            if (!qv_is_wall(map, edge) && !follow_from_junction(&builder, edge)) return false;
    }
    return true;
}
