#include "solver.h"

#include <math.h>
#include <stdlib.h>

/* The denominator for points on a circle, which are irrational. */
static const int64_t FINE = (int64_t)1 << 40;

typedef struct bend {
    vector at;
    wedges wedge;
    double length;
} bend;

struct solver {
    exact_map walk, sight;
    bend bend[4 * EXACT_MAX]; /* those that a walk reaches, nearest first */
    int bend_count;
};

static double span(vector from, fraction to) {
    return distance(rounded(as_fraction(from)), rounded(to));
}

static void find_lengths(solver *brute, int count) {
    for (brute->bend_count = 0; brute->bend_count < count; brute->bend_count++) {
        bend *next = &brute->bend[brute->bend_count], *end = brute->bend + count;
        for (bend *other = next + 1; other < end; other++) {
            if (other->length >= next->length) continue;
            bend nearer = *other;
            *other = *next;
            *next = nearer;
        }
        if (next->length == INFINITY) return;
        for (bend *other = next + 1; other < end; other++) {
            fraction to = as_fraction(other->at);
            double length = next->length + span(next->at, to);
            if (length < other->length &&
                travel(&brute->walk, next->at, next->wedge, to, &brute->walk) & other->wedge)
                other->length = length;
        }
    }
}

solver *solver_create(const drawing *walk, const drawing *sight, qv_point source) {
    solver *brute = allocate(1, sizeof *brute);
    const exact_map *map = &brute->walk;
    exact_map_read(&brute->walk, walk);
    exact_map_read(&brute->sight, sight);
    int count = 0;
    brute->bend[count++] = (bend){as_vector(source), free_wedges(map, as_vector(source)), 0};
    for (const vector *v = map->vertex; v < map->vertex + map->vertex_count; v++) {
        stance found[EXACT_MAX];
        for (int i = free_stances(map, *v, found); i--;)
            brute->bend[count++] = (bend){*v, wedge_of(map, as_fraction(*v), found[i]), INFINITY};
    }
    find_lengths(brute, count);
    return brute;
}

void solver_destroy(solver *brute) {
    free(brute);
}

bool solver_contains(const solver *brute, qv_point p) {
    return exact_contains(&brute->walk, as_fraction(as_vector(p)));
}

bool solver_visible(const solver *brute, qv_point from, qv_point to) {
    const exact_map *map = &brute->walk;
    vector eye = as_vector(from);
    return travel(map, eye, free_wedges(map, eye), as_fraction(as_vector(to)), map) != 0;
}

/* ---- Ends of walks --------------------------------------------------------------------------- */

typedef struct search {
    const solver *brute;
    bool by_sight; /* an end counts only if the target is in sight and in range */
    vector target;
    wedges target_wedges;
    double range, best;
    bool met_free_space;
} search;

/* Tries an end from one bend, or with NULL from all. */
static void try_end(search *s, fraction end, const bend *only) {
    const solver *brute = s->brute;
    if (only && only->length + span(only->at, end) >= s->best) return;
    wedges wanted = ~(wedges)0;
    if (s->by_sight) {
        if (span(s->target, end) > s->range) return;
        wanted = travel(&brute->sight, s->target, s->target_wedges, end, &brute->sight);
        if (!wanted) return;
    } else {
        if (!exact_contains(&brute->walk, end)) return;
        s->met_free_space = true;
    }
    const bend *last = only ? only + 1 : brute->bend + brute->bend_count;
    for (const bend *b = only ? only : brute->bend; b < last && b->length < s->best; b++) {
        double length = b->length + span(b->at, end);
        if (length < s->best && travel(&brute->walk, b->at, b->wedge, end, &brute->sight) & wanted)
            s->best = length;
    }
}

/* from + along * part / whole */
static fraction point_along(vector from, vector along, int64_t part, int64_t whole) {
    if (whole < 0) part = -part, whole = -whole;
    return (fraction){from.x * whole + along.x * part, from.y * whole + along.y * part, whole};
}

/* A walk meets a line at a right angle, or where a wall does. The line starts at `from`, and if it
 * is `bounded` it ends one `along` further. */
