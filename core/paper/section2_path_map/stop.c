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

/* These affect only speed. */
#define BESIDE_EXPECTED_STOP 1e-3 /* the first probes are this share of its distance from it */
enum {
    STRETCHES_IN_SHORT_RAY = 32, /* about as costly as one probe */
    HALVINGS_BETWEEN_RAYS = 3,
    MOST_SHORT_RAYS = 12 /* by then the part in doubt is about as short as the tolerance */
};

/* A rival that ties at the root has no hyperbola to guess from. It is tested this fraction of the
 * way out: near enough that it is seldom behind another rival, and far enough for its lead to show
 * above rounding. A bad choice only costs steps. */
#define NEAR_ROOT_FRACTION 1e-4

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

static qv_stop wall_stop(const qv_map *map, qv_point root, qv_crossing wall, qv_id triangle,
                         double distance) {
    qv_point left = map->point[wall.left];
    qv_point right = map->point[wall.right];
    return (qv_stop){.wall = wall,
                     .triangle = triangle,
                     .rival = QV_NONE,
                     .size = qv_orient_value(right, left, root),
                     .toward = {left.y - right.y, right.x - left.x},
                     .distance = distance};
}

/* ---- The paths to one point ------------------------------------------------------------------ */

/* The part of a ray in which its stop is known to lie. Once a rival is shorter it stays so along
 * the ray, since the root's length grows as fast as any can. */
typedef struct bisector_bracket {
    qv_id root;
    qv_point direction;
    double near;  /* the root is still shortest at this distance */
    double far;   /* and at this one it is not */
    qv_id winner; /* a site that is shorter at `far` */
} bisector_bracket;

/* What the funnels say of one point of the ray. */
typedef struct rival_paths {
    /* Of the rivals that are shorter there, the one whose bisector the ray meets first; or else the
     * shortest rival; or else QV_NONE. */
    qv_id likeliest;
    bool is_beaten;        /* a rival is shorter than the root by more than noise */
    bool is_past_bisector; /* a rival that has a bisector with the root is shorter, by any amount */
    bool has_met_root;     /* some funnel there has the root's own path, which is therefore clear */
    bool has_met_guess;    /* likewise for the site that was asked about */
} rival_paths;

/* Infinite if the ray does not meet it after `near`. */
static double distance_to_bisector(const qv_path_map *path_map, const bisector_bracket *way,
                                   qv_id rival) {
    qv_stop curve = bisector_stop(path_map, way->root, rival);
    double distance = qv_stop_distance(&curve, way->direction);
    return distance > way->near ? distance : INFINITY;
}

static rival_paths read_rivals(const qv_source *source, const bisector_bracket *way, qv_id guess,
                               qv_id triangle, const qv_implicit_point *point) {
    const qv_site *site = source->path_map->site;
    rival_paths found = {.likeliest = QV_NONE};
    if (triangle >= source->map->free_count) return found;

    double own = site[way->root].length + qv_distance(site[way->root].at, point->at);
    double least = INFINITY, nearest = INFINITY;
    qv_funnel_cursor cursor;
    qv_funnels_near(&cursor, source, triangle, point->at, point->at);
    for (qv_id funnel = qv_next_funnel(&cursor); funnel != QV_NONE;
         funnel = qv_next_funnel(&cursor)) {
        qv_id bend = qv_arrive_by(source, funnel, point).root;
        source->path_map->counts[QV_COUNTER_FUNNEL_SEARCHES]++;
        if (bend == QV_NONE) continue;

        qv_id id = qv_site_of_node(source, bend);
        if (id == guess) found.has_met_guess = true;
        if (id == way->root) {
            found.has_met_root = true;
            continue;
        }

        double length = site[id].length + qv_distance(site[id].at, point->at);
        double meets = length < own ? distance_to_bisector(source->path_map, way, id) : INFINITY;
        if (meets < nearest || (nearest == INFINITY && length < least)) found.likeliest = id;
        nearest = qv_min(nearest, meets);
        least = qv_min(least, length);
    }

    found.is_beaten = least < own * (1 - QV_LENGTH_NOISE);
    found.is_past_bisector = nearest < INFINITY;
    return found;
}

