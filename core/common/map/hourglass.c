/* Builds the hourglasses of every sleeve, from the smallest up.
 *
 * A smallest one is pulled taut over the corners of its portals, and a larger one over the chains
 * of its halves. A span that cannot be given an hourglass is left closed, which is always safe: its
 * halves are tried in its place, and in the end its triangles. */
#include "common/map/hourglass.h"

typedef struct hourglass_builder {
    qv_map *map;
    qv_hourglass_tree tree; /* of the present sleeve */
    size_t chain_used;      /* of map->chain */
    qv_id *given[2];        /* by side: the corners that the present chain is pulled over */
    qv_id given_count[2];
    bool *is_shared; /* by vertex: it has several corners */
} hourglass_builder;

/* The most corners that one side of a span is given: one for each portal, and the middle one may
 * come twice. */
static qv_id most_given_corners(qv_id size) {
    return size + 2;
}

/* The most that two chains hold together while they are pulled: each triangle adds a corner to one
 * side, and each side has one to start with, and at most one more given twice. */
static qv_id most_chain_corners(qv_id size) {
    return size + 4;
}

static void gather_from_portals(hourglass_builder *builder, int side, qv_id first) {
    qv_id last = qv_hourglass_end(builder->tree, first, QV_LEAF_TRIANGLES);
    qv_id count = 0;
    for (qv_id portal = first; portal <= last; portal++)
        builder->given[side][count++] = qv_portal_corner(builder->map, builder->tree, portal, side);
    builder->given_count[side] = count;
}

/* Returns false if a half is closed, since the whole then is too. */
static bool gather_from_halves(hourglass_builder *builder, int side, qv_id first, qv_id size) {
    const qv_map *map = builder->map;
    qv_id last = qv_hourglass_end(builder->tree, first, size);
    qv_id count = 0;
    for (qv_id portal = first; portal < last; portal += size / 2) {
        qv_id index = qv_hourglass_index(builder->tree, portal, size / 2);
        const qv_hourglass *half = &map->hourglass[index];
        if (!qv_is_open_hourglass(half)) return false;

        for (qv_id i = 0; i < half->count[side]; i++)
            builder->given[side][count++] = map->chain[half->start[side] + i];
    }
    builder->given_count[side] = count;
    return true;
}

static bool gather_side_corners(hourglass_builder *builder, qv_id first, qv_id size) {
    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        if (!QV_RESERVE(&builder->map->pool, builder->given[side], most_given_corners(size)))
            return false;

        if (size == QV_LEAF_TRIANGLES)
            gather_from_portals(builder, side, first);
        else if (!gather_from_halves(builder, side, first, size))
            return false;
    }
    return true;
}

/* Graham's scan: a left chain keeps only left turns, and a right chain right ones. Returns the
 * chain's length, or 0 where the side doubles back round the end of a thin wall. */
static qv_id pull_chain_taut(const hourglass_builder *builder, int side, qv_id *chain) {
    const qv_point *point = builder->map->point;
    qv_id count = 0;
    for (qv_id i = 0; i < builder->given_count[side]; i++) {
        qv_id corner = builder->given[side][i];
        if (count > 0 && chain[count - 1] == corner) continue;

        for (; count > 1; count--) {
            qv_point before = point[chain[count - 2]], last = point[chain[count - 1]];
            double turn = qv_sign_of(side) * qv_orient(before, last, point[corner]);
            if (turn > 0) break;
            if (turn == 0 && !qv_between(before, last, point[corner])) return 0;
        }
        chain[count++] = corner;
    }
    return count;
}

static void record_chain(const qv_map *map, qv_hourglass *hourglass, int side, qv_id start,
                         qv_id count) {
    const qv_id *chain = map->chain + start;
    qv_id last = count - 1;
    qv_id inward = count > 1 ? 1 : 0;

    hourglass->start[side] = start;
    hourglass->count[side] = count;
    hourglass->end_corner[side][QV_CHAIN_START] = chain[0];
    hourglass->end_corner[side][QV_CHAIN_END] = chain[last];
    hourglass->side[side] =
        (qv_chain){.end = {map->point[chain[0]], map->point[chain[last]]},
                   .inner = {map->point[chain[inward]], map->point[chain[last - inward]]}};
}

