#include "paper/section2_path_map/stop.h"

#include "common/source/wedges.h"

static qv_stop bisector(const qv_source *source, qv_id root, qv_id rival) {
    const qv_site *own = &source->path_map->site[root], *other = &source->path_map->site[rival];
    qv_point toward = qv_sub(other->at, own->at);
    double lead = own->length - other->length, apart = qv_norm(toward);
    /* A rival that ties at the root itself is as short from the start. */
    bool ties = apart - lead <= 1e-13 * own->length;
    return (qv_stop){{QV_NONE, QV_NONE},
                     rival,
                     0,
                     ties ? 0 : (apart - lead) * (apart + lead) / 2,
                     lead,
                     toward,
                     0};
}

/* The shortest path to a spot whose last bend is not at the root; `root` in the result is a site.
 */
static qv_arrival best_rival(const qv_source *source, qv_id root, qv_id triangle,
                             const qv_implicit_point *spot) {
    qv_arrival best = QV_NO_ARRIVAL;
    if (triangle >= source->map->free_count) return best;
    qv_funnel_cursor roll;
    qv_funnels_near(&roll, source, triangle, spot->at, spot->at);
    for (qv_id funnel; (funnel = qv_next_funnel(&roll)) != QV_NONE;) {
        qv_id id = qv_site_of_node(source, qv_arrive_by(source, funnel, spot).root);
        const qv_site *site = &source->path_map->site[id];
        double length = site->length + qv_distance(site->at, spot->at);
        if (id != root && length < best.length) best = (qv_arrival){length, spot->at, id};
    }
    return best;
}

static bool beats(qv_arrival rival, double length) {
    return rival.length < length * (1 - 1e-13);
}

/* Once a rival is shorter it stays so along the ray, so the place is bracketed; each rival met
 * offers its own bisector as the next guess. */
static qv_stop meet_rival(const qv_source *source, qv_id root, qv_point direction, double far,
                          qv_id winner) {
    const qv_site *site = &source->path_map->site[root];
    const qv_map *map = source->map;
    uint64_t counts[QV_COUNTERS] = {0};
    double near = 0;
    for (qv_id guess = winner, step = 0; far - near > map->tolerance; step++) {
        qv_stop stop = bisector(source, root, guess);
        double distance = stop.size > 0 ? qv_stop_distance(&stop, direction) : 1e-4 * far;
        bool guessed = distance > near && distance < far && (step < 8 || step % 2);
        if (!guessed) distance = (near + far) / 2;
        qv_implicit_point spot = qv_implicit_at(qv_step(site->at, direction, distance));
        qv_admit(&spot.at);
        qv_arrival rival =
            best_rival(source, root, qv_locate(map, spot.at, counts).edge / 4, &spot);
        double length = site->length + qv_distance(site->at, spot.at);
        if (guessed && rival.root == guess && (stop.size > 0 || beats(rival, length))) {
            winner = guess;
            far = distance;
            break;
        }
        *(beats(rival, length) ? &far : &near) = distance;
        if (beats(rival, length)) winner = rival.root;
        guess = rival.root == QV_NONE ? winner : rival.root;
    }
    qv_stop stop = bisector(source, root, winner);
    stop.distance = far;
    if (far <= 2 * map->tolerance) stop.size = 0;
    if (stop.size <= 0) return stop;
    qv_point end = qv_step(site->at, direction, far);
    stop.wedge = qv_wedge_of(source->path_map, winner, end,
                             qv_site_angle(&source->path_map->site[winner], end));
    return stop;
}

static bool note_triangle(void *context, const qv_stretch *stretch) {
    *(qv_id *)context = stretch->last;
    return true;
}

qv_stop qv_stop_of(const qv_source *source, qv_id root, double angle) {
    const qv_map *map = source->map;
    const qv_site *site = &source->path_map->site[root];
    uint64_t counts[QV_COUNTERS] = {0};
    qv_id triangle = QV_NONE;
    qv_ray ray = {map, counts, site->at, .visit = note_triangle, .context = &triangle};
    qv_point direction;
    /* A ray that happens to end in a corner tells of neither wall. */
    for (int tries = 0; tries < 4 && ray.stop.left == ray.stop.right; tries++) {
        direction = qv_site_direction(site, angle + 1e-9 * tries);
        ray.toward = qv_step(site->at, direction, 1e15 * map->tolerance);
        qv_admit(&ray.toward);
        if (root)
            qv_ray_cast_from_corner(&ray, site->corner);
        else
            qv_ray_cast(&ray, source->location);
    }
    if (ray.stop.left == ray.stop.right) return (qv_stop){{QV_NONE, QV_NONE}, QV_NONE, .lead = 1};
    const qv_point *left = &map->point[ray.stop.left], *right = &map->point[ray.stop.right];
    qv_implicit_point spot = qv_implicit_on(
        left, right, qv_crossing_fraction(ray.origin, ray.toward, *left, *right, map->point_error));
    double distance = qv_distance(site->at, spot.at);
    qv_arrival rival = best_rival(source, root, triangle, &spot);
    if (beats(rival, site->length + distance))
        return meet_rival(source, root, direction, distance, rival.root);
    return (qv_stop){ray.stop, QV_NONE,
                     0,        qv_orient_value(*right, *left, site->at),
                     0,        {left->y - right->y, right->x - left->x},
                     distance};
}

double qv_stop_limit(const qv_source *source, qv_id root, const qv_stop *stop, int end) {
    const qv_path_map *atlas = source->path_map;
    double never = end ? INFINITY : -INFINITY;
    if (stop->size <= 0) return never;
    if (stop->rival == QV_NONE)
        return qv_site_angle(&atlas->site[root],
                             source->map->point[end ? stop->wall.left : stop->wall.right]);
    /* The rival sees the bisector run the other way. */
    const qv_site *rival = &atlas->site[stop->rival];
    double angle = end ? rival->from : rival->to;
    if (stop->wedge != atlas->child_start[stop->rival + !end])
        angle = atlas->site[atlas->child[stop->wedge - (qv_id)end]].angle;
    qv_point direction = qv_site_direction(rival, angle);
    double distance = stop->size / (-stop->lead - qv_dot(direction, stop->toward));
    if (!(distance > 0 && distance < INFINITY)) return never;
    return qv_site_angle(&atlas->site[root], qv_step(rival->at, direction, distance));
}
