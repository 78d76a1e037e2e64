/* The border of a light: where it meets the dark, and not a wall.
 *
 * Triangular expansion gives the cones that the eye sees along. Two neighbours meet in a seam, a
 * line of sight with one of them on each side. Each lights its side until it ends on its wall, and
 * from there on the seam is border, but for where that side is a wall:
 *
 *                      #####           dark               = border
 *     eye o - - - - - o#####o=======o===========|         - lit on both sides, or along a wall
 *                           lit     #####  dark
 *
 * The last part here is a line of sight of no width. All this is decided exactly. The arcs are the
 * parts of the two circles that the cones reach, and are rounded. */
#include "common/visibility/cone.h"
#include "sensor/light.h"

/* Arcs whose ends are this many radians apart, or less, are one. It is some hundred roundings of an
 * angle. A shadow so narrow still has its windows, so only the number of arcs depends on it. */
#define SAME_ANGLE 1e-13

typedef struct border_lister {
    const qv_light *light;
    qv_workspace *work;
    qv_border_kind kind;
    qv_curves *border;
    qv_id first_curve; /* of this light */
    double slack; /* a range may only just touch a corner, and rounding must not lose that place */
} border_lister;

/* ---- Lines ----------------------------------------------------------------------------------- */

static void add_line_within_ranges(const border_lister *lister, qv_curve line) {
    const qv_light *light = lister->light;
    if (line.to < light->min_range - lister->slack || line.from > light->range + lister->slack)
        return;

    line.from = qv_min(qv_max(line.from, light->min_range), line.to);
    line.to = qv_max(qv_min(line.to, light->range), line.from);
    qv_add_curve(&lister->work->pool, lister->border, line);
}

typedef struct seam {
    const border_lister *lister;
    qv_ray ray;
    const qv_point *light_ends[2]; /* by side: the vertex where it goes dark, or NULL */
    bool is_dark[2];
    qv_curve piece; /* from the last corner on */
    bool is_border; /* that piece */
} seam;

static void finish_seam_piece(const seam *line) {
    if (line->is_border) add_line_within_ranges(line->lister, line->piece);
}

int qv_side_of_wall_along(const qv_ray *ray, const qv_stretch *stretch) {
    const qv_map *map = ray->map;
    if (qv_is_in_edge(stretch->to) || stretch->first != stretch->last) return QV_NO_SIDE;

    for (qv_id edge = qv_first_edge(stretch->first); !qv_is_own_slot(edge); edge++) {
        if (!qv_is_wall(map, edge) ||
            qv_orient(ray->origin, ray->toward, qv_tail(map, edge)) != 0 ||
            qv_orient(ray->origin, ray->toward, qv_head(map, edge)) != 0)
            continue;
        qv_point in_free_space = map->point[qv_opposite(map, edge)];
        return qv_orient(ray->origin, ray->toward, in_free_space) > 0 ? QV_RIGHT : QV_LEFT;
    }
    return QV_NO_SIDE;
}

/* A crossing may name any corner of a vertex that the ray stands on several sides of. */
static qv_id corner_at_start_of_stretch(const qv_map *map, const qv_stretch *stretch) {
    if (qv_is_ray_end(stretch->from)) return QV_NONE;

    qv_id edge = qv_first_edge(stretch->first);
    while (!qv_same(qv_tail(map, edge), map->point[stretch->from.left])) edge = qv_next(edge);
    return qv_from(map, edge);
}

/* Nothing changes along a seam but at a corner, so a piece starts at each. Returns false if that is
 * out of range. */
static bool begin_seam_piece(seam *line, const qv_stretch *stretch) {
    const qv_light *light = line->lister->light;
    qv_curve *piece = &line->piece;
    finish_seam_piece(line);
    line->is_border = false;

    piece->corner = corner_at_start_of_stretch(light->sight, stretch);
    qv_point start = piece->corner == QV_NONE ? light->eye : light->sight->point[piece->corner];
    piece->from = qv_distance(start, light->eye);
    if (piece->from > light->range + line->lister->slack) return false;

    int walled_side = qv_side_of_wall_along(&line->ray, stretch);
    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        if (line->light_ends[side] && qv_same(*line->light_ends[side], start))
            line->is_dark[side] = true;
        piece->is_open[side] = line->is_dark[side] && side != walled_side;
    }
    line->is_border = piece->is_open[QV_LEFT] || piece->is_open[QV_RIGHT];
    return true;
}

static bool take_seam_stretch(void *context, const qv_stretch *stretch) {
    seam *line = context;
    if (!qv_is_in_edge(stretch->from) && !begin_seam_piece(line, stretch)) return false;

    qv_curve *piece = &line->piece;
    piece->stop = stretch->to;
    qv_point end = qv_crossing_point(&line->ray, stretch->to);
    piece->to = qv_max(piece->from, qv_distance(end, piece->origin));
    return true;
}

