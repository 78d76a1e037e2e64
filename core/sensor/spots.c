/* The spots of an arc of the fence: the few points of it at which a shortest walk can end.
 *
 * A walk meets the arc at a right angle, and so heads straight to or from the centre on its last
 * leg; or it ends where the usable part of the arc does.
 *
 *                 o bend
 *           _.-*-'-*-._              *  spots: an end of the arc, a cut by a wall, a crossing with
 *     ####*'           `*-- arc         another arc, and the foot of a walk from a bend
 *     ###/      x centre \
 *                         *
 *
 * A crossing with a line of the fence is left to that line. The list may hold too much, since each
 * spot is confirmed by rays before it counts. A walk that rounding makes one of those rays refuse
 * grazes another corner, or ends on a window, and is then found from there.
 *
 * Listing costs O(1) for each triangle that the arc, or a last leg to it, crosses. */
#include "common/map/nudge.h"
#include "common/visibility/cone.h"
#include "common/visibility/flood.h"
#include "sensor/zone.h"

/* In radians. Where a wall nearly touches a circle, their crossing is known only to the square root
 * of the point error. More slack would only list more spots. */
#define ARC_SLACK 1e-5

typedef struct spot_lister {
    const qv_zone *zone;
    const qv_map *map;
    qv_workspace *work;
    const qv_curve *arc;
    size_t count;   /* in work->spots */
    size_t waiting; /* in work->arc_triangles */
} spot_lister;

static bool is_toward_arc(const qv_curve *arc, qv_point point) {
    return qv_arc_spans(arc, qv_sub(point, arc->origin), ARC_SLACK);
}

/* The end of the walk from a point straight to an arc. There is none from the zone's own side. */
static bool find_foot_on_arc(const qv_curve *arc, qv_point from, qv_point *foot) {
    double distance = qv_distance(from, arc->origin);
    if (distance == 0 || !arc->is_open[distance < arc->radius ? QV_LEFT : QV_RIGHT]) return false;

    *foot = qv_step(arc->origin, qv_sub(from, arc->origin), arc->radius / distance);
    qv_admit(foot);
    return is_toward_arc(arc, from);
}

/* ---- Spots ----------------------------------------------------------------------------------- */

static void add_spot(spot_lister *lister, qv_spot spot) {
    qv_workspace *work = lister->work;
    if (QV_RESERVE(&work->pool, work->spots, lister->count + 1))
        work->spots[lister->count++] = spot;
}

/* Adds a spot for each free side of the point. */
static qv_location add_located_spots(spot_lister *lister, qv_point point) {
    qv_admit(&point);
    qv_location location = qv_locate(lister->map, point, lister->work->counts);
    for (qv_id i = 0; i < qv_incident_count(lister->map, location); i++) {
        qv_id edge = qv_incident_edge(lister->map, location, i);
        if (qv_is_new_side(lister->map, edge, i))
            add_spot(lister, (qv_spot){point, qv_triangle_of(edge), QV_NONE});
    }
    return location;
}

/* A taut walk bends only at a corner that has both its walls on one side of the last leg. */
static void add_spot_from_bend(spot_lister *lister, qv_id corner) {
    const qv_map *map = lister->map;
    qv_point centre = lister->arc->origin, at = map->point[corner], foot;
    double before = qv_orient(centre, at, map->point[qv_corner_before(map, corner)]);
    double after = qv_orient(centre, at, map->point[qv_corner_after(map, corner)]);
    bool is_parted = (before < 0 && after > 0) || (before > 0 && after < 0);

    if (!is_parted && find_foot_on_arc(lister->arc, at, &foot))
        add_spot(lister, (qv_spot){foot, QV_NONE, corner});
}

static void list_crossings_with_arcs(spot_lister *lister) {
    const qv_zone *zone = lister->zone;
    qv_box_cursor cursor = qv_boxes_touching(&zone->fence_tree, qv_box_of_curve(lister->arc));

    for (qv_id i; qv_next_box(&cursor, &i);) {
        const qv_curve *other = &zone->fence.at[i];
        qv_point points[2];
        if (other->kind != QV_ARC || !qv_circles_cross(lister->arc, other, points)) continue;

        for (int k = 0; k < 2; k++)
            if (is_toward_arc(lister->arc, points[k]) && is_toward_arc(other, points[k]))
                add_located_spots(lister, points[k]);
    }
}

/* ---- The arc's triangles --------------------------------------------------------------------- */

static void await_arc_triangle(spot_lister *lister, qv_id triangle) {
    qv_workspace *work = lister->work;
    if (work->marks[triangle] == work->mark) return;

    work->marks[triangle] = work->mark;
    if (QV_RESERVE(&work->pool, work->arc_triangles, lister->waiting + 1))
        work->arc_triangles[lister->waiting++] = triangle;
}

