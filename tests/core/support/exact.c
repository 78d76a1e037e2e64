#include "exact.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int sign(int64_t value) {
    return (value > 0) - (value < 0);
}

vector as_vector(qv_point p) {
    if (fabs(p.x) > 256 || fabs(p.y) > 256 || p.x != floor(p.x) || p.y != floor(p.y)) abort();
    return (vector){(int64_t)p.x, (int64_t)p.y};
}

static void add_vertex(exact_map *map, vector p) {
    vector *at = map->vertex, *end = at + map->vertex_count;
    while (at < end && (at->x < p.x || (at->x == p.x && at->y < p.y))) at++;
    if (at < end && at->x == p.x && at->y == p.y) return;
    if (map->vertex_count++ == EXACT_MAX) abort();
    memmove(at + 1, at, (size_t)(end - at) * sizeof *at);
    *at = p;
}

void exact_map_read(exact_map *map, const drawing *d) {
    size_t count;
    drawn_edge *edges = drawing_edges(d, &count);
    if (count > EXACT_MAX) abort();
    map->edge_count = (int)count;
    map->vertex_count = 0;
    for (size_t i = 0; i < count; i++) {
        map->edge[i] = (exact_edge){as_vector(edges[i].a), as_vector(edges[i].b), edges[i].thin};
        add_vertex(map, map->edge[i].a);
        add_vertex(map, map->edge[i].b);
    }
    free(edges);
}

static bool points_down(vector v) {
    return v.y < 0 || (v.y == 0 && v.x < 0);
}

int compare_directions(vector u, vector v) {
    return points_down(u) != points_down(v) ? points_down(u) - points_down(v) : sign(cross(v, u));
}

bool on_segment(vector a, vector b, fraction p) {
    vector from_a = heading(a, p), from_b = heading(b, p);
    return cross(minus(b, a), from_a) == 0 && sign(from_a.x) * sign(from_b.x) <= 0 &&
           sign(from_a.y) * sign(from_b.y) <= 0;
}

/* Which side of the line through `a` along `along` the stance is on. It is never on the line. */
static int side_of_line(vector a, vector along, fraction p, stance how) {
    int side = sign(cross(along, heading(a, p)));
    if (!side) side = sign(cross(along, how.toward));
    return side ? side : how.side * sign(dot(along, how.toward));
}

bool stance_is_free(const exact_map *map, fraction p, stance how) {
    const vector east = {1, 0};
    bool inside = false;
    for (const exact_edge *e = map->edge; e < map->edge + map->edge_count; e++) {
        if (e->thin) continue;
        int above = side_of_line(e->a, east, p, how);
        inside ^= above != side_of_line(e->b, east, p, how) &&
                  above == side_of_line(e->a, minus(e->b, e->a), p, how);
    }
    return inside;
}

bool exact_contains(const exact_map *map, fraction p) {
    for (const exact_edge *e = map->edge; e < map->edge + map->edge_count; e++)
        if (!e->thin && on_segment(e->a, e->b, p)) return true;
    return stance_is_free(map, p, (stance){{1, 0}, 1});
}

enum {
    SPOKES_MAX = 62
};

/* The directions in which edges leave a point. */
static int list_spokes(const exact_map *map, fraction p, vector spoke[SPOKES_MAX + 2]) {
    int count = 0;
    for (const exact_edge *e = map->edge; e < map->edge + map->edge_count; e++) {
        if (!on_segment(e->a, e->b, p)) continue;
        vector from_a = heading(e->a, p), from_b = heading(e->b, p);
        if (from_a.x || from_a.y) spoke[count++] = minus(e->a, e->b);
        if (from_b.x || from_b.y) spoke[count++] = minus(e->b, e->a);
        if (count > SPOKES_MAX) abort();
    }
    return count;
}

/* A wedge is numbered by the spokes that come before it. */
wedges wedge_of(const exact_map *map, fraction p, stance how) {
    vector spoke[SPOKES_MAX + 2];
    int count = list_spokes(map, p, spoke), before = 0;
    for (int i = 0; i < count; i++) {
        int order = compare_directions(spoke[i], how.toward);
        before += order < 0 || (order == 0 && how.side > 0);
    }
    return (wedges)1 << (before == count ? 0 : before);
}

int free_stances(const exact_map *map, vector p, stance found[EXACT_MAX]) {
    vector spoke[SPOKES_MAX + 2];
    int spokes = list_spokes(map, as_fraction(p), spoke), count = 0;
    if (!spokes) spoke[spokes++] = (vector){1, 0};
    wedges listed = 0;
    for (int i = 0; i < spokes; i++) {
        stance how = {spoke[i], 1};
        wedges own = wedge_of(map, as_fraction(p), how);
        if (!(listed & own) && stance_is_free(map, as_fraction(p), how)) found[count++] = how;
        listed |= own;
    }
    return count;
}

wedges free_wedges(const exact_map *map, vector p) {
    stance found[EXACT_MAX];
    wedges all = 0;
    for (int i = free_stances(map, p, found); i--;) all |= wedge_of(map, as_fraction(p), found[i]);
    return all;
}

static bool crosses_an_edge(const exact_map *map, vector from, fraction to) {
    vector ahead = heading(from, to);
    for (const exact_edge *e = map->edge; e < map->edge + map->edge_count; e++) {
        if (sign(cross(ahead, minus(e->a, from))) * sign(cross(ahead, minus(e->b, from))) >= 0)
            continue;
        vector along = minus(e->b, e->a);
        if (sign(cross(along, minus(from, e->a))) * sign(cross(along, heading(e->a, to))) < 0)
            return true;
    }
    return false;
}

typedef struct lanes {
    bool left, right;
} lanes;

static lanes depart(const exact_map *map, vector from, wedges start, vector ahead) {
    return (lanes){start & wedge_of(map, as_fraction(from), (stance){ahead, 1}),
                   start & wedge_of(map, as_fraction(from), (stance){ahead, -1})};
}

static wedges arrive(const exact_map *map, fraction at, lanes open, vector ahead) {
    vector back = {-ahead.x, -ahead.y};
    return (open.left ? wedge_of(map, at, (stance){back, -1}) : 0) |
           (open.right ? wedge_of(map, at, (stance){back, 1}) : 0);
}

wedges travel(const exact_map *map, vector from, wedges start, fraction to, const exact_map *seen) {
    vector ahead = heading(from, to);
    if (!ahead.x && !ahead.y) {
        stance found[EXACT_MAX];
        wedges reached = 0;
        for (int i = free_stances(map, from, found); i--;)
            if (start & wedge_of(map, to, found[i])) reached |= wedge_of(seen, to, found[i]);
        return reached;
    }
    if (crosses_an_edge(map, from, to)) return 0;
    lanes open = depart(map, from, start, ahead);
    bool ascending = ahead.x > 0 || (ahead.x == 0 && ahead.y > 0);
    for (int i = 0; i < map->vertex_count && (open.left || open.right); i++) {
        vector v = map->vertex[ascending ? i : map->vertex_count - 1 - i], rest = heading(v, to);
        if (cross(ahead, minus(v, from)) == 0 && dot(ahead, minus(v, from)) > 0 &&
            sign(rest.x) == sign(ahead.x) && sign(rest.y) == sign(ahead.y))
            open = depart(map, v, arrive(map, as_fraction(v), open, ahead), ahead);
    }
    return arrive(seen, to, open, ahead);
}
