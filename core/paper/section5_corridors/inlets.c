/* Pulls the two sides of a corridor taut, and outlines the bays and the canal that they cut off.
 *
 * An outline follows the walls with free space on its left, so it goes forward along a corridor's
 * right side and back along its left. On the way it takes in the dead ends that were peeled off. */
#include "paper/section5_corridors/inlets.h"

#include "common/base/invariant.h"
#include "common/map/hourglass.h"

/* --- Outlines --- */

static bool add_outline_point(qv_source *source, qv_id corner) {
    qv_ocean *ocean = source->ocean;
    if (!QV_RESERVE(&source->pool, ocean->point, ocean->point_count + 1)) return false;
    ocean->point[ocean->point_count++] = source->map->point[corner];
    return true;
}

/* Follows the walls from one corner up to, but not including, another. */
static bool outline_walls(qv_source *source, qv_id from, qv_id to) {
    for (qv_id corner = from; corner != to; corner = qv_corner_after(source->map, corner))
        if (!add_outline_point(source, corner)) return false;
    return true;
}

/* Outlines one side of a corridor, between two of its corners, both included. It goes from each
 * corner to the next of that side, since the side may come round to the same corner twice. */
static bool outline_side(qv_source *source, const qv_corridor *corridor, int side, qv_id earlier,
                         qv_id later) {
    const qv_corridor_corner *corner = corridor->corner;
    QV_ASSERT(earlier <= later && corner[earlier].side == side && corner[later].side == side);
    bool goes_forward = side == QV_RIGHT;
    qv_id reached = goes_forward ? earlier : later;
    qv_id last = goes_forward ? later : earlier;

    for (qv_id next = reached; reached != last;) {
        next = goes_forward ? next + 1 : next - 1;
        if (corner[next].side != side) continue;

        if (!outline_walls(source, corner[reached].corner, corner[next].corner)) return false;
        reached = next;
    }
    return add_outline_point(source, corner[last].corner);
}

/* Makes an inlet of the points that were added since the last one. Two points are only a wall. */
static bool close_inlet(qv_source *source, bool is_canal) {
    qv_ocean *ocean = source->ocean;
    size_t begin = ocean->inlet_count > 0 ? ocean->inlet[ocean->inlet_count - 1].end : 0;
    if (ocean->point_count - begin <= 2) {
        ocean->point_count = begin;
        return true;
    }

    if (!QV_RESERVE(&source->pool, ocean->inlet, ocean->inlet_count + 1)) return false;
    ocean->inlet[ocean->inlet_count++] = (qv_inlet_record){begin, ocean->point_count, is_canal};
    if (is_canal) ocean->canal_count++;
    return true;
}

static bool close_bay(qv_source *source) {
    return close_inlet(source, false);
}

static bool close_canal(qv_source *source) {
    return close_inlet(source, true);
}

static bool wants_outlines(const qv_source *source) {
    return source->uses & QV_FOR_STRUCTURE;
}

/* One that leads nowhere, and has no shore yet. */
static qv_channel new_channel(const qv_ocean *ocean) {
    return (qv_channel){.first_shore = ocean->shore_count, .far_entry = QV_NONE, .apex = QV_NONE};
}

bool qv_add_closed_edge(qv_source *source, qv_id edge) {
    qv_channel channel = new_channel(source->ocean);
    if (!qv_add_shore_along(source, edge)) return false;
    qv_close_channel(source->ocean, edge, channel);
    if (qv_is_wall(source->map, edge) || !wants_outlines(source)) return true;

    qv_id from = qv_from(source->map, edge);
    qv_id to = qv_to(source->map, edge);
    return outline_walls(source, from, to) && add_outline_point(source, to) && close_bay(source);
}

/* --- The hourglass --- */

/* One chain of a funnel: item[apex] up to before item[end], which are corners of the corridor. */
typedef struct corridor_chain {
    qv_id *item;
    qv_id apex, end;
} corridor_chain;

static bool has_an_edge(const corridor_chain *chain) {
    return chain->end - chain->apex > 1;
}

/* Whether a corner lies across the line of a chain's edge, away from the corner's own side. */
static bool lies_across_edge(const qv_map *map, const qv_corridor *corridor, const qv_id edge[2],
                             qv_id index) {
    const qv_corridor_corner *corner = corridor->corner;
    double turn = qv_orient(map->point[corner[edge[0]].corner], map->point[corner[edge[1]].corner],
                            map->point[corner[index].corner]);
    return qv_sign_of(corner[index].side) * turn < 0;
}

static void add_to_taut_side(qv_corridor *corridor, int side, qv_id index) {
    corridor->taut[side][corridor->taut_count[side]++] = index;
}

/* The shortest path from the first corner of a side to its last, by the funnel algorithm. */
static void pull_side_taut(const qv_map *map, qv_corridor *corridor, int side) {
    qv_id start = (qv_id)side;
    corridor_chain chain[2] = {[QV_LEFT] = {corridor->funnel[QV_LEFT], 0, 1},
                               [QV_RIGHT] = {corridor->funnel[QV_RIGHT], 0, 1}};
    chain[QV_LEFT].item[0] = start;
    chain[QV_RIGHT].item[0] = start;
    corridor->taut_count[side] = 0;

    for (qv_id index = 0; index < corridor->count; index++) {
        if (index == start) continue;
        corridor_chain *own = &chain[corridor->corner[index].side];
        corridor_chain *other = &chain[qv_other_side(corridor->corner[index].side)];

        /* The new corner lifts its own chain off the corners that it lies across. */
        while (has_an_edge(own) && lies_across_edge(map, corridor, &own->item[own->end - 2], index))
            own->end--;

        /* If it lies across the other chain too, the apex moves on along that. */
        while (!has_an_edge(own) && has_an_edge(other) &&
               lies_across_edge(map, corridor, &other->item[other->apex], index)) {
            add_to_taut_side(corridor, side, other->item[other->apex]);
            other->apex++;
            own->item[own->apex] = other->item[other->apex];
        }
        own->item[own->end++] = index;
    }

    for (qv_id i = chain[side].apex; i < chain[side].end; i++)
        add_to_taut_side(corridor, side, chain[side].item[i]);
}

