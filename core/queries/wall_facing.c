/* qv_wall_facing: the direction in which the nearest wall faces.
 *
 * A plain wall faces at a right angle to itself. On a raster a slanted wall is a staircase, whose
 * edges all face the wrong way, and noise adds bumps and loose specks:
 *
 *             \  facing                   So the boundary is sampled to both sides of the nearest
 *     []       \        _____             point. Of the runs of samples that fit in a thin strip,
 *               \  ____|                  the one that reaches furthest both ways is taken, and
 *          _   __x|                       a line is fitted to it. A real corner ends the strip,
 *     ____| |_|                           and so does not turn the answer.
 *
 * The map does not say whether it is a raster, so that is judged from the steps near the point. The
 * numbers here are in pixels, and are empirical. Beyond the search for the nearest wall, the cost
 * is bounded. */
#include "common/visibility/flood.h"
#include "sensor/curve.h"

enum {
    SAMPLES_EACH_WAY = 40, /* a pixel apart */
    SAMPLE_COUNT = 2 * SAMPLES_EACH_WAY + 1,
    EDGES_EACH_WAY = 12,  /* that are looked at, to tell a raster */
    FEWEST_STEPS = 3,     /* among those; a bump has two */
    SMALLEST_RASTER = 40, /* across the map; a smaller one is taken for a plan with few corners */
    LONG_TREAD = 16,      /* an edge so long is within 4 degrees of its staircase, and is trusted */
    LARGEST_SPECK = 12    /* its perimeter, and so its edges too */
};

#define STRIP_WIDTH 3.5        /* holds a staircase with a pixel of noise to each side */
#define HIGHEST_STEP 2.5       /* a step is one pixel or two */
#define RIGHT_ANGLE_SLACK 1e-5 /* a cosine; it allows for a raster that is turned and far off */

enum {
    BACKWARD = QV_BEFORE_CORNER,
    FORWARD = QV_AFTER_CORNER
};

/* A point of the boundary, on the wall that leaves a corner with free space on its left. */
typedef struct wall_place {
    qv_id corner; /* QV_NONE if there is none */
    qv_point foot;
} wall_place;

static qv_id next_true_corner(const qv_map *map, qv_id corner, int way) {
    do corner = map->beside[corner][way];
    while (qv_is_steiner(map, corner));
    return corner;
}

static qv_point wall_from_corner(const qv_map *map, qv_id corner) {
    return qv_sub(map->point[next_true_corner(map, corner, FORWARD)], map->point[corner]);
}

/* The perimeter of the ring through a corner, if it has few enough edges to be a speck; or else
 * infinity. */
static double perimeter_of_small_ring(const qv_map *map, qv_id first) {
    double perimeter = 0;
    qv_id corner = first;
    for (int i = 0; i < LARGEST_SPECK; i++) {
        perimeter += qv_norm(wall_from_corner(map, corner));
        corner = next_true_corner(map, corner, FORWARD);
        if (corner == first) return perimeter;
    }
    return INFINITY;
}

/* ---- The nearest wall ------------------------------------------------------------------------ */

typedef struct wall_search {
    const qv_map *map;
    qv_point at;
    bool is_free;
    bool skips_small_rings;
    wall_place best;
    double distance, squareness;
} wall_search;

/* Walls tie at a corner, and on the two sides of a thin wall. The point belongs to the one that it
 * stands most squarely before, or behind if it is not free; and then to the longer. */
static void try_nearest_wall(wall_search *search, qv_id wall) {
    const qv_map *map = search->map;
    qv_point tail = qv_tail(map, wall), head = qv_head(map, wall);
    qv_point foot = qv_project(search->at, tail, head);
    double distance = qv_distance(foot, search->at), slack = map->point_error;
    if (distance > search->distance + slack) return;

    qv_id corner = qv_from(map, wall);
    if (qv_is_steiner(map, corner)) corner = next_true_corner(map, corner, BACKWARD);
    if (search->skips_small_rings && perimeter_of_small_ring(map, corner) < INFINITY) return;

    double height = qv_orient_value(tail, head, search->at) / qv_distance(tail, head);
    double squareness = search->is_free ? height : -height;
    if (search->best.corner != QV_NONE && distance >= search->distance - slack) {
        bool is_longer = qv_norm(wall_from_corner(map, corner)) >
                         qv_norm(wall_from_corner(map, search->best.corner));
        if (squareness == search->squareness ? !is_longer : squareness < search->squareness) return;
    }
    search->best = (wall_place){corner, foot};
    search->distance = distance;
    search->squareness = squareness;
}

