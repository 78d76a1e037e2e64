/* qv_farthest: the reachable point that is most remote from a source.
 *
 * It may be a corner, a point on a wall where two fronts meet, or one in the open where three do.
 * So it is found by branch and bound. Each triangle is a patch. A patch is dropped if no point of
 * it can beat the best so far, and otherwise it is halved across its longest edge.
 *
 * The bound rests on convexity. A funnel's length is convex, so over a patch it is at most what its
 * values at the three vertices give by interpolation. The distance is at most any funnel's length,
 * and so at most any blend of two. The blend keeps the bound tight along a ridge, where two fronts
 * meet head on, and few patches of each size survive. */
#include "common/lines/line_source.h"
#include "common/map/nudge.h"
#include "common/source/cursor.h"

/* As a share of the map's diagonal. The interface promises ten times as much. */
#define FARTHEST_PRECISION 1e-7

enum {
    /* Halving the longest edge twice makes a patch at most 0.87 as wide, so this many take any
     * triangle far below the precision. */
    MOST_HALVINGS_OF_PATCH = 256
};

/* One way of reaching the points of a triangle: a funnel, or else a band. */
typedef struct approach {
    qv_id funnel, band;
} approach;

/* A point of the triangle, as weights of its three corners. Means of weights are exact, so however
 * thin the triangle is, the point stays inside it. */
typedef struct patch_vertex {
    double weight[3];
    qv_point at;
    double length; /* the distance from the source's outline */
    approach by;
} patch_vertex;

typedef struct qv_patch {
    patch_vertex vertex[3];
} qv_patch;

typedef struct remote_search {
    const qv_source *source;
    qv_workspace *work;
    double precision;
    qv_id triangle; /* being searched */

    qv_walk longest; /* so far; its end is rounded, and belongs in this triangle: */
    qv_id remotest_triangle;
} remote_search;

/* ---- Lengths at a vertex --------------------------------------------------------------------- */

/* `parts` has room for the two points that it lies between, and must outlive it. */
static qv_implicit_point point_of_vertex(const remote_search *search, const patch_vertex *vertex,
                                         qv_implicit_point parts[2]) {
    const qv_map *map = search->source->map;
    const qv_point *corner[3];
    for (qv_id i = 0; i < 3; i++)
        corner[i] = &map->point[qv_from(map, qv_edge_of(search->triangle, i))];

    double on_edge = vertex->weight[0] + vertex->weight[1];
    parts[0] = qv_implicit_on(corner[0], corner[1], on_edge > 0 ? vertex->weight[1] / on_edge : 0);
    parts[1] = qv_implicit_at(*corner[2]);
    return qv_implicit_between(&parts[0], &parts[1], vertex->weight[2]);
}

/* Infinite for a band that does not hold the vertex. */
static double length_by_approach(const remote_search *search, approach by,
                                 const patch_vertex *vertex) {
    const qv_source *source = search->source;
    if (by.funnel == QV_NONE) {
        const qv_band *band = &source->lines->band[by.band];
        return qv_length_in_band(source->map, &source->lines->front[band->front], band, vertex->at);
    }

    qv_implicit_point parts[2];
    qv_implicit_point point = point_of_vertex(search, vertex, parts);
    search->work->counts[QV_COUNTER_FUNNEL_SEARCHES]++;
    return qv_arrive_by(source, by.funnel, &point).length;
}

/* The `route` of the shortest walk to a measured vertex. */
static uint64_t route_to_vertex(const remote_search *search, const patch_vertex *vertex) {
    const qv_source *source = search->source;
    if (vertex->by.funnel == QV_NONE)
        return QV_ROUTE_FROM_FRONT | source->lines->band[vertex->by.band].front;

    qv_implicit_point parts[2];
    qv_implicit_point point = point_of_vertex(search, vertex, parts);
    return qv_arrive_by(source, vertex->by.funnel, &point).root;
}

static bool is_in_source_area(const qv_source *source, qv_point at) {
    return source->areas && qv_admit(&at) && qv_area_at(source->areas, at) != QV_NONE;
}