static qv_point point_on_way(const qv_source *source, const bisector_bracket *way,
                             double distance) {
    qv_point point = qv_step(source->path_map->site[way->root].at, way->direction, distance);
    qv_admit(&point);
    return point;
}

/* The same for the point at a distance along the ray, which has to be located. */
static rival_paths rivals_along_ray(const qv_source *source, const bisector_bracket *way,
                                    qv_id guess, double distance) {
    uint64_t *counts = source->path_map->counts;
    qv_implicit_point point = qv_implicit_at(point_on_way(source, way, distance));
    qv_id triangle = qv_triangle_of(qv_locate(source->map, point.at, counts).edge);
    return read_rivals(source, way, guess, triangle, &point);
}

/* ---- The way to a bisector ------------------------------------------------------------------- */

/* Moves `far` onto the bisector. Each rival that is met offers its own bisector as the next guess,
 * and a guess is right if that rival reaches the point, and no other is clearly shorter there. */
static void narrow_to_bisector(const qv_source *source, bisector_bracket *bracket) {
    qv_id guess = bracket->winner;
    for (int step = 0; bracket->far - bracket->near > source->map->tolerance; step++) {
        qv_stop curve = bisector_stop(source->path_map, bracket->root, guess);
        bool has_curve = curve.size > 0;
        double distance = has_curve ? qv_stop_distance(&curve, bracket->direction)
                                    : NEAR_ROOT_FRACTION * bracket->far;
        bool is_guess = distance > bracket->near && distance < bracket->far && qv_may_guess(step);
        if (!is_guess) distance = (bracket->near + bracket->far) / 2;

        rival_paths rivals = rivals_along_ray(source, bracket, guess, distance);
        bool is_right = has_curve ? rivals.has_met_guess && !rivals.is_beaten
                                  : rivals.likeliest == guess && rivals.is_beaten;
        if (is_guess && is_right) {
            bracket->far = distance;
            bracket->winner = guess;
            return;
        }

        if (rivals.is_beaten) {
            bracket->far = distance;
            bracket->winner = rivals.likeliest;
        } else {
            bracket->near = distance;
        }
        guess = rivals.likeliest == QV_NONE ? bracket->winner : rivals.likeliest;
    }
}

static qv_id gap_of_rival_at(const qv_path_map *path_map, qv_id rival, qv_point point) {
    return qv_gap_of(path_map, rival, point, qv_site_angle(&path_map->site[rival], point));
}

static qv_stop stop_at_rival(const qv_source *source, bisector_bracket bracket) {
    const qv_path_map *path_map = source->path_map;
    narrow_to_bisector(source, &bracket);

    qv_stop stop = bisector_stop(path_map, bracket.root, bracket.winner);
    stop.distance = bracket.far;
    if (stop.size <= 0) return stop;

    qv_point end = qv_step(path_map->site[bracket.root].at, bracket.direction, bracket.far);
    stop.rival_gap = gap_of_rival_at(path_map, stop.rival, end);
    return stop;
}

/* ---- The way to the wall --------------------------------------------------------------------- */

/* Where a ray from a site ends, with no regard to rivals. */
typedef struct wall_hit {
    qv_crossing wall;
    qv_id triangle;          /* the free one beside the wall */
    qv_implicit_point point; /* on the wall */
    qv_id stretches_left;    /* until the ray gives up */
} wall_hit;

static bool note_last_triangle(void *context, const qv_stretch *stretch) {
    wall_hit *hit = context;
    hit->triangle = stretch->last;
    return --hit->stretches_left > 0;
}

typedef enum ray_fate {
    RAY_HITS_WALL,
    RAY_COMES_TO_FAR,
    RAY_GIVES_UP,
    RAY_FAILS /* it ends in a corner, or cannot set out */
} ray_fate;

