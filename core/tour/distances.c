#include "tour/distances.h"

#include "tour/legs.h"
#include "tour/pair_table.h"

enum {
    /* Each costs a source, and a little for every entry. */
    TOUR_LANDMARKS = 16,

    /* For qv_effort_spent: the entries that are read, or bounded, in the time of one step. */
    ENTRIES_READ_IN_STEP = 24,
    ENTRIES_BOUNDED_IN_STEP = 3
};

/* With the room to grow, this many floats take 200 MB. */
#define MOST_ENTRIES_KEPT ((size_t)1 << 25)

/* The first two landmarks are the first two places. */
typedef struct landmark_marks {
    float from[TOUR_LANDMARKS];
} landmark_marks;

/* Lengths are kept as floats, in a unit that no map can overflow. An entry is negative while it is
 * only a bound. Each row has one more before it: the least of its first bounds. */
struct qv_distances {
    double unit;
    landmark_marks *marks; /* by place, for those that were there at the start */
    qv_id marked_count;

    qv_pair_table table; /* from a place and a goal to the row's first entry */
    float *entry;
    qv_id entry_count;
    qv_id zeros_end; /* the first entries are a row of zeros that is long enough for any goal */
};

/* ---- Landmarks ------------------------------------------------------------------------------- */

/* A place that the landmark does not lead to is reached through the start. */
static bool mark_places_from(qv_planner *planner, int index, qv_id landmark) {
    struct qv_distances *distances = planner->distances;
    qv_source *source = qv_planner_source(planner, planner->place[landmark].footing);
    if (!source) return false;

    for (qv_id place = 0; place < distances->marked_count; place++) {
        landmark_marks *marks = &distances->marks[place];
        qv_walk walk;
        if (qv_path(source, &planner->work, planner->place[place].footing, &walk) == QV_OK)
            marks->from[index] = (float)(walk.length / distances->unit);
        else
            marks->from[index] = distances->marks[QV_START_PLACE].from[index] + marks->from[0];
    }
    qv_source_destroy(source);
    return true;
}

static qv_id place_furthest_from_landmarks(const struct qv_distances *distances, int count) {
    qv_id furthest = QV_START_PLACE;
    float most = 0;
    for (qv_id place = 0; place < distances->marked_count; place++) {
        const float *from = distances->marks[place].from;
        float nearest = from[0];
        for (int k = 1; k < count; k++) nearest = from[k] < nearest ? from[k] : nearest;
        if (nearest <= most) continue;

        most = nearest;
        furthest = place;
    }
    return furthest;
}

static bool mark_places(qv_planner *planner) {
    struct qv_distances *distances = planner->distances;
    distances->marked_count = planner->place_count;
    if (!QV_NEW_ZERO(planner->pool, distances->marks, distances->marked_count)) return false;

    for (int index = 0; index < TOUR_LANDMARKS && (qv_id)index < planner->goal_count + 2; index++) {
        bool is_terminal = index <= QV_END_PLACE && !qv_is_open_end(planner, (qv_id)index);
        qv_id landmark =
            is_terminal ? (qv_id)index : place_furthest_from_landmarks(distances, index);
        if (!qv_planner_goes_on(planner, 0) || !mark_places_from(planner, index, landmark))
            return false;
    }
    return true;
}

/* The start and the end may stand on both sides of a wall, which breaks the triangle inequality.
 * But their distances are known, since they are landmarks. */
static float bound_by_landmarks(const struct qv_distances *distances, qv_id from, qv_id to) {
    enum {
        LANES = 4 /* running maxima, which one vector register holds */
    };
    if (from >= distances->marked_count || to >= distances->marked_count) return 0;

    const float *one = distances->marks[from].from, *other = distances->marks[to].from;
    if (from <= QV_END_PLACE) return other[from];
    if (to <= QV_END_PLACE) return one[to];

    float most[LANES] = {0};
    for (int k = 0; k < TOUR_LANDMARKS; k += LANES) {
        for (int lane = 0; lane < LANES; lane++) {
            float gap = fabsf(one[k + lane] - other[k + lane]);
            most[lane] = gap > most[lane] ? gap : most[lane];
        }
    }
    return (float)qv_max(qv_max(most[0], most[1]), qv_max(most[2], most[3]));
}