static bool is_corner_on_arc(const spot_lister *lister, qv_point corner) {
    const qv_curve *arc = lister->arc;
    double off = fabs(qv_distance(corner, arc->origin) - arc->radius);
    return off <= lister->zone->sight->point_error && is_toward_arc(arc, corner);
}

/* Where the arc crosses a passage that is thinner than a last digit, the nearest double in it may
 * lie some way along the wall. A spot that is no double could not be confirmed. */
static void add_spot_on_wall(spot_lister *lister, qv_id wall, const qv_curve *line, qv_point at) {
    qv_id triangle = qv_triangle_of(wall);
    qv_point nudged = at;
    qv_location location;
    if (!qv_nudge_into(lister->map, triangle, &nudged, &location))
        qv_try_to_settle(lister->zone, lister->work, line, triangle, &at);
    add_spot(lister, (qv_spot){at, triangle, QV_NONE});
}

/* Whether the arc touches an edge. On a free wall, each place is a spot. */
static bool cut_edge_by_arc(spot_lister *lister, qv_id edge) {
    const qv_map *map = lister->map;
    const qv_curve *arc = lister->arc;
    qv_point tail = qv_tail(map, edge), head = qv_head(map, edge), places[4];
    int count = 0;
    if (is_corner_on_arc(lister, tail)) places[count++] = tail;
    if (is_corner_on_arc(lister, head)) places[count++] = head;

    qv_curve line = qv_line_through(tail, head);
    double cuts[2];
    if (qv_line_cuts_circle(&line, arc->origin, arc->radius, map->point_error, cuts)) {
        for (int i = 0; i < 2; i++) {
            if (cuts[i] <= 0 || cuts[i] >= line.to) continue;
            places[count] = qv_point_on_line(&line, cuts[i]);
            if (is_toward_arc(arc, places[count])) count++;
        }
    }

    if (qv_is_free(map, edge) && qv_is_wall(map, edge))
        for (int i = 0; i < count; i++) add_spot_on_wall(lister, edge, &line, places[i]);
    return count > 0;
}

/* Whether some line from the centre through the arc crosses the segment from `right` to `left`. */
static bool is_segment_toward_arc(const qv_curve *arc, qv_point right, qv_point left) {
    qv_point start = qv_unit_at(arc->from);
    return is_toward_arc(arc, right) || is_toward_arc(arc, left) ||
           (qv_cross(qv_sub(right, arc->origin), start) >= 0 &&
            qv_cross(qv_sub(left, arc->origin), start) <= 0);
}

/* A walk that heads for the centre comes down the cone through a portal that faces away from it.
 * The centre of such an arc is an eye. */
static void list_bends_beyond(spot_lister *lister, qv_id exit) {
    const qv_map *map = lister->map;
    qv_eye eye = qv_eye_in(lister->zone->sight, lister->arc->origin);
    qv_cone cone = {.exit = exit, .right = qv_from(map, exit), .left = qv_to(map, exit)};

    size_t count = qv_expand(map, lister->work, eye, INFINITY, cone, 0);
    for (size_t i = 1; i < count; i++) add_spot_from_bend(lister, lister->work->seen[i].right);
}

/* Follows last legs back through a portal that the arc does not touch. */
static void look_for_bends_through(spot_lister *lister, qv_id portal) {
    const qv_map *map = lister->map;
    const qv_curve *arc = lister->arc;
    qv_point tail = qv_tail(map, portal), head = qv_head(map, portal);
    double side = qv_orient(tail, head, arc->origin);

    if (side > 0 && arc->is_open[QV_RIGHT]) {
        double farthest = qv_max(qv_distance(tail, arc->origin), qv_distance(head, arc->origin));
        if (farthest > arc->radius && is_segment_toward_arc(arc, tail, head))
            list_bends_beyond(lister, portal);
    } else if (side < 0 && arc->is_open[QV_LEFT]) {
        double nearest = qv_distance(qv_project(arc->origin, tail, head), arc->origin);
        if (nearest < arc->radius && is_segment_toward_arc(arc, head, tail))
            await_arc_triangle(lister, qv_triangle_of(qv_twin(map, portal)));
    }
}

static void visit_arc_triangle(spot_lister *lister, qv_id triangle) {
    const qv_map *map = lister->map;
    lister->work->counts[QV_COUNTER_TRIANGLES]++;

    for (qv_id edge = qv_first_edge(triangle); !qv_is_own_slot(edge); edge++) {
        if (qv_is_frame_edge(map, edge)) continue;
        if (qv_is_free(map, edge)) add_spot_from_bend(lister, qv_from(map, edge));

        if (cut_edge_by_arc(lister, edge))
            await_arc_triangle(lister, qv_triangle_of(qv_twin(map, edge)));
        else if (qv_is_free(map, edge) && !qv_is_wall(map, edge))
            look_for_bends_through(lister, edge);
    }
}

