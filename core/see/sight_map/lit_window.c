#include "see/sight_map/lit_window.h"

/* A window of the sight map, on its way through the walkable one. */
typedef struct lit_filter {
    const qv_query *query;
    const qv_ray *ray;
    qv_stretch_fn *visit; /* the ray's own, which gets the lit stretches */
    void *context;
    qv_crossing screen; /* its corners are the sight map's */
} lit_filter;

/* For a screen that is a wall, and a crossing in the walkable map: positive if the crossing is in
 * front of the screen, negative if behind it, and 0 if on it. */
static double side_of_screen(const lit_filter *window, qv_crossing crossing) {
    if (qv_is_ray_end(crossing)) return 1;

    const qv_query *query = window->query;
    qv_point screen_left = query->sight->point[window->screen.left];
    qv_point screen_right = query->sight->point[window->screen.right];
    qv_point edge_left = query->map->point[crossing.left];
    qv_point edge_right = query->map->point[crossing.right];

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

static bool starts_behind_screen(const lit_filter *window, const qv_stretch *stretch) {
    /* If the screen is a corner, the ray is bounded there and never gets behind it. */
    if (!qv_is_in_edge(window->screen)) return false;

    /* A corner on the screen has several sides, and a lit one may be still to come. */
    double side = side_of_screen(window, stretch->from);
    return side < 0 || (side == 0 && !qv_is_at_corner(stretch->from));
}

/* A piercing ray touches every side of what it meets, and some of those may be dark. */
static bool starts_on_dark_side(const lit_filter *window, const qv_stretch *stretch) {
    const qv_point *corners = window->query->map->point;
    qv_crossing from = stretch->from;
    if (qv_is_at_corner(from))
        return !qv_is_lit_side(window->query, corners[from.left], stretch->first);

    /* The window may end at a corner that lies inside a wall of the walkable map. */
    const qv_ray *ray = window->ray;
    bool starts_at_far_end = ray->bounded && qv_is_in_edge(from) &&
                             qv_orient(corners[from.left], corners[from.right], ray->toward) == 0;
    return starts_at_far_end && !qv_is_lit_side(window->query, ray->toward, stretch->first);
}

static bool pass_on_if_lit(void *context, const qv_stretch *stretch) {
    lit_filter *window = context;
    if (starts_behind_screen(window, stretch)) return false;
    if (starts_on_dark_side(window, stretch)) return true;
    return window->visit(window->context, stretch);
}

qv_sight_window qv_sight_window_at(const qv_query *query, qv_id corner) {
    qv_point start = query->sight->point[corner];
    qv_ray ray = {.map = query->sight,
                  .counts = query->work->counts,
                  .origin = query->target,
                  .toward = start};
    qv_ray_cast_from_corner(&ray, corner);

    qv_point end = qv_crossing_point(&ray, ray.stop);
    return (qv_sight_window){.start = start,
                             .end = end,
                             .toward = qv_is_in_edge(ray.stop) ? start : end,
                             .screen = ray.stop};
}

void qv_follow_sight_window(const qv_query *query, qv_sight_window *window, qv_ray *ray) {
    lit_filter filter = {.query = query,
                         .ray = ray,
                         .visit = ray->visit,
                         .context = ray->context,
                         .screen = window->screen};
    ray->visit = pass_on_if_lit;
    ray->context = &filter;
    ray->piercing = true;
    ray->bounded = !qv_is_in_edge(window->screen);

    window->location = qv_locate(query->map, window->start, query->work->counts);
    qv_ray_cast(ray, window->location);
    ray->visit = filter.visit;
    ray->context = filter.context;
}
