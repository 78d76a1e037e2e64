/* Takes the funnels of a one-off search from fork to fork. */
#include "common/map/hourglass.h"
#include "one_off/search.h"

enum {
    /* A funnel that meets no fork is queued anyway after this many steps, so that one which has set
     * off the wrong way down a long corridor does not run to its end. It affects only speed. */
    STEPS_BETWEEN_TURNS = 24
};

/* Takes a funnel on to a corner, and notes how long the path to that is. */
QV_INLINE bool split_at_corner(qv_search *search, qv_funnel funnel, qv_id corner,
                               qv_funnel parts[2]) {
    search->work->counts[QV_COUNTER_TRIANGLES]++;
    if (!qv_split_funnel(&search->wave, funnel, corner, parts)) return false;

    double length = search->wave.node[parts[QV_LEFT].right].length;
    search->at_corner[corner].shortest = qv_min(search->at_corner[corner].shortest, length);
    return true;
}

/* ---- Hourglasses ----------------------------------------------------------------------------- */

/* The corners of one chain that a funnel has still to pass, from the one at its own end. */
typedef struct hourglass_chain {
    const qv_id *corner;
    ptrdiff_t step;
    qv_id remaining;
} hourglass_chain;

static hourglass_chain chain_ahead_of(const qv_map *map, const qv_hourglass *hourglass,
                                      bool backward, int side) {
    int stored = qv_stored_side(side, backward);
    qv_id last = hourglass->count[stored] - 1;
    const qv_id *first = map->chain + hourglass->start[stored];
    return (hourglass_chain){backward ? first + last : first, backward ? -1 : 1, last};
}

/* Whether the next corner of one chain makes a triangle with the portal that holds no part of the
 * other chain. Both are convex, so only the other's next corner can be in the way.
 *
 *         own o---o next
 *             |  /               `next` must be ahead of the portal. If the other's next corner is
 *             | /   o            ahead too, the new portal, from `next` to `other`, must pass
 *       other o---'              clear of it. The figure is for the left chain. */
QV_INLINE bool can_go_first(const qv_map *map, const hourglass_chain chain[2], int side) {
    const hourglass_chain *own_chain = &chain[side], *other_chain = &chain[qv_other_side(side)];
    if (own_chain->remaining == 0) return false;

    double sign = qv_sign_of(side);
    qv_point own = map->point[*own_chain->corner], other = map->point[*other_chain->corner];
    qv_point next = map->point[own_chain->corner[own_chain->step]];
    if (sign * qv_orient(own, other, next) <= 0) return false;
    if (other_chain->remaining == 0) return true;

    qv_point others_next = map->point[other_chain->corner[other_chain->step]];
    return sign * qv_orient(other, others_next, next) > 0 ||
           sign * qv_orient(own, other, others_next) < 0;
}

/* No taut path touches anything of the span but its two chains. So the funnel is taken through a
 * triangulation of the space between those, which is made up as it goes. Where the chains touch
 * there is no such triangulation: it then returns false and leaves the funnel as it was. */
static bool cross_hourglass(qv_search *search, const qv_hourglass *hourglass, bool backward,
                            qv_funnel *funnel) {
    const qv_map *map = search->map;
    hourglass_chain chain[2] = {chain_ahead_of(map, hourglass, backward, QV_LEFT),
                                chain_ahead_of(map, hourglass, backward, QV_RIGHT)};
    qv_funnel so_far = *funnel;
    search->work->counts[QV_COUNTER_HOURGLASSES]++;

    while (chain[QV_LEFT].remaining > 0 || chain[QV_RIGHT].remaining > 0) {
        int side = can_go_first(map, chain, QV_LEFT) ? QV_LEFT : QV_RIGHT;
        if (side == QV_RIGHT && !can_go_first(map, chain, QV_RIGHT)) return false;
        chain[side].corner += chain[side].step;
        chain[side].remaining--;

        qv_funnel parts[2];
        if (!split_at_corner(search, so_far, *chain[side].corner, parts)) return false;
        so_far = parts[qv_other_side(side)];
    }
    *funnel = so_far;
    return true;
}

