/* What a traveller through hourglasses needs: the tangents to their chains, and their memory
 * fetched ahead. The fetching and its constants affect only speed. */
#include "common/map/hourglass.h"

enum {
    /* A descent, or a binary search, fetches for this many halvings at a time. It then reads one
     * in a few of the things fetched; with more levels, the waste would crowd out the gain. */
    LEVELS_FETCHED = 3,
    PARTS_FETCHED = 1 << LEVELS_FETCHED,

    /* The corners in a chain that is worth fetching ahead in; empirical. */
    LONG_CHAIN = QV_LONG_SLEEVE / 16
};

/* ---- Tangents ---- */

/* A chain, in the order in which a traveller passes it. */
typedef struct chain_ahead {
    const qv_id *corner; /* the nearest */
    ptrdiff_t step;      /* 1 or -1 */
    int side;            /* the traveller's */
} chain_ahead;

/* Seen from the eye, a chain closes in on the line of sight up to the tangent, and then draws away.
 *
 *        closing in      drawing away
 *          o--__            __--o           A left chain.
 *               `o-.____.-o'
 *     eye - - - - - - o - - - - - -                                                             */
QV_INLINE bool closes_in(qv_point eye, int side, qv_point from, qv_point to) {
    return qv_sign_of(side) * qv_orient(eye, from, to) < 0;
}

QV_INLINE qv_id corner_ahead(chain_ahead chain, ptrdiff_t i) {
    return chain.corner[chain.step * i];
}

/* The first corner at which the chain draws away. It closes in at corner 0, and draws away at
 * corner `leaving`. The first probes of a very long chain are the same for all, and so cached. */
static qv_id search_for_tangent(const qv_map *map, chain_ahead chain, ptrdiff_t leaving,
                                qv_point eye) {
    bool is_long = leaving >= LONG_CHAIN;
    ptrdiff_t closing = 0;
    for (unsigned halvings = 0; leaving - closing > 1; halvings++) {
        ptrdiff_t span = leaving - closing;
        if (is_long && halvings % LEVELS_FETCHED == 0 && span < QV_LONG_SLEEVE) {
            for (ptrdiff_t part = 1; part < PARTS_FETCHED; part++)
                QV_PREFETCH(
                    &map->point[corner_ahead(chain, closing + span * part / PARTS_FETCHED)]);
        }

        ptrdiff_t middle = closing + span / 2;
        qv_point from = map->point[corner_ahead(chain, middle)];
        qv_point to = map->point[corner_ahead(chain, middle + 1)];
        if (closes_in(eye, chain.side, from, to))
            closing = middle;
        else
            leaving = middle;
    }
    return corner_ahead(chain, leaving);
}

qv_id qv_hourglass_tangent(const qv_map *map, qv_id index, bool backward, int side, qv_point eye,
                           qv_point *touch) {
    const qv_hourglass *hourglass = &map->hourglass[index];
    QV_ASSERT(qv_is_open_hourglass(hourglass));
    int stored = qv_stored_side(side, backward);
    const qv_chain *chain = &hourglass->side[stored];
    qv_id count = hourglass->count[stored];
    int near = backward ? QV_CHAIN_END : QV_CHAIN_START;
    int far = backward ? QV_CHAIN_START : QV_CHAIN_END;

    bool starts_closing_in =
        count > 1 && closes_in(eye, side, chain->end[near], chain->inner[near]);
    if (starts_closing_in && !closes_in(eye, side, chain->inner[far], chain->end[far])) {
        const qv_id *corners = map->chain + hourglass->start[stored];
        chain_ahead ahead = {.corner = backward ? corners + count - 1 : corners,
                             .step = backward ? -1 : 1,
                             .side = side};
        qv_id tangent = search_for_tangent(map, ahead, (ptrdiff_t)count - 2, eye);
        *touch = map->point[tangent];
        return tangent;
    }

    /* Otherwise only an end can be the tangent, and it is none if the other end is further in. */
    int touched = starts_closing_in ? far : near;
    int other = starts_closing_in ? near : far;
    *touch = chain->end[touched];
    if (count > 2 && closes_in(eye, side, *touch, chain->end[other])) return QV_NONE;
    return hourglass->end_corner[stored][touched];
}

/* ---- Fetching ahead ---- */

/* Touches each of the cache lines that an hourglass can lie on. */
static void fetch_hourglass(const qv_map *map, qv_hourglass_tree tree, qv_id first, qv_id size) {
    if (first >= tree.length) return;

    const qv_hourglass *hourglass = &map->hourglass[qv_hourglass_index(tree, first, size)];
    QV_PREFETCH(hourglass);
    QV_PREFETCH(&hourglass->side[QV_LEFT].inner[QV_CHAIN_START]);
    QV_PREFETCH(&hourglass->side[QV_RIGHT].inner[QV_CHAIN_END].y);
}

/* On the way up, each hourglass has the size of the lowest bit in the number of its near portal. */
void qv_prefetch_ascent(const qv_map *map, qv_hourglass_tree tree, qv_id portal, bool backward) {
    for (qv_id size = QV_LEAF_TRIANGLES; size < QV_LONG_SLEEVE; size *= 2) {
        if ((portal & size) == 0) continue;

        fetch_hourglass(map, tree, backward ? qv_span_start(portal, 2 * size) : portal, size);
        portal = backward ? portal - size : portal + size;
    }
}

/* The obstacle lies within twice `size` of the portal. Of each pair of halves there, only the
 * nearer is ever tried. */
void qv_prefetch_descent(const qv_map *map, qv_traversal *traversal, qv_id size) {
    bool backward = traversal->backward;
    qv_id start = backward ? qv_span_start(traversal->portal - 1, size) + size : traversal->portal;
    qv_id smallest = size >> (LEVELS_FETCHED - 1);
    traversal->fetched = smallest;

    for (qv_id part = size; part >= QV_LEAF_TRIANGLES && part >= smallest; part /= 2) {
        for (qv_id ahead = 0; ahead < 2 * size; ahead += 2 * part) {
            qv_id first = backward ? start - ahead - part : start + ahead;
            fetch_hourglass(map, traversal->tree, first, part);
        }
    }
}

void qv_prefetch_sleeve(const qv_map *map, qv_id triangle) {
    qv_hourglass_tree tree = qv_hourglass_tree_of(map, qv_sleeve(map, triangle));
    if (tree.length < QV_LONG_SLEEVE || triangle < tree.origin) return;

    /* The triangles of its own smallest span, and the hourglasses beyond each end of that. */
    qv_id first = qv_span_start(triangle - tree.origin, QV_LEAF_TRIANGLES);
    qv_id last = qv_hourglass_end(tree, first, QV_LEAF_TRIANGLES);
    for (qv_id portal = first; portal <= last; portal += QV_TRIANGLES_IN_CACHE_LINE)
        QV_PREFETCH(&map->edge[qv_portal_entry(tree, portal)]);
    qv_prefetch_ascent(map, tree, first, true);
    qv_prefetch_ascent(map, tree, first + QV_LEAF_TRIANGLES, false);

    /* Their corners come last, since finding those waits for the triangles. */
    for (qv_id portal = first; portal <= last; portal++)
        QV_PREFETCH(&map->point[qv_opposite(map, qv_portal_entry(tree, portal))]);
}
