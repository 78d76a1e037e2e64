/* Records the ocean's boundary: the shores, and the channel that each belongs to. */
#include "paper/section5_corridors/inlets.h"

/* Which of east, north, west and south an edge heads most toward. Rounding may put a diagonal edge
 * on either side, and it advances along both axes. */
static int heading_of_edge(qv_point from, qv_point to) {
    qv_point along = qv_sub(to, from);
    if (fabs(along.x) >= fabs(along.y)) return along.x > 0 ? QV_EAST : QV_WEST;
    return along.y > 0 ? QV_NORTH : QV_SOUTH;
}

static bool add_shore_corner(qv_source *source, qv_id corner) {
    qv_ocean *ocean = source->ocean;
    if (!QV_RESERVE(&source->pool, ocean->shore_corner, ocean->shore_corner_count + 1))
        return false;
    ocean->shore_corner[ocean->shore_corner_count++] = corner;
    return true;
}

/* Takes the convex chain on to a corner. Its last shore grows, unless the heading changes. */
static bool extend_shore(qv_source *source, qv_id corner, bool is_first_edge) {
    qv_ocean *ocean = source->ocean;
    const qv_point *point = source->map->point;
    qv_id last = ocean->shore_corner_count - 1;
    int heading = heading_of_edge(point[ocean->shore_corner[last]], point[corner]);
    if (!add_shore_corner(source, corner)) return false;

    if (is_first_edge || ocean->shore[ocean->shore_count - 1].heading != heading) {
        if (!QV_RESERVE(&source->pool, ocean->shore, ocean->shore_count + 1)) return false;
        ocean->shore[ocean->shore_count++] = (qv_shore){.first = last, .heading = heading};
    }
    ocean->shore[ocean->shore_count - 1].last = last + 1;
    return true;
}

bool qv_add_shores_of_side(qv_source *source, const qv_corridor *corridor, int side,
                           qv_corridor_span part) {
    qv_id edges = part.last - part.first;
    if (edges == 0) return true;

    /* The ocean is on the left going forward along the right side, and back along the left. */
    for (qv_id i = 0; i <= edges; i++) {
        qv_id index = corridor->taut[side][side == QV_RIGHT ? part.first + i : part.last - i];
        qv_id corner = corridor->corner[index].corner;
        if (!(i == 0 ? add_shore_corner(source, corner) : extend_shore(source, corner, i == 1)))
            return false;
    }
    return true;
}

bool qv_add_shore_along(qv_source *source, qv_id edge) {
    return add_shore_corner(source, qv_from(source->map, edge)) &&
           extend_shore(source, qv_to(source->map, edge), true);
}

void qv_close_channel(qv_ocean *ocean, qv_id exit, qv_channel channel) {
    channel.end_shore = ocean->shore_count;
    ocean->channel[qv_channel_index(ocean, exit)] = channel;
}