/* Fills in all but the weights, and notes the vertex if it is the most remote so far. */
static void measure_vertex(remote_search *search, patch_vertex *vertex) {
    const qv_source *source = search->source;
    qv_implicit_point parts[2];
    vertex->at = point_of_vertex(search, vertex, parts).at;

    qv_band_arrival straight = {INFINITY, QV_NONE};
    qv_arrive_by_bands(source, search->triangle, vertex->at, &straight);
    vertex->length = straight.length;
    vertex->by = (approach){QV_NONE, straight.band};

    qv_funnel_cursor cursor;
    qv_funnels_near(&cursor, source, search->triangle, vertex->at, vertex->at);
    for (qv_id id = qv_next_funnel(&cursor); id != QV_NONE; id = qv_next_funnel(&cursor)) {
        approach by = {id, QV_NONE};
        double length = length_by_approach(search, by, vertex);
        if (length >= vertex->length) continue;
        vertex->length = length;
        vertex->by = by;
    }
    QV_ASSERT(vertex->length < INFINITY);

    if (vertex->length > search->longest.length && !is_in_source_area(source, vertex->at)) {
        search->longest = (qv_walk){vertex->length, vertex->at, route_to_vertex(search, vertex)};
        search->remotest_triangle = search->triangle;
    }
}

/* ---- The bound on a patch -------------------------------------------------------------------- */

static double greatest_of_blend(const double one[3], const double other[3], double share) {
    double greatest = -INFINITY;
    for (int i = 0; i < 3; i++) greatest = qv_max(greatest, one[i] + share * (other[i] - one[i]));
    return greatest;
}

/* The best blend of two approaches makes two vertices equal, unless it is one approach alone. */
static double bound_by_blends(const double one[3], const double other[3]) {
    double bound = qv_min(greatest_of_blend(one, other, 0), greatest_of_blend(one, other, 1));
    for (int i = 0; i < 3; i++) {
        int k = (i + 1) % 3;
        double rise = one[i] - one[k], other_rise = other[i] - other[k];
        if (rise * other_rise < 0)
            bound = qv_min(bound, greatest_of_blend(one, other, rise / (rise - other_rise)));
    }
    return bound;
}

/* The edge from vertex i to the next. */
static double patch_edge_length(const qv_patch *patch, int i) {
    return qv_distance(patch->vertex[i].at, patch->vertex[(i + 1) % 3].at);
}

static int longest_patch_edge(const qv_patch *patch) {
    int longest = 0;
    for (int i = 1; i < 3; i++)
        if (patch_edge_length(patch, i) > patch_edge_length(patch, longest)) longest = i;
    return longest;
}

/* No point of the patch is further than this from the source. */
static double bound_of_patch(const remote_search *search, const qv_patch *patch) {
    double width = patch_edge_length(patch, longest_patch_edge(patch));
    double bound = INFINITY;
    double length[3][3]; /* by the vertex whose approach it is, and then by vertex */
    bool is_whole[3];

    for (int i = 0; i < 3; i++) {
        /* All of the patch is within its width of a vertex. If no outline is, none crosses it. */
        const patch_vertex *vertex = &patch->vertex[i];
        if (vertex->length > width && is_in_source_area(search->source, vertex->at)) return 0;
        bound = qv_min(bound, vertex->length + width);

        for (int k = 0; k < 3; k++)
            length[i][k] =
                k == i ? vertex->length : length_by_approach(search, vertex->by, &patch->vertex[k]);
        is_whole[i] = length[i][0] + length[i][1] + length[i][2] < INFINITY;
    }

    for (int i = 0; i < 3; i++)
        for (int k = i; k < 3; k++)
            if (is_whole[i] && is_whole[k])
                bound = qv_min(bound, bound_by_blends(length[i], length[k]));
    return bound;
}

/* ---- The search ------------------------------------------------------------------------------ */

static qv_patch whole_patch(remote_search *search, qv_id triangle) {
    qv_patch patch = {0};
    search->triangle = triangle;
    search->work->counts[QV_COUNTER_TRIANGLES]++;
    for (int i = 0; i < 3; i++) {
        patch.vertex[i].weight[i] = 1;
        measure_vertex(search, &patch.vertex[i]);
    }
    return patch;
}

static bool may_hold_remoter(const remote_search *search, double bound) {
    return bound > search->longest.length + search->precision;
}

static void halve_patch(remote_search *search, const qv_patch *patch, qv_patch halves[2]) {
    int first = longest_patch_edge(patch), second = (first + 1) % 3;
    patch_vertex middle;
    for (int i = 0; i < 3; i++)
        middle.weight[i] = (patch->vertex[first].weight[i] + patch->vertex[second].weight[i]) / 2;
    measure_vertex(search, &middle);

    halves[0] = *patch;
    halves[1] = *patch;
    halves[0].vertex[first] = middle;
    halves[1].vertex[second] = middle;
}