/* Casts a ray from `near` to `far`, which may be infinite. */
static ray_fate shoot_along(const qv_source *source, const bisector_bracket *way, wall_hit *hit) {
    const qv_map *map = source->map;
    uint64_t *counts = source->path_map->counts;
    double aim = qv_min(way->far, TOLERANCES_TO_AIM_AT * map->tolerance);
    qv_ray ray = {.map = map,
                  .counts = counts,
                  .origin = point_on_way(source, way, way->near),
                  .toward = point_on_way(source, way, aim),
                  .bounded = way->far < INFINITY,
                  .visit = note_last_triangle,
                  .context = hit};
    if (qv_same(ray.origin, ray.toward)) return RAY_FAILS;

    qv_id corner = source->path_map->site[way->root].corner;
    if (way->near > 0)
        qv_ray_cast(&ray, qv_locate(map, ray.origin, counts));
    else
        qv_ray_cast_from_node(&ray, source,
                              corner == QV_NONE ? QV_SOURCE_NODE : source->best_node[corner]);

    if (hit->stretches_left == 0) return RAY_GIVES_UP;
    if (ray.arrived) return RAY_COMES_TO_FAR;
    if (!qv_is_in_edge(ray.stop) || hit->triangle == QV_NONE) return RAY_FAILS;

    const qv_point *left = &map->point[ray.stop.left], *right = &map->point[ray.stop.right];
    double t = qv_crossing_fraction(ray.origin, ray.toward, *left, *right, map->point_error);
    hit->wall = ray.stop;
    hit->point = qv_implicit_on(left, right, t);
    return RAY_HITS_WALL;
}

/* The stop of a ray that has come to a wall. */
static qv_stop stop_by_wall(const qv_source *source, bisector_bracket way, const wall_hit *hit) {
    const qv_site *site = &source->path_map->site[way.root];
    way.far = qv_distance(site->at, hit->point.at);
    rival_paths rivals = read_rivals(source, &way, QV_NONE, hit->triangle, &hit->point);
    if (!rivals.is_beaten)
        return wall_stop(source->map, site->at, hit->wall, hit->triangle, way.far);

    way.winner = rivals.likeliest;
    return stop_at_rival(source, way);
}

/* Moves one end of the way to a distance between them: `near` if the root's own path is a shortest
 * one there, and otherwise `far`. That point may be past a wall, or past a bisector. */
static void probe_way(const qv_source *source, bisector_bracket *way, double distance) {
    if (!(distance > way->near && distance < way->far)) return;

    uint64_t *counts = source->path_map->counts;
    qv_implicit_point point = qv_implicit_at(point_on_way(source, way, distance));
    qv_location location = qv_locate(source->map, point.at, counts);
    rival_paths rivals = {0};
    if (location.kind == QV_IN_TRIANGLE)
        rivals = read_rivals(source, way, QV_NONE, qv_triangle_of(location.edge), &point);

    if (rivals.has_met_root && !rivals.is_beaten) {
        way->near = distance;
    } else {
        /* A convoy cuts the root's path off at a smaller lead than counts as clear here. */
        way->far = distance;
        way->winner = rivals.is_beaten || rivals.is_past_bisector ? rivals.likeliest : QV_NONE;
    }
}

/* A thin cell may cross as many triangles as there are cells. So a ray that is long is not
 * followed: points of it are located, until the part that holds its end is short. Returns false if
 * ties or rounding leave the end in doubt. */
static bool search_for_stop(const qv_source *source, bisector_bracket way, double expected,
                            qv_stop *stop) {
    double diagonal = qv_distance(source->map->low, source->map->high);

    for (int round = 0; round < MOST_SHORT_RAYS; round++) {
        wall_hit hit = {.triangle = QV_NONE, .stretches_left = STRETCHES_IN_SHORT_RAY};
        ray_fate fate = shoot_along(source, &way, &hit);
        if (fate == RAY_HITS_WALL) {
            *stop = stop_by_wall(source, way, &hit);
            return true;
        }
        if (fate == RAY_COMES_TO_FAR && way.winner != QV_NONE) {
            *stop = stop_at_rival(source, way);
            return true;
        }
        if (fate == RAY_FAILS) return false;

        /* The way is clear after all: it was only a tie that hid the root's path at `far`. */
        if (fate == RAY_COMES_TO_FAR) {
            way.near = way.far;
            way.far = INFINITY;
            continue;
        }

        /* Within the tolerance of the root, rounding may put a probe behind the root's walls. */
        if (round == 0 && expected > source->map->tolerance) {
            probe_way(source, &way, expected * (1 - BESIDE_EXPECTED_STOP));
            probe_way(source, &way, expected * (1 + BESIDE_EXPECTED_STOP));
        }
        for (int i = 0; round > 0 && i < HALVINGS_BETWEEN_RAYS; i++)
            probe_way(source, &way, (way.near + qv_min(way.far, diagonal)) / 2);
    }
    return false;
}

