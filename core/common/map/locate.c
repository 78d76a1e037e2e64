/* The grid and the walk. A walk decides exactly where it has arrived, so the guesses and constants
 * here affect only speed, and which of the half-edges at a location is named. */
#include "common/map/locate.h"

#include "common/map/hourglass.h"
#include "common/map/separators.h"

struct qv_locator {
    qv_separators separators;
    qv_id *cell; /* row by row, over the map's bounds: the triangle at the cell's centre */
    qv_id columns, rows;
    double columns_per_unit, rows_per_unit;
};

/* All empirical. */
enum {
    /* A walk of more steps would cost more than a search of the separators. */
    LONGEST_WALK = 24,

    /* A leap takes the spacing of a sleeve's portals over this many, which evens out their zigzag.
     * During a walk it is tried only in a sleeve of a few times as many. */
    LEAP_SAMPLE = 16,
    SHORTEST_SLEEVE_TO_LEAP = 4 * LEAP_SAMPLE,

    /* A walk tries a leap after its second step, and twice more, with a few steps in between. */
    FIRST_LEAP_STEP = 1,
    STEPS_BETWEEN_LEAPS = 4,
    LAST_LEAP_STEP = FIRST_LEAP_STEP + 2 * STEPS_BETWEEN_LEAPS
};

/* A grid is fine while it fits in the cache, so that most walks take no step. Beyond that it is
 * coarse, since a miss in the grid then costs more than the steps that it saves. */
#define FEWEST_GRID_CELLS 16
#define FINE_CELLS_PER_TRIANGLE 2.0
#define CACHED_GRID_CELLS 65536.0
#define COARSE_CELLS_PER_TRIANGLE 0.25

/* Keeps a point on the upper bound inside the last row or column. It must be short of 1 by more
 * than a few roundings, and by less than the part that one cell takes. */
#define GRID_SHRINKAGE (1 - 1e-9)

static const qv_location NO_LOCATION = {QV_BEYOND_FRAME, QV_NONE};

/* How far a point is beyond the line of the portal by which its sleeve enters a triangle. */
static double distance_past_entry(const qv_map *map, qv_id triangle, qv_point point) {
    qv_point left = qv_tail(map, qv_edge_of(triangle, 0));
    qv_point portal = qv_sub(qv_tail(map, qv_edge_of(triangle, 1)), left);
    return qv_cross(portal, qv_sub(point, left)) / qv_norm(portal);
}

/* Guesses which triangle of a sleeve holds the point, as if all its portals were spaced like those
 * nearby. Stays where it is unless the sleeve is longer than `shortest`. */
static qv_id leap_along_sleeve(const qv_map *map, qv_id triangle, qv_point point, qv_id shortest) {
    qv_id sleeve = qv_sleeve(map, triangle);
    qv_id begin = map->sleeve_start[sleeve], end = map->sleeve_start[sleeve + 1];
    if (end - begin <= shortest) return triangle;

    /* The sample lies within the sleeve, whose first triangle has no entry. */
    qv_id from = triangle == begin ? triangle + 1 : triangle;
    if (triangle + LEAP_SAMPLE >= end) from = triangle - LEAP_SAMPLE;

    double past = distance_past_entry(map, from, point);
    double spacing = past - distance_past_entry(map, from + LEAP_SAMPLE, point);
    if (!(spacing > 0)) return triangle;

    double guess = from + LEAP_SAMPLE * past / spacing;
    return (qv_id)qv_max(begin, qv_min(end - 1, guess));
}

static bool is_time_to_leap(int step) {
    return step % STEPS_BETWEEN_LEAPS == FIRST_LEAP_STEP && step <= LAST_LEAP_STEP;
}

/* For a point on that half-edge, or at one of its ends. */
static qv_location location_on_boundary(const qv_map *map, qv_id edge, qv_point point) {
    qv_id triangle = qv_triangle_of(edge);
    for (qv_id leaving = qv_first_edge(triangle); leaving < qv_own_slot(triangle); leaving++)
        if (qv_same(point, qv_tail(map, leaving))) return (qv_location){QV_ON_VERTEX, leaving};
    return (qv_location){QV_ON_EDGE, edge};
}