double qv_distance_bound(qv_planner *planner, qv_id from, qv_id to) {
    if (qv_is_open_end(planner, from) || qv_is_open_end(planner, to)) return 0;

    const struct qv_distances *distances = planner->distances;
    return qv_max(qv_distance(planner->place[from].at, planner->place[to].at),
                  distances->unit * bound_by_landmarks(distances, from, to));
}

/* ---- Rows ------------------------------------------------------------------------------------ */

bool qv_distances_start(qv_planner *planner) {
    struct qv_distances *distances;
    if (!QV_NEW_ZERO(planner->pool, distances, 1)) return false;
    planner->distances = distances;
    distances->unit = qv_distance(planner->map->low, planner->map->high);

    for (qv_id goal = 0; goal < planner->goal_count; goal++)
        if (planner->goal[goal].viewpoint_count >= distances->zeros_end)
            distances->zeros_end = planner->goal[goal].viewpoint_count + 1;
    distances->entry_count = distances->zeros_end;

    return QV_NEW_ZERO(planner->pool, distances->entry, distances->zeros_end) &&
           qv_pair_table_reset(planner->pool, &distances->table) && mark_places(planner);
}

void qv_distances_trim(qv_planner *planner) {
    struct qv_distances *distances = planner->distances;
    const size_t entries_for_pair = 4 * sizeof(qv_pair_entry) / sizeof(float);
    if (distances->entry_count + entries_for_pair * distances->table.count < MOST_ENTRIES_KEPT)
        return;
    if (qv_pair_table_reset(planner->pool, &distances->table))
        distances->entry_count = distances->zeros_end;
}

static qv_id add_row_of_bounds(qv_planner *planner, qv_id place, qv_id goal_id) {
    struct qv_distances *distances = planner->distances;
    const qv_goal *goal = &planner->goal[goal_id];
    qv_id first = distances->entry_count + 1;
    if (!QV_RESERVE(planner->pool, distances->entry, (size_t)first + goal->viewpoint_count) ||
        !qv_pair_table_add(planner->pool, &distances->table, place, goal_id, first))
        return QV_NONE;

    double least = INFINITY;
    for (qv_id i = 0; i < goal->viewpoint_count; i++) {
        double bound =
            qv_distance_bound(planner, place, goal->first_viewpoint + i) / distances->unit;
        distances->entry[first + i] = -(float)bound;
        least = qv_min(least, bound);
    }
    distances->entry[first - 1] = (float)least;
    distances->entry_count = first + goal->viewpoint_count;
    planner->steps += goal->viewpoint_count / ENTRIES_BOUNDED_IN_STEP;
    return first;
}

qv_row qv_row_of(qv_planner *planner, qv_id place, qv_id goal) {
    const qv_row zeros = {place, goal, 1};
    if (qv_is_open_end(planner, place)) return zeros;

    planner->steps++;
    qv_id first = qv_pair_table_find(&planner->distances->table, place, goal);
    if (first == QV_NONE) first = add_row_of_bounds(planner, place, goal);
    return first == QV_NONE ? zeros : (qv_row){place, goal, first};
}

double qv_row_least(const qv_planner *planner, qv_row row) {
    return planner->distances->unit * planner->distances->entry[row.first - 1];
}

/* ---- Detours --------------------------------------------------------------------------------- */

qv_detour qv_best_detour(qv_planner *planner, qv_row from, qv_row to) {
    const struct qv_distances *distances = planner->distances;
    const qv_goal *goal = &planner->goal[from.goal];
    const float *in = distances->entry + from.first, *out = distances->entry + to.first;

    qv_id best = 0;
    float least = INFINITY;
    for (qv_id i = 0; i < goal->viewpoint_count; i++) {
        float sum = fabsf(in[i]) + fabsf(out[i]);
        if (sum >= least) continue;

        least = sum;
        best = i;
    }

    planner->steps += 1 + goal->viewpoint_count / ENTRIES_READ_IN_STEP;
    return (qv_detour){.length = distances->unit * least,
                       .viewpoint = goal->first_viewpoint + best,
                       .is_measured = !signbit(in[best]) && !signbit(out[best])};
}

void qv_measure_detour(qv_planner *planner, qv_row from, qv_row to, qv_id viewpoint) {
    struct qv_distances *distances = planner->distances;
    qv_id index = viewpoint - planner->goal[from.goal].first_viewpoint;
    qv_row row = signbit(distances->entry[from.first + index]) ? from : to;

    double length = qv_leg_length(planner, row.place, viewpoint);
    distances->entry[row.first + index] = (float)(length / distances->unit);
}