/* It looks no further than the search's `distance`. */
static void find_nearest_wall(wall_search *search, qv_workspace *work) {
    const qv_map *map = search->map;
    qv_flood flood = qv_flood_start(map, work, search->at);
    search->best.corner = QV_NONE;

    for (;;) {
        qv_id entry = qv_flood_next(&flood, search->distance + 2 * map->point_error);
        if (entry == QV_NONE) return;
        if (!qv_is_free(map, entry)) continue;

        for (qv_id edge = qv_first_edge(qv_triangle_of(entry)); !qv_is_own_slot(edge); edge++)
            if (qv_is_wall(map, edge)) try_nearest_wall(search, edge);
    }
}

/* ---- Telling a raster ------------------------------------------------------------------------ */

/* Lists the edges near a wall, in order, as far as they meet at right angles. Returns how many. */
static int list_square_edges(const qv_map *map, qv_id corner, qv_point *edges) {
    qv_id first = corner;
    for (int i = 0; i < EDGES_EACH_WAY && next_true_corner(map, first, BACKWARD) != corner; i++)
        first = next_true_corner(map, first, BACKWARD);

    int count = 0;
    qv_id at = first;
    do {
        qv_point edge = wall_from_corner(map, at);
        if (count > 0 && fabs(qv_dot(qv_unit(edge), qv_unit(edges[count - 1]))) > RIGHT_ANGLE_SLACK)
            return 0;
        edges[count++] = edge;
        at = next_true_corner(map, at, FORWARD);
    } while (at != first && count <= 2 * EDGES_EACH_WAY);
    return count;
}

/* The size of a pixel, if the boundary near a wall is a raster's; otherwise 0. A step is a short
 * edge between two that go the same way. */
static double pixel_near_wall(const qv_map *map, qv_id corner) {
    qv_point edges[2 * EDGES_EACH_WAY + 1];
    int count = list_square_edges(map, corner, edges), steps = 0;

    double pixel = INFINITY;
    for (int i = 0; i < count; i++) pixel = qv_min(pixel, qv_norm(edges[i]));
    for (int i = 1; i + 1 < count; i++)
        if (qv_norm(edges[i]) < HIGHEST_STEP * pixel && qv_dot(edges[i - 1], edges[i + 1]) > 0)
            steps++;

    bool is_fine = SMALLEST_RASTER * pixel <= qv_distance(map->low, map->high);
    return steps >= FEWEST_STEPS && is_fine ? pixel : 0;
}

/* ---- Fitting a line -------------------------------------------------------------------------- */

/* Samples the boundary one way from a place, which is the middle sample. They are measured from
 * there. It goes round a ring at most once. */
static void sample_boundary(const qv_map *map, wall_place place, int way, double spacing,
                            qv_point samples[SAMPLE_COUNT]) {
    qv_id first = way == FORWARD ? next_true_corner(map, place.corner, FORWARD) : place.corner;
    qv_id ahead = first;
    qv_point at = {0, 0};
    bool is_round = false;

    for (int i = 1; i <= SAMPLES_EACH_WAY; i++) {
        for (double left = spacing; left > 0 && !is_round;) {
            qv_point corner = qv_sub(map->point[ahead], place.foot);
            double gap = qv_distance(at, corner);
            at = gap > left ? qv_along(at, corner, left / gap) : corner;
            if (gap <= left) {
                ahead = next_true_corner(map, ahead, way);
                is_round = ahead == first;
            }
            left -= gap;
        }
        samples[SAMPLES_EACH_WAY + (way == FORWARD ? i : -i)] = at;
    }
}

typedef struct sample_run {
    int first, last;
} sample_run;

/* The least-squares rate at which the samples move on. */
static qv_point direction_of_run(const qv_point *samples, sample_run run) {
    qv_point sum = {0, 0};
    for (int i = run.first; i <= run.last; i++)
        sum = qv_step(sum, samples[i], i - (run.first + run.last) / 2.0);
    return sum;
}

