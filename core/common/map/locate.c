#include "common/map/locate.h"

#include "common/map/hourglass.h"

/* Triangles are ranked so that each comes after all those below it. Separator k is the chain of
 * edges between the ranks under k and the rest. An edge belongs to a run of separators, and is
 * stored only in the one that a binary search over the ranks meets first. */
typedef struct link {
    qv_id west; /* its corner there */
    qv_id edge; /* the half-edge that runs east or, on top of the frame, the only one */
} link;

struct qv_locator {
    link *links;
    qv_id *first_link; /* by separator */
    qv_id *ranked;     /* the triangle of each rank; 0 is below the frame */
    qv_id *rank;       /* by triangle */
    qv_id *cell;       /* the triangle at its centre */
    qv_id columns, rows;
    double per_unit_x, per_unit_y;
};

enum {
    STEPS = 24,
    SAMPLE = 16 /* portals over which their spacing is taken */
};

/* The separator in (below, above] with the most trailing zeros. */
static qv_id separator(qv_id below, qv_id above) {
    qv_id differ = below ^ above;
    for (unsigned shift = 1; shift < 32; shift *= 2) differ |= differ >> shift;
    return above & ~(differ >> 1);
}

/* Whether the half-edge is a lower side of its triangle. */
static bool runs_east(const qv_map *map, qv_id edge) {
    return qv_precedes(qv_tail(map, edge), qv_head(map, edge));
}

/* The ranks on the two sides of a link's half-edge. */
static void ranks_at(const qv_map *map, qv_id edge, bool east, qv_id *below, qv_id *above) {
    const qv_id *rank = map->locator->rank;
    bool on_frame = map->edge[edge].across == QV_NONE;
    *below = !east ? rank[edge / 4] : on_frame ? 0 : rank[qv_twin(map, edge) / 4];
    *above = east ? rank[edge / 4] : map->triangle_count + 1;
}

static qv_id search(const qv_map *map, qv_point p) {
    const qv_locator *locator = map->locator;
    qv_id low = 0, high = map->triangle_count + 1;
    while (low < high) {
        qv_id k = separator(low, high), below, above;
        const link *at = locator->links + locator->first_link[k];
        for (qv_id count = locator->first_link[k + 1] - locator->first_link[k]; count > 1;) {
            qv_id half = count / 2;
            if (!qv_precedes(p, map->point[at[half].west])) at += half;
            count -= half;
        }
        bool east = qv_from(map, at->edge) == at->west;
        qv_point other = east ? qv_head(map, at->edge) : qv_tail(map, at->edge);
        ranks_at(map, at->edge, east, &below, &above);
        if (qv_orient(map->point[at->west], other, p) >= 0)
            low = above;
        else
            high = below;
    }
    return locator->ranked[low];
}

static double distance_past(const qv_map *map, qv_id triangle, qv_point p) {
    qv_point left = qv_tail(map, 4 * triangle), portal = qv_sub(qv_head(map, 4 * triangle), left);
    return qv_cross(portal, qv_sub(p, left)) / qv_norm(portal);
}

/* In a sleeve of some length, guesses from the spacing of the portals how many triangles away p is.
 */
static qv_id leap(const qv_map *map, qv_id triangle, qv_point p, qv_id shortest) {
    const qv_id *start = &map->sleeve_start[qv_sleeve(map, triangle)];
    if (start[1] - start[0] <= shortest) return triangle;
    qv_id from =
        triangle + SAMPLE < start[1] ? triangle + (triangle == start[0]) : triangle - SAMPLE;
    double past = distance_past(map, from, p),
           spacing = past - distance_past(map, from + SAMPLE, p);
    if (!(spacing > 0)) return triangle;
    return (qv_id)qv_max(start[0], qv_min(start[1] - 1, from + SAMPLE * past / spacing));
}

