#include "common/source/wedges.h"

/* A wedge by where its sides meet the triangle's edges: on the portal from 0 to 1, and on the other
 * two, from the left by way of the apex, from 0 to 2. */
typedef struct reach {
    double near[2], far[2];
} reach;

typedef struct qv_member {
    qv_id funnel;
    qv_interval share;
} member;

typedef struct sorter {
    qv_source *source;
    const member *members;
    qv_id entry;
    qv_point left, right, apex;
    qv_id wedge_count;
} sorter;

/* A tree's leaves are full, but for its last. */
static qv_id left_count(qv_id count) {
    return (count + QV_CROWD_LEAF - 1) / QV_CROWD_LEAF / 2 * QV_CROWD_LEAF;
}

static qv_id node_count(qv_id count) {
    return count ? (count + QV_CROWD_LEAF - 1) / QV_CROWD_LEAF * 2 - 1 : 0;
}

/* Where the path that crosses the portal at t leaves the triangle. */
static double far_place(const sorter *s, qv_id funnel, double t) {
    if (t <= 0 || t >= 1) return t <= 0 ? 0 : 2;
    qv_implicit_point spot = qv_implicit_on(&s->left, &s->right, t);
    qv_point root = s->source->node[qv_arrive_by(s->source, funnel, &spot).root].at;
    double left = qv_orient_implicit(root, s->left, &spot),
           right = qv_orient_implicit(root, s->right, &spot);
    double apex = qv_orient_implicit(root, s->apex, &spot);
    /* Sides are swapped here: they are those of the spot, as seen toward each corner. */
    if (left >= 0 || right <= 0) return NAN;
    return apex >= 0 ? left / (left - apex) : 1 + apex / (apex - right);
}

static reach reach_of(const sorter *s, qv_id funnel, qv_interval share) {
    double margin = 1e-7 + 16 * s->source->map->point_error / qv_distance(s->left, s->right);
    reach found = {{qv_max(0, share.from - margin), qv_min(1, share.to + margin)}, {0}};
    for (int side = 0; side < 2; side++) {
        double far = far_place(s, funnel, found.near[side]) + (side ? 1e-7 : -1e-7);
        found.far[side] = far > 0 && far < 2 ? far : 2 * side;
    }
    return found;
}

/* In a thin triangle a side is short and its direction is rough, so each half-plane is pushed out
 * until it holds every corner of the wedge. */
static qv_wedge wedge_of(const sorter *s, reach r) {
    qv_point base = qv_tail(s->source->map, s->entry & ~3u);
    qv_point left = qv_sub(s->left, base), right = qv_sub(s->right, base),
             apex = qv_sub(s->apex, base);
    qv_point corner[5]; /* near and far on the left, the same on the right, and the apex if held */
    for (size_t side = 0; side < 2; side++) {
        corner[2 * side] = qv_along(left, right, r.near[side]);
        corner[2 * side + 1] = r.far[side] < 1 ? qv_along(left, apex, r.far[side])
                                               : qv_along(apex, right, r.far[side] - 1);
    }
    corner[4] = r.far[0] <= 1 && r.far[1] >= 1 ? apex : corner[0];
    qv_wedge wedge = {{{0, 0}, {0, 0}}, {0, 0}};
    for (size_t side = 0; side < 2; side++) {
        qv_point near = corner[2 * side], far = corner[2 * side + 1];
        if (r.far[side] == 2 * (double)side ||
            qv_distance(near, far) <= s->source->map->point_error)
            continue;
        qv_point along = qv_unit(side ? qv_sub(near, far) : qv_sub(far, near));
        qv_point normal = wedge.normal[side] = (qv_point){-along.y, along.x};
        double most = -INFINITY;
        for (int i = 0; i < 5; i++) most = qv_max(most, qv_dot(normal, corner[i]));
        wedge.offset[side] = most + 8 * s->source->map->point_error;
    }
    return wedge;
}

