/* Finds the ends of the bisectors (the paper's set V) by one pass along the rim. O(n).
 *
 * Each two neighbouring pieces are looked at. There is no cut between them if the rim just goes on,
 * along the walls or along one smooth bisector. There is one cut if it turns from a wall onto a
 * bisector, from a bisector onto a wall, or at a triple point from one bisector onto another.
 *
 * On a degenerate map the rim can also jump: where a bisector has no width, because it lies along a
 * path or a wall. Then both the end of one piece and the start of the next get a cut, and the
 * region between them is empty. A cut too many changes no length, and only costs time, so the rim
 * is taken to jump wherever there is doubt. */
#include "paper/section3_decomposition/stages.h"

/* Besides one wall for each step of the Euler tour between two pieces, this many more are followed:
 * the first piece's own, the second's, and one to spare. Too few would only add cuts. */
enum {
    EXTRA_WALLS_FOLLOWED = 3
};

/* The cuts where one piece of the rim gives way to the next. */
typedef struct rim_joint {
    bool cut_at_end;   /* of the first piece */
    bool cut_at_start; /* of the second */
} rim_joint;

static const rim_joint RIM_GOES_ON = {false, false};
static const rim_joint ONE_CUT_AT_END = {.cut_at_end = true};
static const rim_joint ONE_CUT_AT_START = {.cut_at_start = true};
static const rim_joint RIM_JUMPS = {true, true};

typedef enum wall_direction {
    WITH_THE_RIM,
    AGAINST_THE_RIM
} wall_direction;

/* Whether the walls lead from a piece to within `error` of a point, in about as many walls as the
 * Euler tour takes steps. They have to be followed because a wall that lies along a path has no
 * piece. A path passes Steiner points without a step, so those do not count. */
static bool walls_lead_to(const qv_map *map, const qv_rim_piece *piece, wall_direction direction,
                          qv_id steps, qv_point point, double error) {
    qv_id corner = piece->wall;
    for (qv_id followed = 0; followed < steps + EXTRA_WALLS_FOLLOWED;) {
        qv_id before = qv_corner_before(map, corner);
        qv_point nearest = qv_project(point, map->point[before], map->point[corner]);
        if (qv_distance(nearest, point) <= error) return true;

        if (!qv_is_steiner(map, corner)) followed++;
        corner = direction == WITH_THE_RIM ? qv_corner_after(map, corner) : before;
    }
    return false;
}

static bool is_on_bisector(const qv_rim_piece *piece) {
    return piece->rival != QV_NONE;
}

static qv_id steps_between(const qv_path_map *path_map, const qv_rim_piece *piece,
                           const qv_rim_piece *next) {
    bool wraps_round = next <= piece;
    return next->step - piece->step + (wraps_round ? qv_euler_tour_length(path_map) : 0);
}

static rim_joint joint_after_wall(const qv_source *source, const qv_rim_piece *piece,
                                  const qv_rim_piece *next) {
    const qv_map *map = source->map;
    qv_id steps = steps_between(source->path_map, piece, next);
    double error = is_on_bisector(next) ? qv_piece_error(source, next, next->from) : map->tolerance;

    if (!walls_lead_to(map, piece, WITH_THE_RIM, steps, next->from, error)) return RIM_JUMPS;
    return is_on_bisector(next) ? ONE_CUT_AT_START : RIM_GOES_ON;
}

static rim_joint joint_after_bisector(const qv_source *source, const qv_rim_piece *piece,
                                      const qv_rim_piece *next) {
    double error = qv_piece_error(source, piece, piece->to);
    if (!is_on_bisector(next)) {
        qv_id steps = steps_between(source->path_map, piece, next);
        bool joins = walls_lead_to(source->map, next, AGAINST_THE_RIM, steps, piece->to, error);
        return joins ? ONE_CUT_AT_END : RIM_JUMPS;
    }

    if (qv_distance(piece->to, next->from) > error) return RIM_JUMPS;
    if (qv_rim_is_smooth(source->path_map, piece, next)) return RIM_GOES_ON;
    return piece->root == next->root ? ONE_CUT_AT_START : RIM_JUMPS;
}

static const qv_rim_piece *piece_after(const qv_path_map *path_map, size_t index) {
    return &path_map->rim[(index + 1) % path_map->rim_count];
}

static rim_joint joint_after(const qv_source *source, size_t index) {
    const qv_rim_piece *piece = &source->path_map->rim[index];
    const qv_rim_piece *next = piece_after(source->path_map, index);
    return is_on_bisector(piece) ? joint_after_bisector(source, piece, next)
                                 : joint_after_wall(source, piece, next);
}

static qv_region_kind kind_of_region_with(const qv_rim_piece *piece) {
    return is_on_bisector(piece) ? QV_REGION_BISECTOR : QV_REGION_WALLS;
}

/* Starts a region at the path to one end of a piece: QV_RIGHT for its start, QV_LEFT for its end.
 */
static bool add_cut(qv_source *source, size_t index, int side, qv_region_kind kind) {
    qv_decomposition *decomposition = source->decomposition;
    if (!QV_RESERVE(&source->pool, decomposition->region, decomposition->cut_count + 1))
        return false;

    const qv_rim_piece *piece = &source->path_map->rim[index];
    bool is_at_start = side == QV_RIGHT;
    qv_region_record region = {.cut = {.step = piece->step,
                                       .node = decomposition->node_of[piece->root],
                                       .angle = is_at_start ? piece->from_angle : piece->to_angle},
                               .cut_end = is_at_start ? piece->from : piece->to,
                               .kind = kind,
                               .rim_begin = is_at_start ? index : index + 1};
    qv_admit(&region.cut_end);

    decomposition->region[decomposition->cut_count++] = region;
    return true;
}

bool qv_find_cuts(qv_source *source) {
    const qv_path_map *path_map = source->path_map;
    if (path_map->rim_count == 0) return true;

    rim_joint before = joint_after(source, path_map->rim_count - 1);
    for (size_t i = 0; i < path_map->rim_count; i++) {
        if (before.cut_at_start) {
            qv_region_kind kind = kind_of_region_with(&path_map->rim[i]);
            if (!add_cut(source, i, QV_RIGHT, kind)) return false;
        }

        rim_joint after = joint_after(source, i);
        if (after.cut_at_end) {
            qv_region_kind kind = after.cut_at_start
                                      ? QV_REGION_EMPTY
                                      : kind_of_region_with(piece_after(path_map, i));
            if (!add_cut(source, i, QV_LEFT, kind)) return false;
        }
        before = after;
    }
    return true;
}
