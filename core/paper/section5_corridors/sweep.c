/* Turns a line of sight through a cone, from right to left, and offers the windows that it finds.
 *
 * Shores never cross, so two fronts keep their order of depth for as long as the line crosses both.
 * Only the nearest is ever wanted, so they are kept in a heap. To compare two, a binary search
 * finds the edge of each that the line crosses. Every decision is an exact test of input points.
 *
 * Stops that are in line with the target are taken together. Only the nearest of them can start a
 * window, whose ray then finds its own way past the others. */
#include "paper/section5_corridors/candidates.h"

/* ---- The fronts that the line crosses -------------------------------------------------------- */

typedef struct shore_sweep {
    qv_query *query;
    const qv_point *point;
    const qv_id *shore_corner;
    qv_survey *lists;
    qv_id crossed; /* fronts in the heap */

    /* The line is just short of this point, or just past it, so it never meets a corner. */
    qv_point through;
    bool is_past;
} shore_sweep;

typedef struct front_edge {
    qv_point from, to;
} front_edge;

static bool has_line_passed(const shore_sweep *sweep, qv_id index) {
    qv_point corner = sweep->point[sweep->shore_corner[index]];
    double turn = qv_orient(sweep->query->target, corner, sweep->through);
    return sweep->is_past ? turn >= 0 : turn > 0;
}

static front_edge edge_on_line(const shore_sweep *sweep, qv_id id) {
    qv_chain_front *front = &sweep->lists->fronts[id];
    if (front->edge + 1 < front->last && has_line_passed(sweep, front->edge + 1)) {
        qv_id ahead = front->last;
        for (front->edge++; ahead - front->edge > 1;) {
            qv_id middle = front->edge + (ahead - front->edge) / 2;
            if (has_line_passed(sweep, middle))
                front->edge = middle;
            else
                ahead = middle;
        }
    }

    const qv_id *corner = &sweep->shore_corner[front->edge];
    return (front_edge){sweep->point[corner[0]], sweep->point[corner[1]]};
}

/* Of two edges that do not cross, one lies wholly on one side of the other's line. The target is on
 * the left of both. */
static bool is_nearer_front(const shore_sweep *sweep, qv_id one, qv_id other) {
    front_edge a = edge_on_line(sweep, one), b = edge_on_line(sweep, other);
    double from_side = qv_orient(a.from, a.to, b.from), to_side = qv_orient(a.from, a.to, b.to);
    if (from_side >= 0 && to_side >= 0) return false;
    if (from_side <= 0 && to_side <= 0) return true;
    return qv_orient(b.from, b.to, a.from) > 0 || qv_orient(b.from, b.to, a.to) > 0;
}

static void put_front(const shore_sweep *sweep, qv_id front, qv_id place) {
    sweep->lists->heap[place] = front;
    sweep->lists->fronts[front].place = place;
}

/* Puts a front into the heap, starting from a place that is empty. */
static void settle_front(const shore_sweep *sweep, qv_id front, qv_id place) {
    const qv_id *heap = sweep->lists->heap;
    while (place > 0 && is_nearer_front(sweep, front, heap[(place - 1) / 2])) {
        put_front(sweep, heap[(place - 1) / 2], place);
        place = (place - 1) / 2;
    }

    for (qv_id child = 2 * place + 1; child < sweep->crossed; child = 2 * place + 1) {
        if (child + 1 < sweep->crossed && is_nearer_front(sweep, heap[child + 1], heap[child]))
            child++;
        if (!is_nearer_front(sweep, heap[child], front)) break;
        put_front(sweep, heap[child], place);
        place = child;
    }
    put_front(sweep, front, place);
}

static void add_front(shore_sweep *sweep, qv_id front) {
    settle_front(sweep, front, sweep->crossed++);
}

static void remove_front(shore_sweep *sweep, qv_id front) {
    qv_id place = sweep->lists->fronts[front].place;
    QV_ASSERT(place < sweep->crossed && sweep->lists->heap[place] == front);
    qv_id last = sweep->lists->heap[--sweep->crossed];
    if (last != front) settle_front(sweep, last, place);
}

/* ---- One direction --------------------------------------------------------------------------- */

/* Stops that are all in one direction from the target. */
typedef struct stops_in_line {
    const qv_id *id;
    qv_id count;
} stops_in_line;

/* Whether the line from the eye through a corner's vertex lies in that corner on both sides. Where
 * obstacles touch, the other corners there fail this. */
static bool is_tangent_corner(const qv_map *map, qv_point eye, qv_id corner) {
    qv_point at = map->point[corner];
    qv_point before = map->point[qv_corner_before(map, corner)];
    qv_point after = map->point[qv_corner_after(map, corner)];

    double before_side = qv_orient(eye, at, before), after_side = qv_orient(eye, at, after);
    if ((before_side > 0 && after_side < 0) || (before_side < 0 && after_side > 0)) return false;
    return qv_orient(before, at, after) <= 0 && qv_grazes(map, eye, corner);
}

/* Where one front ends and the next starts, a window can only go into an inlet. There it cuts off a
 * pocket, unless it starts at the apex of a canal (the paper's inner-bay and inner-canal windows).
 */
static bool leads_into_pocket(const qv_sweep_stop *stops, stops_in_line line, qv_id corner) {
    bool is_of_kind[QV_LONE_CORNER + 1] = {false};
    for (qv_id i = 0; i < line.count; i++)
        if (stops[line.id[i]].corner == corner) is_of_kind[stops[line.id[i]].kind] = true;
    return is_of_kind[QV_FRONT_ENDS] && is_of_kind[QV_FRONT_STARTS] && !is_of_kind[QV_CANAL_APEX];
}