/* `order` indexes the members, and is turned into their funnels on the way. */
static reach plant(sorter *s, qv_id *order, qv_id count) {
    qv_id node = s->wedge_count++, half = left_count(count);
    reach all = {{1, 0}, {2, 0}};
    for (qv_id i = 0; i < (half ? 2 : count); i++) {
        reach part;
        if (half) {
            part = plant(s, order + i * half, i ? count - half : half);
        } else {
            member m = s->members[order[i]];
            order[i] = m.funnel;
            part = s->entry % 4 == 3 ? (reach){{0, 1}, {0, 2}} : reach_of(s, m.funnel, m.share);
        }
        all = (reach){{qv_min(all.near[0], part.near[0]), qv_max(all.near[1], part.near[1])},
                      {qv_min(all.far[0], part.far[0]), qv_max(all.far[1], part.far[1])}};
    }
    s->source->crowds->wedge[node] = wedge_of(s, all);
    return all;
}

static bool shares_earlier(const void *context, qv_id a, qv_id b) {
    const member *m = context;
    return m[a].share.from + m[a].share.to < m[b].share.from + m[b].share.to;
}

/* The funnel's bound was taken over its own share, so it goes. */
static void widen(qv_source *source, member *m, qv_interval to) {
    m->share = to;
    source->funnel[m->funnel].lower = 0;
}

/* Two funnels that tie on part of a portal each leave it to the other, so the shares can have gaps.
 * A funnel beside a gap is as short there as any. Shares overshoot, so it may reach into the next.
 */
static void close_gaps(qv_source *source, member *members, const qv_id *order, qv_id count) {
    member *last = NULL; /* the one that reaches furthest so far */
    for (qv_id i = 0; i < count; i++) {
        member *m = &members[order[i]];
        if (m->share.from > (last ? last->share.to : 0)) {
            qv_interval both = {last ? last->share.from : 0, m->share.to};
            if (last) widen(source, last, both);
            last = NULL;
            widen(source, m, both);
        }
        if (!last || m->share.to > last->share.to) last = m;
    }
    if (last && last->share.to < 1) widen(source, last, (qv_interval){last->share.from, 1});
}

static qv_id crowd_index(const qv_source *source, qv_id edge) {
    qv_id sleeve = qv_sleeve(source->map, edge / 4);
    return source->crowds->first_crowd[sleeve] + edge - 4 * source->map->sleeve_start[sleeve];
}

static bool is_member(const qv_source *source, const qv_wavelet *visit) {
    return visit->entry != QV_NONE && visit->share.from <= visit->share.to &&
           qv_has_wedge_trees(source, qv_sleeve(source->map, visit->entry / 4));
}

static qv_id number_crowds(qv_source *source) {
    const qv_map *map = source->map;
    qv_id count = 0;
    for (qv_id sleeve = 0; sleeve < map->free_sleeve_count; sleeve++) {
        source->crowds->first_crowd[sleeve] = count;
        if (qv_has_wedge_trees(source, sleeve))
            count += 4 * (map->sleeve_start[sleeve + 1] - map->sleeve_start[sleeve]);
    }
    return count;
}

member *qv_crowds_gather(qv_source *source, const qv_wavefront *wave, const qv_id *strand_of) {
    qv_crowds *crowds = QV_NEW_ZERO(&source->pool, source->crowds, 1);
    if (!crowds || !QV_NEW(&source->pool, crowds->first_crowd, source->map->free_sleeve_count))
        return NULL;
    qv_id count = crowds->count = number_crowds(source);
    qv_crowd *crowd = QV_NEW_ZERO(&source->pool, crowds->crowd, count + 2);
    if (!crowd) return NULL;
    for (qv_id id = 0; count && id < wave->count; id++)
        if (is_member(source, &wave->kept[id]))
            crowd[crowd_index(source, wave->kept[id].entry) + 2].first_member++;
    for (qv_id i = 0; i < count; i++) {
        crowd[i + 1].first_wedge = crowd[i].first_wedge + node_count(crowd[i + 2].first_member);
        crowd[i + 2].first_member += crowd[i + 1].first_member;
    }
    member *members;
    if (!QV_NEW(&wave->build->scratch, members, crowd[count + 1].first_member)) return NULL;
    for (qv_id id = 0; count && id < wave->count; id++) {
        const qv_wavelet *visit = &wave->kept[id];
        if (!is_member(source, visit)) continue;
        members[crowd[crowd_index(source, visit->entry) + 1].first_member++] =
            (member){source->homotopy[strand_of[id]].base + visit->entry / 4, visit->share};
    }
    return members;
}