/* Leaves each triangle by the edge that has the point most clearly beyond it. The point is inside
 * the frame. Gives up, with NO_LOCATION, after `steps` triangles. */
static qv_location walk_to_point(const qv_map *map, qv_id triangle, qv_point point, int steps) {
    for (int step = 0; step < steps; step++) {
        qv_point a = qv_tail(map, qv_edge_of(triangle, 0));
        qv_point b = qv_tail(map, qv_edge_of(triangle, 1));
        qv_point c = qv_tail(map, qv_edge_of(triangle, 2));
        double inside_ab = qv_orient(a, b, point);
        double inside_bc = qv_orient(b, c, point);
        double inside_ca = qv_orient(c, a, point);

        double least = qv_min(inside_ab, qv_min(inside_bc, inside_ca));
        if (least > 0) return (qv_location){QV_IN_TRIANGLE, qv_first_edge(triangle)};

        qv_id index = inside_bc == least ? 1 : 2;
        if (inside_ab == least) index = 0;
        qv_id edge = qv_edge_of(triangle, index);
        if (least == 0) return location_on_boundary(map, edge, point);

        triangle = qv_triangle_of(qv_twin(map, edge));
        if (is_time_to_leap(step))
            triangle = leap_along_sleeve(map, triangle, point, SHORTEST_SLEEVE_TO_LEAP);
    }
    return NO_LOCATION;
}

static bool is_within_bounds(const qv_map *map, qv_point point) {
    return point.x >= map->low.x && point.x <= map->high.x && point.y >= map->low.y &&
           point.y <= map->high.y;
}

static bool is_inside_frame(const qv_map *map, qv_point point) {
    const qv_point *frame = &map->point[qv_first_frame_vertex(map)];
    qv_point low = frame[QV_FRAME_SOUTH_WEST], high = frame[QV_FRAME_NORTH_EAST];
    return point.x > low.x && point.x < high.x && point.y > low.y && point.y < high.y;
}

static qv_id *grid_cell(const qv_locator *locator, qv_id column, qv_id row) {
    return &locator->cell[(size_t)row * locator->columns + column];
}

qv_location qv_locate(const qv_map *map, qv_point point, uint64_t *counts) {
    const qv_locator *locator = map->locator;
    if (is_within_bounds(map, point)) {
        qv_id column = (qv_id)((point.x - map->low.x) * locator->columns_per_unit);
        qv_id row = (qv_id)((point.y - map->low.y) * locator->rows_per_unit);
        QV_ASSERT(column < locator->columns && row < locator->rows);

        qv_id near = *grid_cell(locator, column, row);
        near = leap_along_sleeve(map, near, point, QV_LONG_SLEEVE);
        qv_location location = walk_to_point(map, near, point, LONGEST_WALK);
        if (location.kind != QV_BEYOND_FRAME) return location;
    } else if (!is_inside_frame(map, point)) {
        return NO_LOCATION;
    }

    /* The search gives a triangle that holds the point, and one step tells where in it. */
    counts[QV_COUNTER_LOCATE_SEARCHES]++;
    qv_id holder = qv_separators_search(&locator->separators, map, point);
    return walk_to_point(map, holder, point, 1);
}

/* Makes the cells about square. */
static void choose_grid_size(const qv_map *map, qv_locator *locator) {
    double fine = FINE_CELLS_PER_TRIANGLE * map->free_count;
    double coarse = CACHED_GRID_CELLS + COARSE_CELLS_PER_TRIANGLE * map->free_count;
    double cells = FEWEST_GRID_CELLS + qv_min(fine, coarse);

    qv_point size = qv_sub(map->high, map->low);
    double columns = floor(qv_min(cells, qv_max(1, sqrt(cells * size.x / size.y))));
    locator->columns = (qv_id)columns;
    locator->rows = (qv_id)(cells / columns);
    locator->columns_per_unit = GRID_SHRINKAGE * locator->columns / size.x;
    locator->rows_per_unit = GRID_SHRINKAGE * locator->rows / size.y;
}