/* Depth first, and into the half with the higher bound first, so that the best rises early. */
static void search_triangle(remote_search *search, qv_id triangle) {
    qv_patch *stack = search->work->patches;
    size_t depth = 0;
    stack[depth++] = whole_patch(search, triangle);

    while (depth > 0) {
        qv_patch patch = stack[--depth];
        if (depth + 2 > MOST_HALVINGS_OF_PATCH ||
            !may_hold_remoter(search, bound_of_patch(search, &patch)))
            continue;

        qv_patch halves[2];
        halve_patch(search, &patch, halves);
        int higher =
            bound_of_patch(search, &halves[0]) > bound_of_patch(search, &halves[1]) ? 0 : 1;
        stack[depth++] = halves[1 - higher];
        stack[depth++] = halves[higher];
    }
}

/* Queues the triangles by their bounds, the highest first, and notes the remotest corner. */
static void queue_triangles(remote_search *search) {
    qv_workspace *work = search->work;
    work->heap.count = 0;
    for (qv_id triangle = 0; triangle < search->source->map->free_count; triangle++) {
        if (!qv_is_reached(search->source, triangle)) continue;
        qv_patch patch = whole_patch(search, triangle);
        double bound = bound_of_patch(search, &patch);
        if (may_hold_remoter(search, bound))
            qv_heap_push(&work->pool, &work->heap, -bound, triangle);
    }
}

/* Whether a point close to that one is free, and as remote as the search found. */
static bool is_as_remote(const remote_search *search, qv_point at, qv_walk *walk) {
    qv_location location;
    return qv_nudge_into(search->source->map, search->remotest_triangle, &at, &location) &&
           qv_path(search->source, search->work, at, walk) == QV_OK &&
           walk->length >= search->longest.length - 2 * search->precision;
}

/* A point on a thin wall stands on both its sides, and one where obstacles touch stands on all, so
 * the point itself may be less remote than the side that was searched. It is moved inside that
 * side, by less than the precision. If that side is too thin to hold a double, the walk is given as
 * it was found. */
static qv_status walk_to_remotest(const remote_search *search, qv_walk *walk) {
    const qv_map *map = search->source->map;
    qv_id first = qv_first_edge(search->remotest_triangle);
    qv_point middle = qv_along(qv_tail(map, first), qv_head(map, first), 0.5);
    qv_point centre = qv_along(middle, map->point[qv_opposite(map, first)], 1.0 / 3);

    qv_point at = search->longest.end;
    qv_point inside = qv_along(at, centre, qv_min(1, search->precision / qv_distance(at, centre)));
    if (!is_as_remote(search, at, walk) && !is_as_remote(search, inside, walk))
        *walk = search->longest;
    return QV_OK;
}

/* Where areas cover all that can be reached, any point that they cover will do. */
static qv_status walk_within_area(const qv_source *source, qv_workspace *work, qv_walk *walk) {
    const qv_map *map = source->map;
    if (source->origin_count > 0) return qv_path(source, work, source->origin[0].at, walk);

    qv_status status = QV_UNREACHABLE;
    for (qv_id part = 0; part < map->part_count && status != QV_OK; part++)
        status = qv_path(source, work, map->point[map->part_corner[part]], walk);
    return status;
}

qv_status qv_farthest(const qv_source *source, qv_workspace *work, qv_walk *walk) {
    if (!source || !work || !walk) return QV_BAD_ARGUMENT;
    const qv_map *map = source->map;
    if (!QV_RESERVE(&work->pool, work->patches, MOST_HALVINGS_OF_PATCH))
        return qv_workspace_status(work, QV_NO_MEMORY);

    /* Far from the origin, lengths themselves are no finer than the tolerance. */
    double precision =
        qv_max(FARTHEST_PRECISION * qv_distance(map->low, map->high), map->tolerance);
    remote_search search = {
        .source = source, .work = work, .precision = precision, .remotest_triangle = QV_NONE};
    queue_triangles(&search);
    while (qv_heap_has_less(&work->heap, -(search.longest.length + precision)))
        search_triangle(&search, qv_heap_pop(&work->heap));

    bool is_found = search.remotest_triangle != QV_NONE;
    return qv_workspace_status(work, is_found ? walk_to_remotest(&search, walk)
                                              : walk_within_area(source, work, walk));
}