/* Gives up, with QV_BEYOND_FRAME, after `steps` triangles. */
static qv_location walk(const qv_map *map, qv_id triangle, qv_point p, int steps) {
    qv_id base = 4 * triangle;
    for (int step = 0; step < steps; step++) {
        qv_point a = qv_tail(map, base), b = qv_tail(map, base + 1), c = qv_tail(map, base + 2);
        double ab = qv_orient(a, b, p), bc = qv_orient(b, c, p), ca = qv_orient(c, a, p);
        double least = qv_min(ab, qv_min(bc, ca));
        if (least > 0) return (qv_location){QV_IN_TRIANGLE, base};
        qv_id edge = base + (ab == least ? 0 : bc == least ? 1 : 2);
        if (least == 0) {
            for (qv_id i = 0; i < 3; i++)
                if (qv_same(p, qv_tail(map, base + i)))
                    return (qv_location){QV_ON_VERTEX, base + i};
            return (qv_location){QV_ON_EDGE, edge};
        }
        base = qv_twin(map, edge) & ~3u;
        if (step % 4 == 1 && step < 12) base = 4 * leap(map, base / 4, p, 4 * SAMPLE);
    }
    return (qv_location){QV_BEYOND_FRAME, QV_NONE};
}

qv_location qv_locate(const qv_map *map, qv_point p, uint64_t *counts) {
    const qv_locator *locator = map->locator;
    if (p.x >= map->low.x && p.x <= map->high.x && p.y >= map->low.y && p.y <= map->high.y) {
        qv_id column = (qv_id)((p.x - map->low.x) * locator->per_unit_x);
        qv_id row = (qv_id)((p.y - map->low.y) * locator->per_unit_y);
        qv_id near = locator->cell[(size_t)row * locator->columns + column];
        qv_location place = walk(map, leap(map, near, p, QV_LONG_SLEEVE), p, STEPS);
        if (place.kind != QV_BEYOND_FRAME) return place;
    } else {
        qv_point low = map->point[map->vertex_count - 4], high = map->point[map->vertex_count - 2];
        if (!(p.x > low.x && p.x < high.x && p.y > low.y && p.y < high.y))
            return (qv_location){QV_BEYOND_FRAME, QV_NONE};
    }
    counts[QV_COUNTER_LOCATE_SEARCHES]++;
    return walk(map, search(map, p), p, 1);
}

/* Depth first, so that a stack of thin triangles gets consecutive ranks. `east` has a bit for each
 * half-edge of a triangle that runs east. */
static bool rank_triangles(qv_build *build, const qv_map *map, uint8_t *east) {
    uint8_t *waiting;
    qv_id *ready, count = 0, next = 1;
    QV_NEW_ZERO(&build->scratch, waiting, map->triangle_count);
    QV_NEW(&build->scratch, ready, map->triangle_count);
    if (build->scratch.failed) return false;
    for (qv_id t = 0; t < map->triangle_count; t++) {
        for (qv_id i = 0; i < 3; i++) {
            bool is_lower = runs_east(map, 4 * t + i);
            east[t] |= (uint8_t)(is_lower << i);
            if (is_lower && map->edge[4 * t + i].across != QV_NONE) waiting[t]++;
        }
        if (!waiting[t]) ready[count++] = t;
    }
    while (count) {
        qv_id t = ready[--count];
        map->locator->ranked[next] = t;
        map->locator->rank[t] = next++;
        for (qv_id edge = 4 * t; edge < 4 * t + 3; edge++)
            if (map->edge[edge].across != QV_NONE && !(east[t] >> edge % 4 & 1) &&
                !--waiting[qv_twin(map, edge) / 4])
                ready[count++] = qv_twin(map, edge) / 4;
    }
    qv_pool_free(&build->scratch, waiting);
    qv_pool_free(&build->scratch, ready);
    return true;
}

/* A link on its way to its separator. */
typedef struct loose_link {
    link link;
    qv_id separator;
} loose_link;

static bool is_link(const qv_map *map, const uint8_t *east, qv_id edge) {
    return edge % 4 != 3 && (east[edge / 4] >> edge % 4 & 1 || map->edge[edge].across == QV_NONE);
}