static qv_point centre_of_cell(const qv_map *map, qv_id column, qv_id row) {
    qv_point centre = {map->low.x + (column + 0.5) / map->locator->columns_per_unit,
                       map->low.y + (row + 0.5) / map->locator->rows_per_unit};
    qv_admit(&centre);
    return centre;
}

static qv_id triangle_at(const qv_map *map, qv_id near, qv_point point) {
    qv_location location = walk_to_point(map, near, point, LONGEST_WALK);
    if (location.kind != QV_BEYOND_FRAME) return qv_triangle_of(location.edge);
    return qv_separators_search(&map->locator->separators, map, point);
}

/* The edge by which a level line leaves a triangle eastward: it starts on or below the line, and
 * ends above it. QV_NONE if the line only touches the triangle's top. */
static qv_id eastern_edge(const qv_map *map, qv_id triangle, double y) {
    for (qv_id edge = qv_first_edge(triangle); edge < qv_own_slot(triangle); edge++)
        if (qv_tail(map, edge).y <= y && qv_head(map, edge).y > y) return edge;
    return QV_NONE;
}

/* The first column whose centre is east of where a level line crosses an edge. */
static qv_id column_beyond(const qv_map *map, qv_id edge, double y) {
    qv_point tail = qv_tail(map, edge), head = qv_head(map, edge);
    double x = tail.x + (head.x - tail.x) * ((y - tail.y) / (head.y - tail.y));
    double column = (x - map->low.x) * map->locator->columns_per_unit + 0.5;
    return (qv_id)qv_max(0, qv_min(column, map->locator->columns));
}

/* Follows the line through a row's centres eastward, from a cell whose triangle is known, and gives
 * each triangle on it the first cell that it could have. Where many thin triangles lie between two
 * centres, it gives up. Returns the first column that is still in doubt. */
static qv_id mark_along_row(const qv_map *map, qv_id row, qv_id column, qv_id triangle) {
    double y = centre_of_cell(map, column, row).y;
    qv_id *cell = grid_cell(map->locator, 0, row);
    cell[column++] = triangle;

    qv_id exit = eastern_edge(map, triangle, y);
    for (qv_id steps = 0; exit != QV_NONE && steps < LONGEST_WALK;) {
        qv_id beyond = column_beyond(map, exit, y);
        steps = qv_choose(beyond > column, 0, steps + 1);
        column = beyond > column ? beyond : column;
        if (column == map->locator->columns || qv_is_frame_edge(map, exit)) break;

        qv_id entry = qv_twin(map, exit);
        cell[column] = qv_triangle_of(entry);
        bool passes_above = map->point[qv_opposite(map, entry)].y <= y;
        exit = qv_choose(passes_above, qv_previous(entry), qv_next(entry));
    }
    return column;
}

/* A cell that is left as QV_NONE is in the same triangle as the one before it. */
static void fill_row(const qv_map *map, qv_id row, qv_id near) {
    qv_id *cell = grid_cell(map->locator, 0, row);
    for (qv_id column = 0; column < map->locator->columns;) {
        near = triangle_at(map, near, centre_of_cell(map, column, row));
        qv_id end = mark_along_row(map, row, column, near);
        for (; column < end; column++) {
            near = cell[column] == QV_NONE ? near : cell[column];
            cell[column] = near;
        }
    }
}

bool qv_locator_build(qv_build *build, qv_map *map, const qv_id *by_x) {
    if (!QV_NEW_ZERO(&map->pool, map->locator, 1)) return false;
    qv_locator *locator = map->locator;
    if (!qv_separators_build(build, map, by_x, &locator->separators)) return false;

    choose_grid_size(map, locator);
    if (!QV_NEW_NONE(&map->pool, locator->cell, (size_t)locator->columns * locator->rows))
        return false;
    for (qv_id row = 0; row < locator->rows; row++)
        fill_row(map, row, row > 0 ? *grid_cell(locator, 0, row - 1) : 0);
    return true;
}