/* It starts at `corner`, or at the eye if that is QV_NONE. */
static void follow_seam(seam *line, qv_point toward, qv_id corner) {
    const qv_light *light = line->lister->light;
    line->piece = qv_line_through(light->eye, toward);
    line->ray = (qv_ray){.map = light->sight,
                         .counts = line->lister->work->counts,
                         .origin = light->eye,
                         .toward = toward,
                         .visit = take_seam_stretch,
                         .context = line};

    if (corner == QV_NONE)
        qv_ray_cast(&line->ray, light->location);
    else
        qv_ray_cast_from_corner(&line->ray, corner);
    finish_seam_piece(line);
}

/* The vertex on a seam at which the cone on one side of it ends. It is NULL if the cone's wall goes
 * on across the seam, and so ends that too. */
static const qv_point *end_of_cone_on_seam(const qv_light *light, qv_cone cone, int side) {
    const qv_map *map = light->sight;
    qv_id corner = side == QV_LEFT ? cone.right : cone.left;
    qv_id end = side == QV_LEFT ? qv_from(map, cone.exit) : qv_to(map, cone.exit);
    bool is_on_seam =
        end == corner || qv_orient(light->eye, map->point[corner], map->point[end]) == 0;
    return is_on_seam ? &map->point[end] : NULL;
}

/* How far along a seam the cone on one side of it reaches. */
static double depth_of_cone_on_seam(const qv_light *light, qv_cone cone, int side,
                                    qv_point toward) {
    const qv_map *map = light->sight;
    const qv_point *vertex = end_of_cone_on_seam(light, cone, side);
    if (vertex) return qv_distance(*vertex, light->eye);

    qv_point tail = qv_tail(map, cone.exit), head = qv_head(map, cone.exit);
    double fraction = qv_crossing_fraction(light->eye, toward, tail, head, map->point_error);
    return qv_distance(qv_along(tail, head, fraction), light->eye);
}

/* Adds the part of a seam that has light on just one side. */
static void list_shadow_edge(const border_lister *lister, const qv_cone *beside[2], qv_id corner) {
    qv_point toward = lister->light->sight->point[corner];
    double depth[2] = {0, 0};
    for (int side = QV_LEFT; side <= QV_RIGHT; side++)
        if (beside[side])
            depth[side] = depth_of_cone_on_seam(lister->light, *beside[side], side, toward);

    /* Equal depths may be the rounded ends of a very short window. */
    int dark_side = depth[QV_LEFT] < depth[QV_RIGHT] ? QV_LEFT : QV_RIGHT;
    qv_curve edge = qv_line_through(lister->light->eye, toward);
    edge.corner = corner;
    edge.from = depth[dark_side];
    edge.to = depth[qv_other_side(dark_side)];
    edge.is_open[dark_side] = true;
    add_line_within_ranges(lister, edge);
}

/* `beside` has the cone on each side of the seam, or NULL where an obstacle touches the eye. */
static void list_seam(const border_lister *lister, const qv_cone *beside[2]) {
    const qv_light *light = lister->light;
    qv_id corner = beside[QV_LEFT] ? beside[QV_LEFT]->right : beside[QV_RIGHT]->left;
    bool is_shared = beside[QV_LEFT] && beside[QV_RIGHT] && beside[QV_RIGHT]->left == corner;
    if (is_shared && !qv_grazes(light->sight, light->eye, corner)) return;

    qv_point toward = light->sight->point[corner];
    if (!qv_is_in_cone(light, toward)) return;
    if (lister->kind == QV_SHADOW_EDGES) {
        list_shadow_edge(lister, beside, corner);
        return;
    }

    seam line = {.lister = lister};
    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        line.is_dark[side] = !beside[side];
        if (beside[side]) line.light_ends[side] = end_of_cone_on_seam(light, *beside[side], side);
    }
    follow_seam(&line, toward, is_shared ? corner : QV_NONE);
}

/* Cones with different corners still meet if only a thin wall from the eye is between them. */
static bool do_cones_meet(const qv_light *light, qv_cone right, qv_cone left) {
    if (right.left == left.right) return true;
    qv_point one = light->sight->point[right.left], other = light->sight->point[left.right];
    return qv_orient(light->eye, one, other) == 0 && !qv_between(one, light->eye, other);
}

static void list_seams(const border_lister *lister, const qv_cone *cones, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const qv_cone *right = &cones[i], *left = &cones[i + 1 < count ? i + 1 : 0];
        if (do_cones_meet(lister->light, *right, *left)) {
            list_seam(lister, (const qv_cone *[2]){[QV_LEFT] = left, [QV_RIGHT] = right});
        } else {
            list_seam(lister, (const qv_cone *[2]){[QV_RIGHT] = right});
            list_seam(lister, (const qv_cone *[2]){[QV_LEFT] = left});
        }
    }
}

