/* The query under a sight map, and the search of its windows.
 *
 * A window is cast twice. In the sight map, a plain ray finds its screen: the wall or corner that
 * ends it. In the walkable map, a piercing ray then follows it through obstacles and all, and each
 * free stretch before the screen is searched.
 *
 *     target o------c=====~~~~~~~=====|         ===  free stretches
 *                  /#\     water      | screen                                                  */
#include "see/sight_map/sight_map.h"
#include "see/straight_line.h"

/* A window of the sight map, on its way through the walkable one. */
typedef struct sight_window {
    const qv_query *query;
    qv_segment_search segment;
    qv_crossing screen; /* its corners are the sight map's */
} sight_window;

/* ---- Which stretches are lit ----------------------------------------------------------------- */

/* For a screen that is a wall, and a crossing in the walkable map: positive if the crossing is in
 * front of the screen, negative if behind it, and 0 if on it. */
static double side_of_screen(const sight_window *window, qv_crossing crossing) {
    if (qv_is_ray_end(crossing)) return 1;

    const qv_query *query = window->query;
    qv_point screen_left = query->sight->point[window->screen.left];
    qv_point screen_right = query->sight->point[window->screen.right];
    qv_point edge_left = query->source->map->point[crossing.left];
    qv_point edge_right = query->source->map->point[crossing.right];

    double left_end = qv_orient(screen_right, screen_left, edge_left);
    double right_end = qv_orient(screen_right, screen_left, edge_right);
    bool straddles = left_end * right_end < 0;
    if (!straddles) return left_end + right_end;

    /* An edge of a free triangle cannot cross the screen. So if it straddles the screen's line, the
     * screen lies wholly to one side of the edge's. The edge is in front if that is the side away
     * from the target. */
    double screen_side = qv_orient(edge_right, edge_left, screen_left) +
                         qv_orient(edge_right, edge_left, screen_right);
    double target_side = qv_orient(edge_right, edge_left, query->target);
    return screen_side * target_side < 0 ? 1 : -1;
}

static bool starts_behind_screen(const sight_window *window, const qv_stretch *stretch) {
    /* If the screen is a corner, the ray is bounded there and never gets behind it. */
    if (!qv_is_in_edge(window->screen)) return false;

    /* A corner on the screen has several sides, and a lit one may be still to come. */
    double side = side_of_screen(window, stretch->from);
    return side < 0 || (side == 0 && !qv_is_at_corner(stretch->from));
}

/* A piercing ray touches every side of what it meets, and some of those may be dark. */
static bool starts_on_dark_side(const sight_window *window, const qv_stretch *stretch) {
    const qv_point *corners = window->query->source->map->point;
    qv_crossing from = stretch->from;
    if (qv_is_at_corner(from))
        return !qv_is_lit_side(window->query, corners[from.left], stretch->first);

    /* The window may end at a corner that lies inside a wall of the walkable map. */
    const qv_ray *ray = &window->segment.ray;
    bool starts_at_far_end = ray->bounded && qv_is_in_edge(from) &&
                             qv_orient(corners[from.left], corners[from.right], ray->toward) == 0;
    return starts_at_far_end && !qv_is_lit_side(window->query, ray->toward, stretch->first);
}

static bool search_lit_stretch(void *context, const qv_stretch *stretch) {
    sight_window *window = context;
    if (starts_behind_screen(window, stretch)) return false;
    if (starts_on_dark_side(window, stretch)) return true;
    return qv_search_stretch(&window->segment, stretch);
}

/* ---- One window ------------------------------------------------------------------------------ */

/* Tries the paths to a point of the walkable map, on those of its sides that are lit. */
static void arrive_on_lit_sides(qv_query *query, qv_location location, qv_point point) {
    const qv_map *map = query->source->map;
    qv_implicit_point implicit = qv_implicit_at(point);

    for (qv_id i = 0; i < qv_incident_count(map, location); i++) {
        qv_id edge = qv_incident_edge(map, location, i);
        qv_id triangle = qv_triangle_of(edge);
        if (qv_is_free(map, edge) && qv_is_lit_side(query, point, triangle))
            qv_arrive_in(query->source, triangle, &implicit, &query->best, query->work->counts);
    }
}

/* Follows the window from its corner, at `start`, through the walkable map. */
static void search_sight_window(qv_query *query, qv_point start, qv_crossing screen) {
    const qv_source *source = query->source;
    uint64_t *counts = query->work->counts;
    bool ends_at_corner = !qv_is_in_edge(screen);
    qv_point toward = ends_at_corner ? query->sight->point[screen.left] : start;

    sight_window window = {.query = query, .screen = screen};
    qv_segment_search_init(&window.segment, source, query->target, toward, &query->best, counts);
    window.segment.start = start;
    window.segment.limit = query->range;

    qv_ray *ray = &window.segment.ray;
    ray->visit = search_lit_stretch;
    ray->context = &window;
    ray->piercing = true;
    ray->bounded = ends_at_corner;

    /* A ray that starts inside an edge sets off on one side of it, and would miss the other. */
    qv_location location = qv_locate(source->map, start, counts);
    if (location.kind == QV_ON_EDGE) arrive_on_lit_sides(query, location, start);
    qv_ray_cast(ray, location);
}

static void try_sight_window(qv_query *query, qv_id corner) {
    uint64_t *counts = query->work->counts;
    qv_point start = query->sight->point[corner];
    qv_ray ray = {.map = query->sight, .counts = counts, .origin = query->target, .toward = start};
    qv_ray_cast_from_corner(&ray, corner);
    qv_point end = qv_crossing_point(&ray, ray.stop);

    counts[QV_COUNTER_WINDOWS]++;
    double length_before = query->best.length;
    if (!qv_is_within_range(query, start) ||
        qv_straight_distance_to_segment(query->source, start, end) >= length_before) {
        counts[QV_COUNTER_WINDOWS_PRUNED]++;
        return;
    }

    qv_note_searched(query->work, corner);
    search_sight_window(query, start, ray.stop);
    if (query->best.length < length_before) {
        query->window = corner;
        query->wall = ray.stop;
    }
}

/* ---- The query ------------------------------------------------------------------------------- */

void qv_see_with_sight_map(qv_query *query) {
    const qv_source *source = query->source;
    qv_workspace *work = query->work;

    /* The walk may have no need to move. This assumes that the sensor sees all round, and has no
     * least range. */
    if (qv_straight_distance(source, query->target) <= qv_range_limit(query) &&
        qv_target_sees_source(query)) {
        query->best = qv_come_within_range(query, QV_SOURCE_NODE);
        return;
    }

    if (query->range < INFINITY) qv_try_circle(query);

    qv_list_windows(query->sight, work, query->target, query->location, qv_range_limit(query));
    for (size_t i = 0; i < work->window_count; i++) try_sight_window(query, work->windows[i]);
}