bool qv_crowds_plant(qv_build *build, qv_source *source, member *members) {
    const qv_map *map = source->map;
    qv_crowds *crowds = source->crowds;
    const qv_crowd *crowd = crowds->crowd, *end = crowd + crowds->count;
    qv_id *spare;
    QV_NEW(&source->pool, crowds->member, end->first_member);
    QV_NEW(&source->pool, crowds->wedge, end->first_wedge);
    if (!QV_NEW(&build->scratch, spare, end->first_member) || source->pool.failed) return false;
    for (qv_id i = 0; i < end->first_member; i++) crowds->member[i] = i;
    for (sorter s = {.source = source, .members = members}; crowd < end; s.entry++) {
        if (!qv_has_wedge_trees(source, qv_sleeve(map, s.entry / 4))) continue;
        qv_id *order = crowds->member + crowd->first_member;
        qv_id count = crowd[1].first_member - crowd->first_member;
        qv_id edge = s.entry % 4 == 3 ? s.entry - 3 : s.entry;
        s.left = qv_tail(map, edge);
        s.right = qv_head(map, edge);
        s.apex = qv_tail(map, qv_previous(edge));
        qv_sort_by(order, spare, count, shares_earlier, members);
        close_gaps(source, members, order, count);
        if (count) plant(&s, order, count);
        crowd++;
    }
    return true;
}

void qv_roll_start_crowd(qv_funnel_cursor *roll, qv_point a, qv_point b) {
    const qv_source *source = roll->source;
    const qv_crowd *crowd = &source->crowds->crowd[crowd_index(source, 4 * roll->triangle)];
    qv_point base = qv_tail(source->map, 4 * roll->triangle);
    roll->crowded = true;
    roll->next = roll->end = 0;
    roll->a = qv_sub(a, base);
    roll->b = qv_sub(b, base);
    roll->depth = 0;
    for (int i = 0; i < 4; i++, crowd++)
        if (crowd[1].first_member > crowd->first_member)
            roll->stack[roll->depth++] =
                (struct qv_subtree){crowd->first_wedge, crowd->first_member,
                                    crowd[1].first_member - crowd->first_member};
}

static bool is_beside(const qv_funnel_cursor *roll, const qv_wedge *wedge, int side) {
    return qv_min(qv_dot(wedge->normal[side], roll->a), qv_dot(wedge->normal[side], roll->b)) >
           wedge->offset[side];
}

qv_id qv_roll_next_in_crowd(qv_funnel_cursor *roll) {
    const qv_crowds *crowds = roll->source->crowds;
    while (roll->next == roll->end) {
        if (!roll->depth) return QV_NONE;
        struct qv_subtree at = roll->stack[--roll->depth];
        const qv_wedge *wedge = &crowds->wedge[at.wedge];
        if (is_beside(roll, wedge, 0) || is_beside(roll, wedge, 1)) continue;
        qv_id half = left_count(at.count);
        if (half) {
            roll->stack[roll->depth++] = (struct qv_subtree){at.wedge + 1 + node_count(half),
                                                             at.first + half, at.count - half};
            roll->stack[roll->depth++] = (struct qv_subtree){at.wedge + 1, at.first, half};
        } else {
            roll->next = at.first;
            roll->end = at.first + at.count;
        }
    }
    return crowds->member[roll->next++];
}