/* How far it reaches one way from the middle sample times how far the other; 0 if it is not thin.
 */
static double worth_of_run(const qv_point *samples, sample_run run, double pixel) {
    qv_point direction = direction_of_run(samples, run);
    if (qv_norm(direction) == 0) return 0;
    direction = qv_unit(direction);

    double low = 0, high = 0;
    for (int i = run.first; i <= run.last; i++) {
        low = qv_min(low, qv_cross(direction, samples[i]));
        high = qv_max(high, qv_cross(direction, samples[i]));
    }
    if (high - low > STRIP_WIDTH * pixel) return 0;

    double behind = -qv_dot(direction, samples[run.first]);
    double ahead = qv_dot(direction, samples[run.last]);
    return qv_max(0, behind) * qv_max(0, ahead);
}

static sample_run best_thin_run(const qv_point *samples, double pixel) {
    sample_run best = {SAMPLES_EACH_WAY - 1, SAMPLES_EACH_WAY + 1};
    double best_worth = 0;
    for (int first = 0; first < SAMPLES_EACH_WAY; first++) {
        for (int last = SAMPLE_COUNT - 1; last > SAMPLES_EACH_WAY; last--) {
            if (qv_norm(samples[first]) * qv_norm(samples[last]) <= best_worth) continue;
            double worth = worth_of_run(samples, (sample_run){first, last}, pixel);
            if (worth <= best_worth) continue;
            best = (sample_run){first, last};
            best_worth = worth;
        }
    }
    return best;
}

/* The way that the wall runs, over a stretch or, if that is 0, as the wall itself calls for. */
static qv_point direction_of_wall(const qv_map *map, wall_place place, double stretch) {
    qv_point own = wall_from_corner(map, place.corner);
    double pixel = stretch > 0 ? 0 : pixel_near_wall(map, place.corner);
    if (stretch == 0 && qv_norm(own) >= LONG_TREAD * pixel) return own;

    qv_point samples[SAMPLE_COUNT] = {{0, 0}};
    double spacing = stretch > 0 ? stretch / SAMPLES_EACH_WAY : pixel;
    sample_boundary(map, place, BACKWARD, spacing, samples);
    sample_boundary(map, place, FORWARD, spacing, samples);

    sample_run run =
        stretch > 0 ? (sample_run){0, SAMPLE_COUNT - 1} : best_thin_run(samples, pixel);
    qv_point fitted = direction_of_run(samples, run);
    return qv_norm(fitted) > map->tolerance ? fitted : own;
}

/* ---- The query ------------------------------------------------------------------------------- */

/* A small ring is a speck of noise if a raster's wall is close by, with pixels of about its size.
 */
static wall_place look_past_speck(wall_search search, qv_workspace *work) {
    wall_place nearest = search.best;
    double perimeter = perimeter_of_small_ring(search.map, nearest.corner);
    if (perimeter == INFINITY) return nearest;

    search.skips_small_rings = true;
    search.distance += 2 * perimeter;
    find_nearest_wall(&search, work);
    bool is_speck = search.best.corner != QV_NONE &&
                    perimeter < LARGEST_SPECK * pixel_near_wall(search.map, search.best.corner);
    return is_speck ? search.best : nearest;
}

qv_status qv_wall_facing(const qv_map *map, qv_workspace *work, qv_point at, double stretch,
                         double *facing) {
    if (!map || !work || !facing || !qv_admit(&at) || !(stretch >= 0 && isfinite(stretch)))
        return QV_BAD_ARGUMENT;

    wall_search search = {.map = map, .at = at, .distance = INFINITY};
    search.is_free = qv_location_is_free(map, qv_locate(map, at, work->counts));
    find_nearest_wall(&search, work);
    if (search.best.corner == QV_NONE) return qv_workspace_status(work, QV_OUTSIDE);

    qv_point along = direction_of_wall(map, look_past_speck(search, work), stretch);
    double degrees = qv_angle_of(qv_left_of(along)) / QV_HALF_TURN * 180;
    *facing = fmod(degrees + 360, 360);
    return qv_workspace_status(work, QV_OK);
}
