/* Takes sight from the target to the junctions round it: the paper's bay and canal cases.
 *
 * From a bay there is one way to its corridor, and along a corridor there are two. The shortest
 * paths from the target to the two ends of a portal on such a way first bend at the two sides of
 * the cone that gets through it. So the paper's u_i need no shortest path map of the inlet. It is
 * enough to narrow a cone along the way, by the map's hourglasses, in O(log^2 n) for each of the
 * O(log n) sleeves.
 *
 *         ________________________________
 *                            . ' u2======|===>     Both ways are always followed. The way to the
 *      ______       ____ . '  /####\     |         left is cut off at u3, whose window then spans
 *      ######\ u3 /####/ u1==============|===>     the corridor. The way to the right comes to a
 *      #######\  o target                          junction, between u1 and u2.                  */
#include "common/visibility/passage.h"
#include "paper/section5_corridors/candidates.h"

enum {
    SIDES_REMEMBERED = 8 /* a target inside a triangle or an edge has no more than this */
};

/* Two cones may share a side, and a window that was offered twice
 * would count as degenerate. */
typedef struct offered_sides {
    qv_id corner[SIDES_REMEMBERED];
    size_t count;
} offered_sides;

/* A cone on its way out. */
typedef struct outlet {
    offered_sides *offered; /* shared by all */
    qv_cone_side side[2];
    qv_id exit;
} outlet;

/* Nothing is known of where its window ends, so a ray has to find that. */
static void offer_side_of_outlet(qv_query *query, const outlet *cone, int side) {
    offered_sides *offered = cone->offered;
    qv_id corner = cone->side[side].corner;
    if (!qv_grazes(query->map, query->target, corner)) return;

    for (size_t i = 0; i < offered->count && i < SIDES_REMEMBERED; i++)
        if (offered->corner[i] == corner) return;
    offered->corner[offered->count++ % SIDES_REMEMBERED] = corner;
    qv_offer_candidate(query, corner, (qv_clear_part){0});
}

/* Whether the way out keeps to the sleeve through all of the hourglass on offer. */
static bool is_span_without_fork(const qv_ocean *ocean, const qv_traversal *traversal) {
    const qv_id *forks_before = ocean->forks_before + traversal->tree.origin;
    return forks_before[traversal->portal] == forks_before[traversal->beyond];
}

static void take_outlet_along_sleeve(const qv_query *query, outlet *cone) {
    const qv_map *map = query->map;
    qv_traversal traversal = qv_traversal_start(map, cone->exit);
    for (;;) {
        qv_id hourglass = qv_traversal_next(map, &traversal);
        if (hourglass == QV_NONE) break;

        query->work->counts[QV_COUNTER_HOURGLASSES]++;
        bool passes =
            is_span_without_fork(query->source->ocean, &traversal) &&
            qv_cone_passes_hourglass(map, hourglass, traversal.backward, query->target, cone->side);
        qv_traversal_record(&traversal, passes);
    }
    cone->exit = qv_traversal_exit(map, &traversal);
}

/* Takes a cone across the triangle beyond its exit, to an edge on one side. The opposite corner may
 * narrow it from the other. If that cuts it off, the way bends round the side that is left, whose
 * window is offered, and this returns false. */
static bool turn_outlet(qv_query *query, outlet *cone, int toward) {
    const qv_map *map = query->map;
    qv_id entry = qv_twin(map, cone->exit);
    qv_cone_side corner = {qv_opposite(map, entry), map->point[qv_opposite(map, entry)]};
    int passed = qv_other_side(toward);
    double outward = qv_sign_of(passed);

    if (outward * qv_orient(query->target, cone->side[toward].at, corner.at) <= 0) {
        offer_side_of_outlet(query, cone, toward);
        return false;
    }
    if (outward * qv_orient(query->target, cone->side[passed].at, corner.at) < 0)
        cone->side[passed] = corner;
    cone->exit = qv_exit_on_side(entry, toward);
    return true;
}

/* It calls itself once at most, where a dead end joins its corridor. */
static void follow_outlet(qv_query *query, outlet cone) {
    const qv_map *map = query->map;
    const qv_ocean *ocean = query->source->ocean;
    for (;;) {
        if (qv_leads_to_hourglass(map, cone.exit)) take_outlet_along_sleeve(query, &cone);
        qv_id entry = qv_twin(map, cone.exit);
        if (qv_is_junction(ocean, qv_triangle_of(entry))) break;
        query->work->counts[QV_COUNTER_TRIANGLES]++;

        bool leads_left = qv_has_edge(ocean->ways, qv_previous(entry));
        if (leads_left && qv_has_edge(ocean->ways, qv_next(entry))) {
            outlet right_part = cone;
            if (turn_outlet(query, &right_part, QV_RIGHT)) follow_outlet(query, right_part);
        }
        if (!turn_outlet(query, &cone, leads_left ? QV_LEFT : QV_RIGHT)) return;
    }

    offer_side_of_outlet(query, &cone, QV_RIGHT);
    offer_side_of_outlet(query, &cone, QV_LEFT);
    qv_sweep_cone(query, (qv_cone){.exit = cone.exit,
                                   .right = cone.side[QV_RIGHT].corner,
                                   .left = cone.side[QV_LEFT].corner});
}

/* With no hole, every window cuts off a pocket. But a point where obstacles touch, or on a thin
 * wall, stands on several sides, and so joins them as a hole would. */
static bool is_first_window_enough(const qv_query *query) {
    const qv_ocean *ocean = query->source->ocean;
    return ocean->corridor_count == 0 && ocean->junction_count == 1 &&
           !qv_is_on_wall(query->map, query->location);
}

void qv_offer_candidates(qv_query *query) {
    const qv_map *map = query->map;
    if (is_first_window_enough(query)) return;

    offered_sides offered = {.count = 0};
    qv_first_cones cones = qv_first_cones_of(map, query->target, query->location);
    for (qv_cone cone; qv_next_first_cone(&cones, &cone);) {
        if (!qv_has_edge(query->source->ocean->ways, cone.exit)) continue;
        follow_outlet(query, (outlet){.offered = &offered,
                                      .side = {[QV_LEFT] = {cone.left, map->point[cone.left]},
                                               [QV_RIGHT] = {cone.right, map->point[cone.right]}},
                                      .exit = cone.exit});
    }
}