static void list_side_of_cone(const border_lister *lister, int side) {
    seam line = {.lister = lister};
    line.is_dark[side] = true;
    follow_seam(&line, lister->light->side[side], QV_NONE);
}

/* ---- Arcs ------------------------------------------------------------------------------------ */

static void add_or_extend_arc(const border_lister *lister, qv_curve arc) {
    qv_curves *border = lister->border;
    qv_curve *last = border->count > lister->first_curve ? &border->at[border->count - 1] : NULL;
    if (last && last->kind == QV_ARC && last->radius == arc.radius &&
        last->is_open[QV_LEFT] == arc.is_open[QV_LEFT]) {
        double gap = remainder(arc.from - last->to, QV_FULL_TURN);
        if (fabs(gap) <= SAME_ANGLE) {
            last->to += qv_max(0, gap + (arc.to - arc.from));
            return;
        }
    }
    qv_add_curve(&lister->work->pool, border, arc);
}

/* Adds what the sensor's cone leaves of a part of a circle, which may be two pieces. */
static void add_arc_within_cone(const border_lister *lister, qv_curve arc, double from, double to) {
    const qv_light *light = lister->light;
    if (from > to) return;
    if (!light->has_cone) {
        arc.from = from;
        arc.to = to;
        add_or_extend_arc(lister, arc);
        return;
    }

    double into_cone = qv_within_turn(from - light->first_angle);
    for (int turns = 0; turns < 2; turns++) {
        double start = into_cone - turns * QV_FULL_TURN;
        arc.from = light->first_angle + qv_max(start, 0);
        arc.to = light->first_angle + qv_min(start + (to - from), light->width);
        if (arc.from <= arc.to) add_or_extend_arc(lister, arc);
    }
}

static double angle_from_to(qv_point from, qv_point to) {
    return qv_atan2(qv_cross(from, to), qv_dot(from, to));
}

/* A cone's wall hides the part of the circle that is within an angle of the wall's nearest point.
 */
static void list_arcs_of_cone(const border_lister *lister, qv_curve circle, qv_cone cone) {
    const qv_map *map = lister->light->sight;
    qv_point eye = circle.origin, tail = qv_tail(map, cone.exit), head = qv_head(map, cone.exit);
    double reach = circle.radius - lister->slack;
    bool is_wall = qv_is_wall(map, cone.exit);
    if (is_wall && qv_max(qv_distance(tail, eye), qv_distance(head, eye)) < reach) return;

    qv_point right = qv_sub(map->point[cone.right], eye), left = qv_sub(map->point[cone.left], eye);
    double first = qv_angle_of(right), width = qv_angle_between(right, left);
    double depth = qv_orient_value(tail, head, eye) / qv_distance(tail, head);
    if (!is_wall || depth >= reach) {
        add_arc_within_cone(lister, circle, first, first + width);
        return;
    }

    double nearest = angle_from_to(right, qv_left_of(qv_sub(tail, head)));
    double hidden = qv_acos(depth / reach);
    add_arc_within_cone(lister, circle, first, first + qv_min(width, nearest - hidden));
    add_arc_within_cone(lister, circle, first + qv_max(0, nearest + hidden), first + width);
}

static void list_arcs(const border_lister *lister, size_t cone_count, double radius,
                      int dark_side) {
    if (radius == 0 || radius == INFINITY) return;
    qv_curve circle = qv_arc_about(lister->light->eye, radius, 0, 0);
    circle.is_open[dark_side] = true;
    for (size_t i = 0; i < cone_count; i++)
        list_arcs_of_cone(lister, circle, lister->work->seen[i]);
}

/* ---- The whole border ------------------------------------------------------------------------ */

void qv_list_border(const qv_light *light, qv_workspace *work, qv_border_kind kind,
                    qv_curves *border) {
    const qv_map *map = light->sight;
    border_lister lister = {light, work, kind, border, border->count, map->point_error};

    size_t count = 0;
    qv_first_cones cones = qv_first_cones_of(map, light->eye, light->location);
    for (qv_cone cone; qv_next_first_cone(&cones, &cone);)
        count = qv_expand(map, work, qv_eye_in(map, light->eye), light->range + 2 * lister.slack,
                          cone, count);
    if (work->pool.failed) return;

    list_seams(&lister, work->seen, count);
    if (light->has_cone) {
        list_side_of_cone(&lister, QV_RIGHT);
        list_side_of_cone(&lister, QV_LEFT);
    }
    list_arcs(&lister, count, light->range, QV_RIGHT);
    list_arcs(&lister, count, light->min_range, QV_LEFT);

    /* The eye itself may be all that is lit, as when its cone faces into the wall that it is on. */
    if (light->min_range == 0 && (light->has_cone || light->range == 0))
        qv_add_curve(&work->pool, border, qv_arc_about(light->eye, 0, 0, QV_FULL_TURN));
}
