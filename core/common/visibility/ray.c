/* A ray goes from vertex to vertex. From each, it either runs along an edge or crosses triangles,
 * until it meets another vertex exactly, or ends. On most rays there is no vertex at all. */
#include "common/visibility/ray.h"

#include "common/visibility/ray_leap.h"

/* Both affect only speed. */
enum {
    /* A vertex has six edges on average. Turning that far stays in memory that the ray has just
     * read; a larger fan is searched by halving. */
    MOST_TURNS_ROUND_VERTEX = 6,

    /* The triangles round a vertex mostly lie within this many half-edges of each other. */
    EDGES_FETCHED_ROUND_VERTEX = 4 * QV_EDGES_IN_CACHE_LINE
};

/* A ray that has come to a vertex, and the corners there from which it may go on. */
typedef struct ray_at_vertex {
    qv_id corner;       /* QV_NONE if the ray has ended instead */
    qv_id other_corner; /* differs only after running along both sides of a thin wall */
    bool in_all_corners;
    qv_id edge; /* some half-edge that leaves the vertex */
} ray_at_vertex;

static const ray_at_vertex RAY_ENDED = {
    .corner = QV_NONE, .other_corner = QV_NONE, .edge = QV_NONE};

static const qv_crossing OWN_END = {QV_NONE, QV_NONE};

/* Positive if the corner is left of the ray. */
QV_INLINE double side_of_ray(const qv_ray *ray, qv_id corner) {
    return qv_orient(ray->origin, ray->toward, ray->map->point[corner]);
}

/* For two points on the ray's line. */
static bool ray_runs_from_to(const qv_ray *ray, qv_point from, qv_point to) {
    return qv_precedes(from, to) == qv_precedes(ray->origin, ray->toward);
}

static bool has_ray_ended(ray_at_vertex at) {
    return at.corner == QV_NONE;
}

static ray_at_vertex ray_in_corner(qv_id corner, qv_id edge) {
    return (ray_at_vertex){.corner = corner, .other_corner = corner, .edge = edge};
}

/* ---- Stretches ---- */

static qv_crossing crossing_at_corner(qv_id corner) {
    return (qv_crossing){corner, corner};
}

/* A stretch that starts in the triangle of a half-edge. */
QV_INLINE qv_stretch begin_stretch(qv_id edge, qv_crossing from) {
    qv_id triangle = qv_triangle_of(edge);
    return (qv_stretch){.first = triangle, .last = triangle, .from = from, .to = from};
}

/* Hands it to the visitor, if it is in free space. Returns whether the ray goes on. */
QV_INLINE bool end_stretch(const qv_ray *ray, qv_stretch stretch, qv_crossing to) {
    if (!ray->visit || stretch.first >= ray->map->free_count) return true;

    stretch.to = to;
    return ray->visit(ray->context, &stretch);
}

/* A sleeve that closes round a hole has a portal between its last triangle and its first, so being
 * in one sleeve is not enough. */
QV_INLINE bool are_consecutive_in_sleeve(const qv_map *map, qv_id one, qv_id other) {
    bool are_consecutive = other + 1 - one <= 2; /* wraps round if `other` is lower still */
    return are_consecutive && qv_sleeve(map, one) == qv_sleeve(map, other);
}

/* Ends a stretch at the corner where a half-edge starts, or before it if the ray does. */
static ray_at_vertex come_to_corner(qv_ray *ray, qv_stretch stretch, qv_id edge) {
    qv_id corner = qv_from(ray->map, edge);
    ray->arrived = ray->bounded && qv_between(ray->origin, ray->toward, ray->map->point[corner]);

    bool goes_on = end_stretch(ray, stretch, ray->arrived ? OWN_END : crossing_at_corner(corner));
    return goes_on && !ray->arrived ? ray_in_corner(corner, edge) : RAY_ENDED;
}

/* ---- Across triangles ---- */

/* Of an exit that the ray has leapt to, a half-edge that starts at the last corner which the ray
 * touches there; QV_NONE if it crosses between the two. */
static qv_id corner_touched_at_exit(const qv_ray *ray, qv_id exit) {
    const qv_map *map = ray->map;
    bool touches_tail = side_of_ray(ray, qv_from(map, exit)) == 0;
    if (side_of_ray(ray, qv_to(map, exit)) != 0) return touches_tail ? exit : QV_NONE;

    bool ends_at_tail =
        touches_tail && ray_runs_from_to(ray, qv_head(map, exit), qv_tail(map, exit));
    return ends_at_tail ? exit : qv_next(exit);
}

/* Whether the ray reaches its end before it is through an exit. A piercing ray that ends exactly on
 * a wall goes through, to touch the other side. */