static void try_line(search *s, vector from, vector along, bool bounded) {
    const solver *brute = s->brute;
    for (const exact_edge *e = brute->walk.edge; e < brute->walk.edge + brute->walk.edge_count;
         e++) {
        vector side = minus(e->b, e->a);
        int64_t part = cross(minus(e->a, from), side), whole = cross(along, side);
        if (!whole || part * whole < 0 || (bounded && llabs(part) > llabs(whole))) continue;
        fraction meeting = point_along(from, along, part, whole);
        if (on_segment(e->a, e->b, meeting)) try_end(s, meeting, NULL);
    }
    for (const bend *b = brute->bend; b < brute->bend + brute->bend_count; b++) {
        int64_t part = dot(minus(b->at, from), along), whole = dot(along, along);
        if (part > 0 && (!bounded || part < whole))
            try_end(s, point_along(from, along, part, whole), b);
    }
}

/* Where the line from + t * along is within the range of the origin: between t[0] and t[1]. */
static bool within_circle(qv_point from, qv_point along, double range, double t[2]) {
    double whole = along.x * along.x + along.y * along.y;
    double middle = -(from.x * along.x + from.y * along.y) / whole;
    double across = from.x * along.y - from.y * along.x;
    double spare = range * range * whole - across * across;
    if (!(spare > 0)) return false;
    t[0] = middle - sqrt(spare) / whole;
    t[1] = middle + sqrt(spare) / whole;
    return true;
}

/* Tries a point just inside each crossing of the range's circle, for t between 0 and `most`. */
static void try_circle(search *s, vector from, vector along, double most) {
    double t[2];
    if (!within_circle(rounded(as_fraction(minus(from, s->target))), rounded(as_fraction(along)),
                       s->range, t))
        return;
    for (int i = 0; i < 2; i++)
        if (t[i] > 0 && t[i] < most)
            try_end(s, point_along(from, along, llround(t[i] * (double)FINE) + 1 - 2 * i, FINE),
                    NULL);
}

static verdict conclude(const search *s) {
    if (!s->met_free_space) return (verdict){QV_OUTSIDE, NAN};
    return (verdict){s->best < INFINITY ? QV_OK : QV_UNREACHABLE, s->best};
}

verdict solver_path(const solver *brute, qv_point target) {
    return solver_reach(brute, target, target);
}

verdict solver_reach(const solver *brute, qv_point a, qv_point b) {
    search s = {.brute = brute, .best = INFINITY};
    try_end(&s, as_fraction(as_vector(a)), NULL);
    try_end(&s, as_fraction(as_vector(b)), NULL);
    try_line(&s, as_vector(a), minus(as_vector(b), as_vector(a)), true);
    return conclude(&s);
}

static void try_line_of_sight(search *s, vector through) {
    vector along = minus(through, s->target);
    if (!along.x && !along.y) return;
    if (s->range < 256) try_circle(s, s->target, along, INFINITY);
    if (travel(&s->brute->sight, s->target, s->target_wedges, as_fraction(through),
               &s->brute->sight))
        try_line(s, s->target, along, false);
}

/* What the target sees is bounded by walls, by lines from it through vertices, and by the circle.
 */
verdict solver_see(const solver *brute, qv_point target, double range) {
    search s = {brute, true, as_vector(target), 0, range, INFINITY, false};
    s.target_wedges = free_wedges(&brute->sight, s.target);
    s.met_free_space = s.target_wedges != 0;
    if (!s.met_free_space) return conclude(&s);
    /* A source on a wall of the sight map stands on all its sides, walkable or not. */
    fraction source = as_fraction(brute->bend[0].at);
    if (brute->bend[0].wedge && span(s.target, source) <= range &&
        travel(&brute->sight, s.target, s.target_wedges, source, &brute->sight))
        return (verdict){QV_OK, 0};
    try_end(&s, as_fraction(s.target), NULL);
    for (const bend *b = brute->bend; b < brute->bend + brute->bend_count; b++) {
        try_end(&s, as_fraction(b->at), b);
        if (range < 256) try_circle(&s, s.target, minus(b->at, s.target), 1);
    }
    for (int i = 0; i < brute->sight.vertex_count; i++)
        try_line_of_sight(&s, brute->sight.vertex[i]);
    for (const exact_edge *e = brute->walk.edge; e < brute->walk.edge + brute->walk.edge_count; e++)
        if (range < 256) try_circle(&s, e->a, minus(e->b, e->a), 1);
    return conclude(&s);
}