/* The arc is followed through obstacles too. It may leave the frame, and come back in. */
static void follow_arc(spot_lister *lister, qv_location start) {
    const qv_map *map = lister->map;
    qv_workspace *work = lister->work;
    if (!qv_take_new_mark(map, work)) return;

    if (start.kind != QV_BEYOND_FRAME) await_arc_triangle(lister, qv_triangle_of(start.edge));
    for (int i = 0; i < QV_FRAME_VERTICES; i++)
        if (cut_edge_by_arc(lister, map->frame_edge[i]))
            await_arc_triangle(lister, qv_triangle_of(map->frame_edge[i]));

    while (lister->waiting > 0 && !work->pool.failed)
        visit_arc_triangle(lister, work->arc_triangles[--lister->waiting]);
}

size_t qv_list_spots(const qv_zone *zone, qv_workspace *work, qv_id curve) {
    const qv_curve *arc = &zone->fence.at[curve];
    spot_lister lister = {.zone = zone, .map = zone->map, .work = work, .arc = arc};
    qv_location start = add_located_spots(&lister, qv_curve_point(arc, arc->from));
    if (arc->radius == 0) return lister.count;

    add_located_spots(&lister, qv_curve_point(arc, arc->to));
    follow_arc(&lister, start);
    if (!zone->is_exact) list_crossings_with_arcs(&lister);
    return lister.count;
}

/* ---- Confirming ------------------------------------------------------------------------------ */

/* A leg along both sides of a thin wall ends on each. The other is among the wall's own spots. */
static bool note_end_of_leg(void *context, const qv_stretch *stretch) {
    qv_id *triangle = context;
    *triangle = stretch->last;
    return true;
}

/* Gives the spot its triangle, if the leg to it is clear. */
static bool is_leg_to_spot_clear(const qv_map *map, qv_workspace *work, const qv_origin *bend,
                                 qv_spot *spot) {
    spot->triangle = qv_triangle_of(bend->location.edge);
    if (qv_same(bend->at, spot->at)) return qv_is_free(map, bend->location.edge);

    qv_ray leg = {.map = map,
                  .counts = work->counts,
                  .origin = bend->at,
                  .toward = spot->at,
                  .bounded = true,
                  .visit = note_end_of_leg,
                  .context = &spot->triangle};
    qv_ray_cast_from_origin(&leg, bend);
    return leg.arrived;
}

/* A spot in the dark may itself be seen: on a thin wall, or on a line of sight of no width. It is
 * then moved a little along its arc or, for a wall that the arc only just cuts, across it. */
static bool is_spot_in_zone(const qv_zone *zone, qv_workspace *work, qv_id curve, qv_spot *spot) {
    if (zone->aim == QV_TO_SEE)
        return qv_light_against(zone, work, spot->triangle, spot->at, 0) == QV_NONE;

    /* In hairs, along the arc and across it. Half a hair across is still in the dark. */
    const qv_point steps[] = {{0, 0}, {2, 0}, {-2, 0}, {0, 0.5}, {0, -0.5}};
    int step_count = spot->bend == QV_NONE ? 5 : 3;
    qv_point along = qv_curve_tangent(&zone->fence.at[curve], spot->at);
    qv_id suspect = 0;
    for (int i = 0; i < step_count; i++) {
        qv_point point = qv_step(spot->at, along, steps[i].x * zone->hair);
        point = qv_step(point, qv_left_of(along), steps[i].y * zone->hair);
        qv_location location;
        if (!qv_nudge_into(zone->map, spot->triangle, &point, &location)) continue;

        suspect = qv_light_against(zone, work, spot->triangle, point, suspect);
        if (suspect != QV_NONE) continue;
        spot->at = point;
        return true;
    }
    return false;
}

bool qv_confirm_spot(const qv_zone *zone, qv_workspace *work, qv_id curve, qv_spot *spot) {
    if (spot->bend != QV_NONE) {
        qv_origin bend = qv_origin_in_corner(zone->map, spot->bend, spot->at, 0);
        if (!is_leg_to_spot_clear(zone->map, work, &bend, spot)) return false;
    }
    return is_spot_in_zone(zone, work, curve, spot);
}

bool qv_walks_straight_to_arc(const qv_zone *zone, qv_workspace *work, qv_id curve,
                              const qv_origin *walker, double longest, qv_spot *spot) {
    const qv_curve *arc = &zone->fence.at[curve];
    if (fabs(qv_distance(walker->at, arc->origin) - arc->radius) >= longest) return false;

    spot->bend = QV_NONE;
    return find_foot_on_arc(arc, walker->at, &spot->at) &&
           is_leg_to_spot_clear(zone->map, work, walker, spot) &&
           is_spot_in_zone(zone, work, curve, spot);
}