/* --- Bays and the canal --- */

/* The corridor path, which both sides of a closed hourglass follow. It runs between the first and
 * the last corner at which one side bends round the other. `first` is QV_NONE if there is none. */
static qv_corridor_span find_corridor_path(const qv_corridor *corridor) {
    qv_corridor_span path = {QV_NONE, 0};
    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        for (qv_id i = 0; i < corridor->taut_count[side]; i++) {
            qv_id index = corridor->taut[side][i];
            if (corridor->corner[index].side == side) continue;

            if (index < path.first) path.first = index;
            if (index > path.last) path.last = index;
        }
    }
    return path;
}

static qv_corridor_span whole_taut_side(const qv_corridor *corridor, int side) {
    return (qv_corridor_span){0, corridor->taut_count[side] - 1};
}

/* Where a taut side follows the corridor path, as indices into `taut`. */
static qv_corridor_span find_part_on_path(const qv_corridor *corridor, int side,
                                          qv_corridor_span path) {
    const qv_id *taut = corridor->taut[side];
    qv_corridor_span part = whole_taut_side(corridor, side);
    while (part.first < part.last && taut[part.first] != path.first) part.first++;
    while (part.last > part.first && taut[part.last] != path.last) part.last--;
    return part;
}

/* The part that lies in the canal is that, lengthened at either end to the nearest corner of this
 * side's own, where the gate is. */
static qv_corridor_span find_part_in_canal(const qv_corridor *corridor, int side,
                                           qv_corridor_span path) {
    const qv_id *taut = corridor->taut[side];
    qv_corridor_span part = find_part_on_path(corridor, side, path);
    while (corridor->corner[taut[part.first]].side != side) part.first--;
    while (corridor->corner[taut[part.last]].side != side) part.last++;
    return part;
}

/* Each edge of a taut side, between those two of its points, is a wall or the gate of a bay. */
static bool add_bays(qv_source *source, const qv_corridor *corridor, int side, qv_id first,
                     qv_id last) {
    const qv_id *taut = corridor->taut[side];
    for (qv_id i = first; i < last; i++)
        if (!outline_side(source, corridor, side, taut[i], taut[i + 1]) || !close_bay(source))
            return false;
    return true;
}

static bool add_inlets_of_closed_hourglass(qv_source *source, const qv_corridor *corridor,
                                           qv_corridor_span path) {
    qv_corridor_span canal[2]; /* by side: its corners at the two gates */
    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        qv_corridor_span part = find_part_in_canal(corridor, side, path);
        const qv_id *taut = corridor->taut[side];
        canal[side] = (qv_corridor_span){taut[part.first], taut[part.last]};

        if (!add_bays(source, corridor, side, 0, part.first)) return false;
        if (!add_bays(source, corridor, side, part.last, corridor->taut_count[side] - 1))
            return false;
    }

    return outline_side(source, corridor, QV_RIGHT, canal[QV_RIGHT].first, canal[QV_RIGHT].last) &&
           outline_side(source, corridor, QV_LEFT, canal[QV_LEFT].first, canal[QV_LEFT].last) &&
           close_canal(source);
}

/* --- The corridor --- */

/* Each funnel is a channel that leads nowhere. */
static bool add_closed_hourglass(qv_source *source, const qv_corridor *corridor,
                                 qv_corridor_span path) {
    qv_ocean *ocean = source->ocean;
    for (int end = QV_CHAIN_START; end <= QV_CHAIN_END; end++) {
        qv_channel funnel = new_channel(ocean);
        funnel.apex = corridor->corner[end == QV_CHAIN_START ? path.first : path.last].corner;
        for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
            qv_corridor_span on_path = find_part_on_path(corridor, side, path);
            qv_corridor_span part = whole_taut_side(corridor, side);
            if (end == QV_CHAIN_START)
                part.last = on_path.first;
            else
                part.first = on_path.last;
            if (!qv_add_shores_of_side(source, corridor, side, part)) return false;
        }
        qv_id mouth = end == QV_CHAIN_START ? corridor->exit : corridor->far_entry;
        qv_close_channel(ocean, mouth, funnel);
    }
    return !wants_outlines(source) || add_inlets_of_closed_hourglass(source, corridor, path);
}

/* It is a channel from either end, and the two share their shores. */
static bool add_open_hourglass(qv_source *source, const qv_corridor *corridor) {
    qv_channel channel = new_channel(source->ocean);
    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        qv_corridor_span whole = whole_taut_side(corridor, side);
        if (!qv_add_shores_of_side(source, corridor, side, whole)) return false;
        if (wants_outlines(source) && !add_bays(source, corridor, side, whole.first, whole.last))
            return false;
    }

    channel.far_entry = corridor->far_entry;
    qv_close_channel(source->ocean, corridor->exit, channel);
    channel.far_entry = corridor->exit;
    qv_close_channel(source->ocean, corridor->far_entry, channel);
    return true;
}

bool qv_add_corridor(qv_source *source, qv_corridor *corridor) {
    pull_side_taut(source->map, corridor, QV_LEFT);
    pull_side_taut(source->map, corridor, QV_RIGHT);

    qv_corridor_span path = find_corridor_path(corridor);
    if (path.first == QV_NONE) return add_open_hourglass(source, corridor);
    return add_closed_hourglass(source, corridor, path);
}