/* Finds the line that touches the left chain and then the right, by sliding its ends inward from
 * the left chain's start and the right chain's end. Puts the points touched in `touch`, by side. */
static void find_cross_tangent(const qv_map *map, const qv_hourglass *hourglass,
                               qv_point touch[2]) {
    const qv_point *point = map->point;
    const qv_id *left = map->chain + hourglass->start[QV_LEFT];
    const qv_id *left_end = left + hourglass->count[QV_LEFT] - 1;
    const qv_id *right_start = map->chain + hourglass->start[QV_RIGHT];
    const qv_id *right = right_start + hourglass->count[QV_RIGHT] - 1;

    for (;;) {
        if (left < left_end && qv_orient(point[*left], point[*right], point[left[1]]) < 0)
            left++;
        else if (right > right_start &&
                 qv_orient(point[*left], point[*right], point[right[-1]]) > 0)
            right--;
        else
            break;
    }
    touch[QV_LEFT] = point[*left];
    touch[QV_RIGHT] = point[*right];
}

/* The chains are right only if some line separates the two sides. If one does, so does the cross
 * tangent. */
static bool are_sides_separated(const hourglass_builder *builder, const qv_hourglass *hourglass) {
    qv_point touch[2];
    find_cross_tangent(builder->map, hourglass, touch);
    if (qv_same(touch[QV_LEFT], touch[QV_RIGHT])) return false;

    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        for (qv_id i = 0; i < builder->given_count[side]; i++) {
            qv_point corner = builder->map->point[builder->given[side][i]];
            if (qv_sign_of(side) * qv_orient(touch[QV_LEFT], touch[QV_RIGHT], corner) < 0)
                return false;
        }
    }
    return true;
}

/* A line cannot go on through a corner of less than half a turn. */
static bool can_be_grazed(const qv_map *map, qv_id corner) {
    return qv_orient(map->point[qv_corner_before(map, corner)], map->point[corner],
                     map->point[qv_corner_after(map, corner)]) <= 0;
}

/* But at the ends of a smallest hourglass it may start or stop in one. */
static bool can_be_touched(const hourglass_builder *builder, qv_id first, qv_id corner) {
    const qv_map *map = builder->map;
    qv_id last = qv_hourglass_end(builder->tree, first, QV_LEAF_TRIANGLES);
    for (int side = QV_LEFT; side <= QV_RIGHT; side++)
        if (corner == qv_portal_corner(map, builder->tree, first, side) ||
            corner == qv_portal_corner(map, builder->tree, last, side))
            return true;
    return can_be_grazed(map, corner);
}

static bool is_solid_triangle(const hourglass_builder *builder, qv_id first, qv_id triangle) {
    const qv_map *map = builder->map;
    for (qv_id edge = qv_first_edge(triangle); !qv_is_own_slot(edge); edge++) {
        qv_id corner = qv_from(map, edge);
        if (builder->is_shared[qv_vertex(map, corner)] && can_be_grazed(map, corner)) return false;

        bool is_thin_wall = qv_is_wall(map, edge) && qv_is_free(map, qv_twin(map, edge));
        if (is_thin_wall && can_be_touched(builder, first, corner) &&
            can_be_touched(builder, first, qv_to(map, edge)))
            return false;
    }
    return true;
}

static bool is_solid_span(const hourglass_builder *builder, qv_id first, qv_id size) {
    qv_hourglass_tree tree = builder->tree;
    if (tree.origin >= builder->map->free_count) return false;
    if (size > QV_LEAF_TRIANGLES) {
        const qv_hourglass *all = builder->map->hourglass;
        return all[qv_hourglass_index(tree, first, size / 2)].is_solid &&
               all[qv_hourglass_index(tree, first + size / 2, size / 2)].is_solid;
    }

    for (qv_id i = first; i < qv_hourglass_end(tree, first, size); i++)
        if (!is_solid_triangle(builder, first, tree.origin + i)) return false;
    return true;
}