/* Whether a half-edge of the sleeve, or QV_NONE, is in a triangle of the span on offer. */
static bool span_holds(const qv_traversal *traversal, qv_id edge) {
    if (edge == QV_NONE) return false;
    qv_id one = traversal->tree.origin + traversal->portal;
    qv_id other = traversal->tree.origin + traversal->beyond;
    return (qv_triangle_of(edge) >= one) != (qv_triangle_of(edge) >= other);
}

/* A span is passed unless a way leaves it by the side. Nor is one whose chains would take more work
 * than the whole search has so far: the goal may be close by, and its chains are then not needed.
 */
static bool is_worth_passing(const qv_search *search, const qv_traversal *traversal, qv_id sleeve,
                             const qv_hourglass *hourglass) {
    qv_id corners = hourglass->count[QV_LEFT] + hourglass->count[QV_RIGHT];
    return corners <= search->wave.node_count + STEPS_BETWEEN_TURNS &&
           !span_holds(traversal, search->way_in[sleeve]) &&
           !span_holds(traversal, search->router->way_out[sleeve]);
}

/* Passes the largest span that it can, if any. Returns the exit that the funnel is then at. */
static qv_id pass_one_hourglass(qv_search *search, qv_id exit, qv_funnel *funnel) {
    const qv_map *map = search->map;
    qv_id sleeve = qv_sleeve(map, qv_triangle_of(exit));
    qv_traversal traversal = qv_traversal_start(map, exit);

    for (;;) {
        qv_id index = qv_traversal_next(map, &traversal);
        if (index == QV_NONE) return exit;

        const qv_hourglass *hourglass = &map->hourglass[index];
        bool passes = is_worth_passing(search, &traversal, sleeve, hourglass) &&
                      cross_hourglass(search, hourglass, traversal.backward, funnel);
        qv_traversal_record(&traversal, passes);
        if (passes) return qv_traversal_exit(map, &traversal);
    }
}

/* ---- Triangles ------------------------------------------------------------------------------- */

static void arrive_at_goal(qv_search *search, qv_funnel funnel) {
    qv_implicit_point goal = qv_implicit_at(search->goal);
    qv_arrival arrival =
        qv_arrive_through(qv_growing_tree(&search->wave), QV_GROWING, &funnel, &goal);
    search->work->counts[QV_COUNTER_FUNNEL_SEARCHES]++;
    if (arrival.length < search->best.length)
        search->best = (qv_found){arrival.length, arrival.root, QV_NONE};
}

void qv_advance(qv_search *search, qv_id exit, qv_funnel funnel) {
    const qv_map *map = search->map;
    qv_id last_node = search->wave.node_count + STEPS_BETWEEN_TURNS;

    for (;;) {
        while (qv_leads_to_hourglass(map, exit) && search->wave.node_count < last_node) {
            qv_id beyond = pass_one_hourglass(search, exit, &funnel);
            if (beyond == exit) break;
            exit = beyond;
        }

        /* A walk that left the goal's triangle and came back would be longer. */
        qv_id entry = qv_twin(map, exit);
        if (qv_triangle_of(entry) == search->goal_triangle) {
            arrive_at_goal(search, funnel);
            return;
        }

        qv_edge_set ways = qv_ways_from(search, qv_triangle_of(entry));
        bool goes_left = ways & qv_edge_bit(qv_previous(entry));
        bool goes_right = ways & qv_edge_bit(qv_next(entry));
        if (!goes_left && !goes_right) return;
        if ((goes_left && goes_right) || search->wave.node_count >= last_node) {
            qv_await_turn(search, entry, funnel);
            return;
        }

        qv_funnel parts[2];
        if (!split_at_corner(search, funnel, qv_opposite(map, entry), parts)) return;
        funnel = goes_left ? parts[QV_LEFT] : parts[QV_RIGHT];
        exit = goes_left ? qv_previous(entry) : qv_next(entry);
    }
}

void qv_branch(qv_search *search, const qv_wavelet *wavelet) {
    qv_id entry = wavelet->entry;
    qv_edge_set ways = qv_ways_from(search, qv_triangle_of(entry));
    qv_funnel parts[2];
    if (!split_at_corner(search, wavelet->funnel, qv_opposite(search->map, entry), parts)) return;

    if (ways & qv_edge_bit(qv_previous(entry)))
        qv_advance(search, qv_previous(entry), parts[QV_LEFT]);
    if (ways & qv_edge_bit(qv_next(entry))) qv_advance(search, qv_next(entry), parts[QV_RIGHT]);
}