/* ---- Views ----------------------------------------------------------------------------------- */

static int by_direction(const void *u, const void *v) {
    return compare_directions(*(const vector *)u, *(const vector *)v);
}

static double sector_area(qv_point u, qv_point v, double range) {
    return range * range * atan2(u.x * v.y - u.y * v.x, u.x * v.x + u.y * v.y) / 2;
}

/* The part of the triangle from the origin to u and v that is within the range. */
static double clipped_area(qv_point u, qv_point v, double range) {
    const qv_point origin = {0, 0}, along = {v.x - u.x, v.y - u.y};
    double t[2];
    if (range == INFINITY) return cross_at(origin, u, v) / 2;
    if (!within_circle(u, along, range, t) || t[0] >= 1 || t[1] <= 0)
        return sector_area(u, v, range);
    qv_point in = {u.x + fmax(t[0], 0) * along.x, u.y + fmax(t[0], 0) * along.y};
    qv_point out = {u.x + fmin(t[1], 1) * along.x, u.y + fmin(t[1], 1) * along.y};
    return sector_area(u, in, range) + cross_at(origin, in, out) / 2 + sector_area(out, v, range);
}

/* From the eye to where a ray meets an edge's line. */
static qv_point offset_to(const exact_edge *e, vector eye, vector ray) {
    vector side = minus(e->b, e->a);
    return rounded(
        point_along((vector){0, 0}, ray, cross(minus(e->a, eye), side), cross(ray, side)));
}

/* Between two neighbouring directions to vertices, the eye sees one edge. */
static double slice_area(const exact_map *map, vector eye, vector u, vector v, double range) {
    vector middle = {u.x + v.x, u.y + v.y};
    if (!cross(u, v) || !stance_is_free(map, as_fraction(eye), (stance){middle, 1})) return 0;
    double nearest = INFINITY, area = NAN;
    for (const exact_edge *e = map->edge; e < map->edge + map->edge_count; e++) {
        vector a = minus(e->a, eye), b = minus(e->b, eye);
        if (cross(a, middle) * cross(a, b) <= 0 || cross(middle, b) * cross(a, b) <= 0) continue;
        double gap = distance((qv_point){0, 0}, offset_to(e, eye, middle));
        if (gap >= nearest) continue;
        nearest = gap;
        area = clipped_area(offset_to(e, eye, u), offset_to(e, eye, v), range);
    }
    return area;
}

double solver_view_area(const solver *brute, qv_point eye, double range) {
    const exact_map *map = &brute->walk;
    vector ray[EXACT_MAX + 4] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}}, at = as_vector(eye);
    size_t count = 4;
    for (int i = 0; i < map->vertex_count; i++) {
        ray[count] = minus(map->vertex[i], at);
        count += ray[count].x || ray[count].y;
    }
    qsort(ray, count, sizeof *ray, by_direction);
    double area = 0;
    for (size_t i = 0; i < count; i++)
        area += slice_area(map, at, ray[i], ray[(i + 1) % count], range);
    return area;
}

/* ---- Walks ----------------------------------------------------------------------------------- */

static bool parts_clearly(qv_point a, qv_point b, qv_point p, qv_point q) {
    double one = cross_at(a, b, p), other = cross_at(a, b, q);
    return one * other < 0 && fmin(fabs(one), fabs(other)) > 1e-9 * distance(a, b);
}

static bool roughly_clear(const exact_map *map, qv_point from, qv_point to) {
    for (const exact_edge *e = map->edge; e < map->edge + map->edge_count; e++) {
        qv_point a = rounded(as_fraction(e->a)), b = rounded(as_fraction(e->b));
        if (parts_clearly(a, b, from, to) && parts_clearly(from, to, a, b)) return false;
    }
    return true;
}

bool solver_can_walk(const solver *brute, const qv_point *points, size_t count) {
    const exact_map *map = &brute->walk;
    wedges held = free_wedges(map, as_vector(points[0]));
    for (size_t i = 1; i < count && held; i++) {
        qv_point to = points[i];
        if (to.x != floor(to.x) || to.y != floor(to.y))
            return i + 1 == count && roughly_clear(map, points[i - 1], to);
        held = travel(map, as_vector(points[i - 1]), held, as_fraction(as_vector(to)), map);
    }
    return held != 0;
}