static double distance_to_front(const shore_sweep *sweep, front_edge edge) {
    const qv_query *query = sweep->query;
    double fraction = qv_crossing_fraction(query->target, sweep->through, edge.from, edge.to,
                                           query->map->point_error);
    return qv_distance(query->target, qv_along(edge.from, edge.to, fraction));
}

/* The last part of the line before the front behind it, where `nearest` is the first stop. Other
 * stops may lie on the way. If fronts only end at them, or only start, the line has light on one
 * side all along, so the survey has listed whatever could stop it. */
static qv_clear_part clear_part_of_line(const shore_sweep *sweep, stops_in_line line,
                                        qv_point nearest, front_edge behind) {
    const qv_query *query = sweep->query;
    qv_clear_part clear = {.to = distance_to_front(sweep, behind)};
    bool is_of_kind[QV_LONE_CORNER + 1] = {false};

    for (qv_id i = 0; i < line.count; i++) {
        const qv_sweep_stop *stop = &sweep->lists->stops[line.id[i]];
        bool is_first = qv_same(stop->at, nearest);
        if (!is_first && qv_orient(behind.from, behind.to, stop->at) < 0) continue;

        is_of_kind[stop->kind] = true;
        double past_stop = qv_distance(query->target, stop->at) + query->map->tolerance;
        if (!is_first) clear.from = qv_max(clear.from, past_stop);
    }

    bool has_lit_side = is_of_kind[QV_FRONT_ENDS] != is_of_kind[QV_FRONT_STARTS];
    return clear.from == 0 || has_lit_side ? clear : (qv_clear_part){0};
}

/* The heap holds just the fronts that cross this direction between their ends. */
static void offer_window_in_line(const shore_sweep *sweep, stops_in_line line) {
    qv_query *query = sweep->query;
    const qv_sweep_stop *stops = sweep->lists->stops;
    qv_point nearest = stops[line.id[0]].at;
    for (qv_id i = 1; i < line.count; i++)
        if (qv_between(query->target, stops[line.id[i]].at, nearest))
            nearest = stops[line.id[i]].at;

    /* A corner may touch a gate from the ocean, and is then in sight. */
    bool has_front = sweep->crossed > 0;
    front_edge behind = has_front ? edge_on_line(sweep, sweep->lists->heap[0]) : (front_edge){0};
    if (has_front && qv_orient(behind.from, behind.to, nearest) < 0) return;

    qv_id corner = QV_NONE;
    for (qv_id i = 0; i < line.count && corner == QV_NONE; i++) {
        const qv_sweep_stop *stop = &stops[line.id[i]];
        if (qv_same(stop->at, nearest) &&
            is_tangent_corner(query->map, query->target, stop->corner))
            corner = stop->corner;
    }
    if (corner == QV_NONE || leads_into_pocket(stops, line, corner)) return;

    qv_clear_part clear = {0};
    if (has_front) clear = clear_part_of_line(sweep, line, nearest, behind);
    qv_offer_candidate(query, corner, clear);
}

static void pass_stops_in_line(shore_sweep *sweep, stops_in_line line) {
    const qv_sweep_stop *stops = sweep->lists->stops;
    sweep->through = stops[line.id[0]].at;

    sweep->is_past = false;
    for (qv_id i = 0; i < line.count; i++)
        if (stops[line.id[i]].kind == QV_FRONT_ENDS) remove_front(sweep, stops[line.id[i]].front);

    offer_window_in_line(sweep, line);

    sweep->is_past = true;
    for (qv_id i = 0; i < line.count; i++)
        if (stops[line.id[i]].kind == QV_FRONT_STARTS) add_front(sweep, stops[line.id[i]].front);
}

/* ---- The sweep ------------------------------------------------------------------------------- */

/* A cone is less than half a turn wide, so one test orders two stops. */
static bool is_earlier_stop(const void *context, qv_id one, qv_id other) {
    const shore_sweep *sweep = context;
    const qv_sweep_stop *stops = sweep->lists->stops;
    if (stops[one].corner == stops[other].corner) return false;
    return qv_orient(sweep->query->target, stops[one].at, stops[other].at) > 0;
}

void qv_sweep_cone(qv_query *query, qv_cone cone) {
    qv_workspace *work = query->work;
    if (!qv_survey_cone(query, cone)) return;
    qv_survey *lists = work->survey;
    qv_id count = lists->stop_count;
    if (!QV_RESERVE(&work->pool, lists->order, 2 * (size_t)count)) return;
    if (!QV_RESERVE(&work->pool, lists->heap, lists->front_count)) return;

    shore_sweep sweep = {.query = query,
                         .point = query->map->point,
                         .shore_corner = query->source->ocean->shore_corner,
                         .lists = lists,
                         .through = query->map->point[cone.right],
                         .is_past = true};
    for (qv_id front = 0; front < lists->front_count; front++)
        if (lists->fronts[front].place != QV_NONE) add_front(&sweep, front);

    qv_id *order = lists->order;
    for (qv_id i = 0; i < count; i++) order[i] = i;
    qv_sort_by(order, order + count, count, is_earlier_stop, &sweep);

    for (qv_id first = 0, end = 0; first < count; first = end) {
        end = first + 1;
        while (end < count && !is_earlier_stop(&sweep, order[first], order[end])) end++;
        pass_stops_in_line(&sweep, (stops_in_line){order + first, end - first});
    }
}