QV_INLINE bool ray_arrives_by(const qv_ray *ray, qv_id exit) {
    if (!ray->bounded) return false;

    double short_of = qv_orient(qv_tail(ray->map, exit), qv_head(ray->map, exit), ray->toward);
    if (short_of != 0) return short_of > 0;
    return !(ray->piercing && qv_is_wall(ray->map, exit));
}

/* Goes from edge to edge, starting with the way out of the stretch's triangle. */
static ray_at_vertex cross_triangles(qv_ray *ray, qv_stretch stretch, qv_id exit) {
    const qv_map *map = ray->map;
    for (;;) {
        ray->counts[QV_COUNTER_TRIANGLES]++;
        if (ray_arrives_by(ray, exit)) {
            ray->arrived = true;
            end_stretch(ray, stretch, OWN_END);
            return RAY_ENDED;
        }

        bool at_wall = qv_is_wall(map, exit);
        if (at_wall && (!ray->piercing || qv_is_frame_edge(map, exit))) {
            ray->stop = qv_exit_crossing(map, exit);
            end_stretch(ray, stretch, ray->stop);
            return RAY_ENDED;
        }

        if (qv_leads_to_hourglass(map, exit)) {
            exit = qv_ray_leap(ray, exit);
            stretch.last = qv_triangle_of(exit);

            qv_id touched = qv_ray_may_graze(ray) ? corner_touched_at_exit(ray, exit) : QV_NONE;
            if (touched != QV_NONE) return come_to_corner(ray, stretch, touched);
        }

        qv_id entry = qv_twin(map, exit);
        qv_id triangle = qv_triangle_of(entry);
        if (ray->visit && (at_wall || !are_consecutive_in_sleeve(map, stretch.last, triangle))) {
            qv_crossing crossing = qv_exit_crossing(map, exit);
            if (!end_stretch(ray, stretch, crossing)) return RAY_ENDED;
            stretch = begin_stretch(entry, crossing);
        }
        stretch.last = triangle;

        double side = side_of_ray(ray, qv_opposite(map, entry));
        if (side == 0) return come_to_corner(ray, stretch, qv_previous(entry));
        exit = side > 0 ? qv_next(entry) : qv_previous(entry);
    }
}

/* ---- On from a vertex ---- */

/* Whether the ray may go on in the triangle of a half-edge, whose corner at the vertex is given. */
static bool ray_may_use(const qv_ray *ray, ray_at_vertex at, qv_id edge, qv_id corner) {
    if (ray->piercing) return true;
    if (!qv_is_free(ray->map, edge)) return false;
    return at.in_all_corners || corner == at.corner || corner == at.other_corner;
}

/* Runs along a half-edge, on whichever sides of it the ray has reached. The two sides of a portal
 * are one, and the left stands for both. */
static ray_at_vertex run_along_edge(qv_ray *ray, ray_at_vertex at, qv_id edge, qv_crossing from) {
    const qv_map *map = ray->map;
    qv_id twin = qv_twin(map, edge);
    bool on_left = ray_may_use(ray, at, edge, qv_from(map, edge));
    bool right_matters = !on_left || qv_is_wall(map, edge);
    bool on_right = right_matters && ray_may_use(ray, at, twin, qv_to(map, twin));
    ray->counts[QV_COUNTER_TRIANGLES]++;

    ray_at_vertex left = RAY_ENDED;
    if (on_left) left = come_to_corner(ray, begin_stretch(edge, from), qv_next(edge));
    if (!on_right) return left;

    ray_at_vertex right = come_to_corner(ray, begin_stretch(twin, from), twin);
    if (!on_left || has_ray_ended(right)) return right;

    left.other_corner = right.corner;
    return left;
}

/* Finds what edge_toward_ray does, by binary search. Angles are measured from the fan's first
 * half-edge. A side test compares two only within half a turn, so halves are compared first. */
static qv_id search_fan_for_ray(const qv_ray *ray, qv_id vertex) {
    const qv_map *map = ray->map;
    const qv_id *fan = map->fan + map->fan_start[vertex];
    qv_point at = map->point[vertex], first = qv_head(map, fan[0]);
    double first_side = qv_orient(ray->origin, ray->toward, first);
    bool ray_in_second_half =
        first_side > 0 || (first_side == 0 && !ray_runs_from_to(ray, at, first));

    qv_id low = 0, high = map->fan_start[vertex + 1] - map->fan_start[vertex];
    while (high - low > 1) {
        qv_id middle = (low + high) / 2;
        qv_id head = qv_to(map, fan[middle]);
        bool in_second_half = qv_orient(at, first, map->point[head]) <= 0;
        bool is_past_ray =
            in_second_half == ray_in_second_half ? side_of_ray(ray, head) > 0 : in_second_half;
        if (is_past_ray)
            high = middle;
        else
            low = middle;
    }
    return fan[low];
}

