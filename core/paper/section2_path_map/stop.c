/* Casts a ray from the root to the wall, and asks the funnels there whether another root is
 * shorter. If one is, the bisector lies on the way, and is searched for. */
#include "paper/section2_path_map/stop.h"

#include "common/source/cursor.h"
#include "common/source/segment.h"

/* A ray is given by a second point, which is put this many tolerances away. The tolerance is at
 * least 1e-9 of the map's size and 1e-13 of its largest coordinate, so the point lies beyond the
 * map, and rounding it barely turns the ray. */
#define TOLERANCES_TO_AIM_AT 1e15

/* A ray that happens to end in a corner tells of neither wall. It is turned by this angle, in
 * radians, and cast again. The angle is far above rounding and far below QV_SLIGHT_ANGLE. */
#define TURN_OFF_CORNER 1e-9

/* If that many rays end in corners, the direction is taken to have no piece of the rim. */
enum {
    RAYS_TO_FIND_WALL = 4
};

/* A rival that ties at the root has no hyperbola to guess from. It is tested this fraction of the
 * way out: near enough that it is seldom behind another rival, and far enough for its lead to show
 * above rounding. A bad choice only costs steps. */
#define NEAR_ROOT_FRACTION 1e-4

/* A bisector is bracketed to one tolerance, so one that is within this many is at the root. */
#define TOLERANCES_AT_ROOT 2

/* The curve on which the paths from two sites are equally long. At the distance r in the direction
 * u, r + lead = |r u - toward|, and squaring that gives the equation of qv_stop. */
static qv_stop bisector_stop(const qv_path_map *path_map, qv_id root, qv_id rival) {
    const qv_site *own = &path_map->site[root];
    const qv_site *other = &path_map->site[rival];
    qv_point toward = qv_sub(other->at, own->at);
    double lead = own->length - other->length;
    double separation = qv_norm(toward);

    bool ties_at_root = separation - lead <= QV_LENGTH_NOISE * own->length;
    return (qv_stop){.wall = {QV_NONE, QV_NONE},
                     .rival = rival,
                     .size = ties_at_root ? 0 : (separation - lead) * (separation + lead) / 2,
                     .lead = lead,
                     .toward = toward};
}

static qv_stop wall_stop(const qv_map *map, qv_point root, qv_crossing wall, double distance) {
    qv_point left = map->point[wall.left];
    qv_point right = map->point[wall.right];
    return (qv_stop){.wall = wall,
                     .rival = QV_NONE,
                     .size = qv_orient_value(right, left, root),
                     .toward = {left.y - right.y, right.x - left.x},
                     .distance = distance};
}

/* A path that competes with the root's. */
typedef struct rival_path {
    qv_id site; /* its last bend; QV_NONE if there is no such path */
    double length;
} rival_path;

/* The shortest path to a point of a triangle whose last bend is not at the root. */
static rival_path shortest_rival_path(const qv_source *source, qv_id root, qv_id triangle,
                                      const qv_implicit_point *point) {
    rival_path best = {QV_NONE, INFINITY};
    if (triangle >= source->map->free_count) return best;

    qv_funnel_cursor cursor;
    qv_funnels_near(&cursor, source, triangle, point->at, point->at);
    for (qv_id funnel = qv_next_funnel(&cursor); funnel != QV_NONE;
         funnel = qv_next_funnel(&cursor)) {
        qv_id bend = qv_arrive_by(source, funnel, point).root;
        if (bend == QV_NONE) continue;

        qv_id id = qv_site_of_node(source, bend);
        const qv_site *site = &source->path_map->site[id];
        double length = site->length + qv_distance(site->at, point->at);
        if (id != root && length < best.length) best = (rival_path){id, length};
    }
    return best;
}

static bool is_clearly_shorter(rival_path rival, double length) {
    return rival.length < length * (1 - QV_LENGTH_NOISE);
}

/* The part of a ray in which its bisector is known to lie. Once a rival is shorter it stays so
 * along the ray, since the root's length grows as fast as any can. */
typedef struct bisector_bracket {
    qv_id root;
    qv_point direction;
    double near;  /* the root is still shortest at this distance */
    double far;   /* and at this one it is not */
    qv_id winner; /* the site that is shortest at `far` */
} bisector_bracket;

/* The best rival at a distance along the ray, and whether it beats the root there. */
static rival_path rival_along_ray(const qv_source *source, const bisector_bracket *bracket,
                                  double distance, bool *is_shorter) {
    const qv_site *site = &source->path_map->site[bracket->root];
    qv_implicit_point point = qv_implicit_at(qv_step(site->at, bracket->direction, distance));
    qv_admit(&point.at);

    uint64_t counts[QV_COUNTERS] = {0};
    qv_id triangle = qv_triangle_of(qv_locate(source->map, point.at, counts).edge);
    rival_path rival = shortest_rival_path(source, bracket->root, triangle, &point);
    *is_shorter = is_clearly_shorter(rival, site->length + qv_distance(site->at, point.at));
    return rival;
}

/* Moves `far` onto the bisector. Each rival that is met offers its own bisector as the next guess,
 * and a guess is right if that rival is still the best one there. */