qv_stop qv_stop_of(const qv_source *source, qv_id root, double angle, double expected) {
    const qv_site *site = &source->path_map->site[root];
    bisector_bracket way = {root, qv_site_direction(site, angle), 0, INFINITY, QV_NONE};
    qv_stop stop;
    if (search_for_stop(source, way, expected, &stop)) return stop;

    for (int attempt = 0; attempt < RAYS_TO_FIND_WALL; attempt++) {
        wall_hit hit = {.triangle = QV_NONE, .stretches_left = QV_NONE};
        way.direction = qv_site_direction(site, angle + TURN_OFF_CORNER * attempt);
        if (shoot_along(source, &way, &hit) == RAY_HITS_WALL)
            return stop_by_wall(source, way, &hit);
    }
    return (qv_stop){.wall = {QV_NONE, QV_NONE}, .rival = QV_NONE, .size = 0, .lead = 1};
}

/* ---- Trying a stop that is expected ---------------------------------------------------------- */

static bool ends_on_wall(const qv_source *source, const bisector_bracket *way, const qv_stop *model,
                         qv_stop *stop) {
    const qv_map *map = source->map;
    qv_point from = source->path_map->site[way->root].at;
    qv_point aim = point_on_way(source, way, TOLERANCES_TO_AIM_AT * map->tolerance);
    const qv_point *left = &map->point[model->wall.left], *right = &map->point[model->wall.right];
    if (qv_orient(from, aim, *left) <= 0 || qv_orient(from, aim, *right) >= 0 ||
        qv_orient(*right, *left, from) <= 0)
        return false;

    double t = qv_crossing_fraction(from, aim, *left, *right, map->point_error);
    qv_implicit_point point = qv_implicit_on(left, right, t);
    *stop = wall_stop(map, from, model->wall, model->triangle, qv_distance(from, point.at));

    rival_paths rivals = read_rivals(source, way, QV_NONE, model->triangle, &point);
    return rivals.has_met_root && !rivals.is_beaten;
}

static bool ends_at_rival(const qv_source *source, const bisector_bracket *way, qv_id rival,
                          qv_stop *stop) {
    *stop = bisector_stop(source->path_map, way->root, rival);
    stop->distance = qv_stop_distance(stop, way->direction);
    if (!(stop->distance > 0 && stop->distance <= qv_distance(source->map->low, source->map->high)))
        return false;

    rival_paths rivals = rivals_along_ray(source, way, rival, stop->distance);
    if (!rivals.has_met_root || !rivals.has_met_guess || rivals.is_beaten) return false;

    qv_point end = point_on_way(source, way, stop->distance);
    stop->rival_gap = gap_of_rival_at(source->path_map, rival, end);
    return true;
}

/* If the root's path is a shortest one at a point, it is so all the way there. */
bool qv_stop_like(const qv_source *source, qv_id root, double angle, const qv_stop *model,
                  qv_stop *stop) {
    const qv_site *site = &source->path_map->site[root];
    bisector_bracket way = {root, qv_site_direction(site, angle), 0, INFINITY, QV_NONE};
    if (model->rival != QV_NONE) return ends_at_rival(source, &way, model->rival, stop);
    return model->wall.left != QV_NONE && ends_on_wall(source, &way, model, stop);
}

/* ---- Where a stop ends ----------------------------------------------------------------------- */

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