/* The half-edge from the vertex that the ray runs along, or else the last that is right of it.
 * `edge` is any that leaves the vertex. */
static qv_id edge_toward_ray(const qv_ray *ray, qv_id vertex, qv_id edge) {
    const qv_map *map = ray->map;
    bool is_left = side_of_ray(ray, qv_to(map, edge)) > 0;
    for (int turns = 0; turns < MOST_TURNS_ROUND_VERTEX; turns++) {
        bool next_is_left = side_of_ray(ray, qv_opposite(map, edge)) > 0;
        if (!is_left && next_is_left) return edge;

        is_left = next_is_left;
        edge = qv_rotate(map, edge);
    }
    return search_fan_for_ray(ray, vertex);
}

/* Gives the visitor a stretch of no length in every corner. Returns whether the ray goes on. */
static bool touch_all_corners(const qv_ray *ray, qv_id vertex) {
    const qv_map *map = ray->map;
    bool goes_on = true;
    for (qv_id i = map->fan_start[vertex]; i < map->fan_start[vertex + 1]; i++) {
        qv_id edge = map->fan[i];
        if (!qv_is_wall(map, edge)) continue;

        qv_crossing here = crossing_at_corner(qv_from(map, edge));
        if (!end_stretch(ray, begin_stretch(edge, here), here)) goes_on = false;
    }
    return goes_on;
}

/* Each triangle round a vertex is found from the one before, so their cache misses would come one
 * after another. Fetching all that lie near overlaps them. */
static void fetch_round_vertex(const qv_map *map, qv_id edge) {
    const qv_id reach = EDGES_FETCHED_ROUND_VERTEX;
    if (edge < reach || edge + reach >= qv_first_edge(map->triangle_count)) return;

    for (qv_id near = edge - reach; near <= edge + reach; near += QV_EDGES_IN_CACHE_LINE)
        QV_PREFETCH(&map->edge[near]);
}

/* Leaps on from a corner, along the sleeve of the triangle of a half-edge that the ray may use
 * there. Returns false if that does not take it any further. */
static bool leap_from_corner(qv_ray *ray, ray_at_vertex *at, qv_id edge) {
    const qv_map *map = ray->map;
    if (!qv_is_free(map, edge)) return false;
    qv_id start = qv_ray_leap_start(ray, at->corner, qv_triangle_of(edge));
    if (start == QV_NONE) return false;

    qv_id exit = qv_ray_leap(ray, start);
    if (exit == start) return false;
    qv_id touched = corner_touched_at_exit(ray, exit);
    if (touched != QV_NONE && qv_from(map, touched) == at->corner) return false;

    qv_stretch stretch = begin_stretch(qv_twin(map, start), crossing_at_corner(at->corner));
    stretch.last = qv_triangle_of(exit);
    *at = touched == QV_NONE ? cross_triangles(ray, stretch, exit)
                             : come_to_corner(ray, stretch, touched);
    return true;
}

/* Goes from vertex to vertex until the ray ends. */
static void follow_ray(qv_ray *ray, ray_at_vertex at) {
    const qv_map *map = ray->map;
    while (!has_ray_ended(at) && !qv_on_frame(map, at.corner)) {
        qv_id vertex = qv_vertex(map, at.corner);
        qv_crossing here = crossing_at_corner(at.corner);
        ray->stop = here;
        if (ray->piercing && !touch_all_corners(ray, vertex)) return;

        ray->arrived = ray->bounded && qv_same(map->point[vertex], ray->toward);
        if (ray->arrived) return;

        fetch_round_vertex(map, at.edge);
        qv_id edge = edge_toward_ray(ray, vertex, at.edge);
        bool runs_along_edge = side_of_ray(ray, qv_to(map, edge)) == 0;
        ray->corners_met++;
        if (qv_ray_may_graze(ray) &&
            (leap_from_corner(ray, &at, edge) ||
             (runs_along_edge && leap_from_corner(ray, &at, qv_twin(map, edge)))))
            continue;

        if (runs_along_edge)
            at = run_along_edge(ray, at, edge, here);
        else if (ray_may_use(ray, at, edge, qv_from(map, edge)))
            at = cross_triangles(ray, begin_stretch(edge, here), qv_next(edge));
        else
            return;
    }
}

/* ---- The ways to start. Each goes as far as the first vertex ---- */