static void narrow_to_bisector(const qv_source *source, bisector_bracket *bracket) {
    qv_id guess = bracket->winner;
    for (int step = 0; bracket->far - bracket->near > source->map->tolerance; step++) {
        qv_stop curve = bisector_stop(source->path_map, bracket->root, guess);
        bool has_curve = curve.size > 0;
        double distance = has_curve ? qv_stop_distance(&curve, bracket->direction)
                                    : NEAR_ROOT_FRACTION * bracket->far;
        bool is_guess = distance > bracket->near && distance < bracket->far && qv_may_guess(step);
        if (!is_guess) distance = (bracket->near + bracket->far) / 2;

        bool is_shorter;
        rival_path rival = rival_along_ray(source, bracket, distance, &is_shorter);
        bool is_confirmed = is_guess && rival.site == guess && (has_curve || is_shorter);
        if (is_confirmed || is_shorter) {
            bracket->far = distance;
            bracket->winner = rival.site;
        } else {
            bracket->near = distance;
        }
        if (is_confirmed) return;

        guess = rival.site == QV_NONE ? bracket->winner : rival.site;
    }
}

static qv_stop stop_at_rival(const qv_source *source, bisector_bracket bracket) {
    const qv_path_map *path_map = source->path_map;
    narrow_to_bisector(source, &bracket);

    qv_stop stop = bisector_stop(path_map, bracket.root, bracket.winner);
    stop.distance = bracket.far;
    if (bracket.far <= TOLERANCES_AT_ROOT * source->map->tolerance) stop.size = 0;
    if (stop.size <= 0) return stop;

    qv_point end = qv_step(path_map->site[bracket.root].at, bracket.direction, bracket.far);
    double angle_from_rival = qv_site_angle(&path_map->site[stop.rival], end);
    stop.rival_gap = qv_gap_of(path_map, stop.rival, end, angle_from_rival);
    return stop;
}

/* Where a ray from a site ends, with no regard to rivals. */
typedef struct wall_hit {
    qv_crossing wall;
    qv_id triangle;          /* the free one beside the wall */
    qv_point direction;      /* of the ray */
    qv_implicit_point point; /* on the wall */
} wall_hit;

static bool note_last_triangle(void *context, const qv_stretch *stretch) {
    wall_hit *hit = context;
    hit->triangle = stretch->last;
    return true;
}

/* Returns false if every ray that was tried ended in a corner, or could not set out. */
static bool shoot_from_site(const qv_source *source, qv_id root, double angle, wall_hit *hit) {
    const qv_map *map = source->map;
    const qv_site *site = &source->path_map->site[root];
    qv_id node = root == QV_SOURCE_SITE ? QV_SOURCE_NODE : source->best_node[site->corner];
    uint64_t counts[QV_COUNTERS] = {0};
    qv_ray ray = {.map = map,
                  .counts = counts,
                  .origin = site->at,
                  .visit = note_last_triangle,
                  .context = hit};
    hit->triangle = QV_NONE;

    for (int attempt = 0; attempt < RAYS_TO_FIND_WALL; attempt++) {
        hit->direction = qv_site_direction(site, angle + TURN_OFF_CORNER * attempt);
        ray.toward = qv_step(site->at, hit->direction, TOLERANCES_TO_AIM_AT * map->tolerance);
        qv_admit(&ray.toward);
        qv_ray_cast_from_node(&ray, source, node);
        if (!qv_is_in_edge(ray.stop)) continue;

        const qv_point *left = &map->point[ray.stop.left];
        const qv_point *right = &map->point[ray.stop.right];
        double t = qv_crossing_fraction(ray.origin, ray.toward, *left, *right, map->point_error);
        hit->wall = ray.stop;
        hit->point = qv_implicit_on(left, right, t);
        return true;
    }
    return false;
}

qv_stop qv_stop_of(const qv_source *source, qv_id root, double angle) {
    wall_hit hit;
    if (!shoot_from_site(source, root, angle, &hit))
        return (qv_stop){.wall = {QV_NONE, QV_NONE}, .rival = QV_NONE, .size = 0, .lead = 1};

    const qv_site *site = &source->path_map->site[root];
    double distance = qv_distance(site->at, hit.point.at);
    rival_path rival = shortest_rival_path(source, root, hit.triangle, &hit.point);
    if (!is_clearly_shorter(rival, site->length + distance))
        return wall_stop(source->map, site->at, hit.wall, distance);

    bisector_bracket bracket = {
        .root = root, .direction = hit.direction, .far = distance, .winner = rival.site};
    return stop_at_rival(source, bracket);
}

/* The angle at which a gap ends on one side: that of a child, or of the edge of the shadow. */
static double gap_limit(const qv_path_map *path_map, qv_id site, qv_id gap, int side) {
    if (side == QV_RIGHT) {
        if (gap == qv_first_gap(path_map, site)) return path_map->site[site].from;
        return path_map->site[path_map->child[gap - 1]].angle;
    }
    if (gap == qv_last_gap(path_map, site)) return path_map->site[site].to;
    return path_map->site[path_map->child[gap]].angle;
}

double qv_stop_limit(const qv_source *source, qv_id root, const qv_stop *stop, int side) {
    const qv_path_map *path_map = source->path_map;
    const qv_site *own = &path_map->site[root];
    double never = qv_sign_of(side) * INFINITY;
    if (stop->size <= 0) return never;

    if (stop->rival == QV_NONE) {
        qv_id corner = side == QV_LEFT ? stop->wall.left : stop->wall.right;
        return qv_site_angle(own, source->map->point[corner]);
    }

    /* The rival faces the bisector from the other side. Left and right change places for it, and
     * the lead and the vector between the two change sign. */
    const qv_site *rival = &path_map->site[stop->rival];
    double angle = gap_limit(path_map, stop->rival, stop->rival_gap, qv_other_side(side));
    qv_point direction = qv_site_direction(rival, angle);
    double distance = stop->size / (-stop->lead - qv_dot(direction, stop->toward));
    if (!(distance > 0 && distance < INFINITY)) return never;
    return qv_site_angle(own, qv_step(rival->at, direction, distance));
}