/* Flags the two half-edges by which a line would come to one of the smallest hourglasses. Every
 * larger one starts and ends with one of those. */
static void flag_ways_in(qv_map *map, qv_hourglass_tree tree, qv_id first) {
    qv_id last = qv_hourglass_end(tree, first, QV_LEAF_TRIANGLES);
    map->edge[qv_twin(map, qv_portal_entry(tree, first))].across |= QV_HOURGLASS;
    map->edge[qv_portal_entry(tree, last)].across |= QV_HOURGLASS;
}

/* Leaves the span closed if no line crosses it, or there is no memory, or its corners could not be
 * numbered. */
static void build_hourglass(hourglass_builder *builder, qv_id first, qv_id size) {
    qv_map *map = builder->map;
    size_t room = builder->chain_used + most_chain_corners(size);
    if (room >= QV_NONE || !gather_side_corners(builder, first, size)) return;
    if (!QV_RESERVE(&map->pool, map->chain, room)) return;

    qv_hourglass hourglass;
    qv_id used = (qv_id)builder->chain_used;
    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        qv_id count = pull_chain_taut(builder, side, map->chain + used);
        if (count == 0) return;
        record_chain(map, &hourglass, side, used, count);
        used += count;
    }
    QV_ASSERT(used <= room);
    if (!are_sides_separated(builder, &hourglass)) return;

    builder->chain_used = used;
    hourglass.is_solid = is_solid_span(builder, first, size);
    map->hourglass[qv_hourglass_index(builder->tree, first, size)] = hourglass;
    if (size == QV_LEAF_TRIANGLES) flag_ways_in(map, builder->tree, first);
}

static void build_hourglass_tree(hourglass_builder *builder, qv_hourglass_tree tree) {
    builder->tree = tree;
    for (qv_id size = QV_LEAF_TRIANGLES; size / 2 < tree.length; size *= 2)
        for (qv_id first = 0; first < tree.length; first += size)
            if (!qv_span_is_its_half(tree, first, size)) build_hourglass(builder, first, size);
}

bool qv_hourglasses_build(qv_map *map) {
    if (!QV_NEW_ZERO(&map->pool, map->hourglass_start, map->sleeve_count + 1)) return false;

    /* A binary tree has fewer than twice as many nodes as leaves. */
    for (qv_id sleeve = 0; sleeve < map->sleeve_count; sleeve++) {
        qv_id length = qv_hourglass_tree_of(map, sleeve).length;
        qv_id leaves = (length + QV_LEAF_TRIANGLES - 1) / QV_LEAF_TRIANGLES;
        map->hourglass_start[sleeve + 1] = map->hourglass_start[sleeve] + 2 * leaves;
    }
    qv_id total = map->hourglass_start[map->sleeve_count];
    if (!QV_NEW_ZERO(&map->pool, map->hourglass, total)) return false;

    hourglass_builder builder = {.map = map};
    if (!QV_NEW_ZERO(&map->pool, builder.is_shared, map->vertex_count)) return false;
    for (qv_id corner = map->vertex_count; corner < map->corner_count; corner++)
        builder.is_shared[map->vertex[corner]] = true;

    for (qv_id sleeve = 0; sleeve < map->sleeve_count; sleeve++)
        build_hourglass_tree(&builder, qv_hourglass_tree_of(map, sleeve));

    qv_pool_free(&map->pool, builder.is_shared);
    qv_pool_free(&map->pool, builder.given[QV_LEFT]);
    qv_pool_free(&map->pool, builder.given[QV_RIGHT]);
    QV_TRIM(&map->pool, map->chain, builder.chain_used);
    return !map->pool.failed;
}