static ray_at_vertex start_across_edge(qv_ray *ray, qv_id entry, qv_crossing from) {
    if (!ray->piercing && !qv_is_free(ray->map, entry)) return RAY_ENDED;

    qv_stretch stretch = begin_stretch(entry, from);
    double side = side_of_ray(ray, qv_opposite(ray->map, entry));
    if (side == 0) return come_to_corner(ray, stretch, qv_previous(entry));
    return cross_triangles(ray, stretch, side > 0 ? qv_next(entry) : qv_previous(entry));
}

static ray_at_vertex start_in_triangle(qv_ray *ray, qv_id triangle) {
    if (!ray->piercing && triangle >= ray->map->free_count) return RAY_ENDED;

    double side[3];
    for (qv_id i = 0; i < 3; i++)
        side[i] = side_of_ray(ray, qv_from(ray->map, qv_edge_of(triangle, i)));

    /* The way out starts on the ray or right of it, and ends left of it. */
    qv_id index = 2;
    if (side[0] <= 0 && side[1] > 0)
        index = 0;
    else if (side[1] <= 0 && side[2] > 0)
        index = 1;

    qv_id exit = qv_edge_of(triangle, index);
    qv_stretch stretch = begin_stretch(exit, OWN_END);
    if (side[index] == 0) return come_to_corner(ray, stretch, exit);
    return cross_triangles(ray, stretch, exit);
}

static ray_at_vertex start_on_edge(qv_ray *ray, qv_id edge) {
    const qv_map *map = ray->map;
    double side = side_of_ray(ray, qv_from(map, edge));
    if (side != 0) return start_across_edge(ray, side > 0 ? edge : qv_twin(map, edge), OWN_END);

    bool runs_with_edge = ray_runs_from_to(ray, qv_tail(map, edge), qv_head(map, edge));
    ray_at_vertex on_both_sides = {
        .corner = QV_NONE, .other_corner = QV_NONE, .in_all_corners = true, .edge = QV_NONE};
    return run_along_edge(ray, on_both_sides, runs_with_edge ? edge : qv_twin(map, edge), OWN_END);
}

static ray_at_vertex start_on_vertex(const qv_ray *ray, qv_id edge) {
    ray_at_vertex at = ray_in_corner(qv_from(ray->map, edge), edge);
    at.in_all_corners = true;
    return at;
}

static bool ray_enters_frame_by(const qv_ray *ray, qv_id edge) {
    const qv_map *map = ray->map;
    if (side_of_ray(ray, qv_from(map, edge)) < 0) return false;
    if (side_of_ray(ray, qv_to(map, edge)) >= 0) return false;

    qv_point left = qv_tail(map, edge), right = qv_head(map, edge);
    if (qv_orient(left, right, ray->origin) > 0) return false;
    return !ray->bounded || qv_orient(left, right, ray->toward) > 0;
}

static ray_at_vertex start_beyond_frame(qv_ray *ray) {
    if (!ray->piercing) return RAY_ENDED;

    for (int i = 0; i < QV_FRAME_VERTICES; i++) {
        qv_id edge = ray->map->frame_edge[i];
        if (ray_enters_frame_by(ray, edge)) return start_across_edge(ray, edge, OWN_END);
    }
    return RAY_ENDED;
}

void qv_ray_cast(qv_ray *ray, qv_location start) {
    ray->arrived = false;
    ray->stop = OWN_END;

    switch (start.kind) {
    case QV_IN_TRIANGLE:
        follow_ray(ray, start_in_triangle(ray, qv_triangle_of(start.edge)));
        break;
    case QV_ON_EDGE:
        follow_ray(ray, start_on_edge(ray, start.edge));
        break;
    case QV_ON_VERTEX:
        follow_ray(ray, start_on_vertex(ray, start.edge));
        break;
    case QV_BEYOND_FRAME:
        follow_ray(ray, start_beyond_frame(ray));
        break;
    }
}

void qv_ray_cast_from_corner(qv_ray *ray, qv_id corner) {
    follow_ray(ray, ray_in_corner(corner, ray->map->leaving[corner]));
}

void qv_ray_cast_through(qv_ray *ray, qv_id exit) {
    const qv_map *map = ray->map;
    ray->stop = OWN_END;
    follow_ray(ray, start_across_edge(ray, qv_twin(map, exit), qv_exit_crossing(map, exit)));
}

bool qv_sees(const qv_map *map, qv_location location, qv_point from, qv_point to,
             uint64_t *counts) {
    if (qv_same(from, to)) return qv_location_is_free(map, location);

    qv_ray ray = {.map = map, .counts = counts, .origin = from, .toward = to, .bounded = true};
    qv_ray_cast(&ray, location);
    return ray.arrived;
}