static qv_id west_corner(const qv_map *map, const uint8_t *east, qv_id edge) {
    return east[edge / 4] >> edge % 4 & 1 ? qv_from(map, edge) : qv_to(map, edge);
}

/* Two counting sorts: by the west vertex's place in `by_x`, and then by separator. */
static bool build_chains(qv_build *build, qv_map *map, const qv_id *by_x) {
    qv_locator *locator = map->locator;
    qv_id *start, edges = 4 * map->triangle_count;
    uint8_t *east;
    loose_link *loose;
    size_t link_count = (3 * (size_t)map->triangle_count + QV_FRAME_VERTICES) / 2;
    QV_NEW_ZERO(&build->scratch, east, map->triangle_count);
    QV_NEW_ZERO(&build->scratch, start, map->vertex_count);
    QV_NEW(&build->scratch, loose, link_count);
    QV_NEW(&map->pool, locator->rank, map->triangle_count);
    QV_NEW(&map->pool, locator->ranked, map->triangle_count + 1);
    QV_NEW_ZERO(&map->pool, locator->first_link, map->triangle_count + 4);
    QV_NEW(&map->pool, locator->links, link_count);
    if (build->scratch.failed || map->pool.failed || !rank_triangles(build, map, east))
        return false;
    for (qv_id edge = 0; edge < edges; edge++)
        if (is_link(map, east, edge)) start[qv_vertex(map, west_corner(map, east, edge))]++;
    for (qv_id i = 0, used = 0; i < map->vertex_count; i++) {
        qv_id count = start[by_x[i]];
        start[by_x[i]] = used;
        used += count;
    }
    for (qv_id edge = 0; edge < edges; edge++) {
        if (!is_link(map, east, edge)) continue;
        qv_id west = west_corner(map, east, edge), below, above;
        ranks_at(map, edge, west == qv_from(map, edge), &below, &above);
        loose[start[qv_vertex(map, west)]++] = (loose_link){{west, edge}, separator(below, above)};
        locator->first_link[separator(below, above) + 2]++;
    }
    for (qv_id k = 1; k < map->triangle_count + 4; k++)
        locator->first_link[k] += locator->first_link[k - 1];
    for (size_t i = 0; i < link_count; i++)
        locator->links[locator->first_link[loose[i].separator + 1]++] = loose[i].link;
    return true;
}

static bool build_grid(qv_map *map) {
    qv_locator *locator = map->locator;
    qv_point size = qv_sub(map->high, map->low);
    double cells = 16 + qv_min(2.0 * map->free_count, 65536.0 + 0.25 * map->free_count);
    double columns = floor(qv_min(cells, qv_max(1, sqrt(cells * size.x / size.y))));
    locator->columns = (qv_id)columns;
    locator->rows = (qv_id)(cells / columns);
    locator->per_unit_x = (1 - 1e-9) * locator->columns / size.x;
    locator->per_unit_y = (1 - 1e-9) * locator->rows / size.y;
    if (!QV_NEW(&map->pool, locator->cell, (size_t)locator->columns * locator->rows)) return false;
    qv_id near = 0;
    for (qv_id row = 0; row < locator->rows; row++) {
        for (qv_id i = 0; i < locator->columns; i++) {
            qv_id column = row % 2 ? locator->columns - 1 - i : i;
            qv_point centre = {map->low.x + (column + 0.5) / locator->per_unit_x,
                               map->low.y + (row + 0.5) / locator->per_unit_y};
            qv_admit(&centre);
            qv_location place = walk(map, near, centre, STEPS);
            near = place.kind != QV_BEYOND_FRAME ? place.edge / 4 : search(map, centre);
            locator->cell[(size_t)row * locator->columns + column] = near;
        }
    }
    return true;
}

bool qv_locator_build(qv_build *build, qv_map *map, const qv_id *by_x) {
    return QV_NEW_ZERO(&map->pool, map->locator, 1) && build_chains(build, map, by_x) &&
           build_grid(map);
}
