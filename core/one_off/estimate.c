/* The keys of a one-off search: lower bounds on the whole walk through a portal or an origin. */
#include "common/wavefront/envelope.h"
#include "common/wavefront/portal.h"
#include "one_off/search.h"

/* The shortest walk through the funnel and then straight to the goal, through any obstacle.
 *
 *                 x image          If the goal is behind the portal, the walk has to come back
 *        left o---+---o right      from some point of it. That is as long as going on to the
 *                / \               goal's mirror image, which is beyond the portal, and so has a
 *          apex o   x goal         root like any other point there. */
static double estimate_by_straight_line(const qv_search *search, const qv_funnel *funnel) {
    qv_tree tree = qv_growing_tree(&search->wave);
    qv_point left = tree.node[funnel->left].at;
    qv_point portal = qv_sub(tree.node[funnel->right].at, left);

    qv_point aim = search->goal;
    double beyond = qv_cross(portal, qv_sub(aim, left));
    if (beyond < 0)
        aim = qv_step(aim, (qv_point){-portal.y, portal.x}, -2 * beyond / qv_dot(portal, portal));

    /* Within rounding of the portal's line, a point may seem to be on neither side of a chain that
     * runs along it. The walk to it then has only the apex that it is sure to pass. */
    qv_implicit_point point = qv_implicit_at(aim);
    if (fabs(beyond) <= tree.point_error * (fabs(portal.x) + fabs(portal.y)))
        return qv_arrive(tree, funnel->apex, search->goal).length;
    return qv_arrive_through(tree, QV_GROWING, funnel, &point).length;
}

/* That estimate is the least over the portal, so it is no more than at either end. */
static bool can_straight_line_exceed(const qv_search *search, const qv_funnel *funnel, double key) {
    qv_tree tree = qv_growing_tree(&search->wave);
    return qv_arrive(tree, funnel->left, search->goal).length > key &&
           qv_arrive(tree, funnel->right, search->goal).length > key;
}

static double estimate_from_corner(const qv_search *search, qv_id corner) {
    return qv_landmark_estimate(search->router->landmarks, search->map, &search->landmark_goal,
                                corner);
}

/* A corner that has a node is the end or the apex of many funnels, so its estimate is kept. */
QV_INLINE double estimate_from_node(const qv_search *search, qv_id node) {
    qv_id corner = search->wave.corner[node];
    double *kept = &search->at_corner[corner].left_to_go;
    if (isnan(*kept)) *kept = estimate_from_corner(search, corner);
    return *kept;
}

/* Landmarks bound what is left to go from the portal's two ends. From a place between them, each of
 * those bounds holds less the distance to its end. Moving toward an end gains as much in its bound
 * as it can save in length, so the walk is least where the two bounds are equal. */
static double estimate_by_landmarks(const qv_search *search, const qv_wavelet *wavelet) {
    const qv_wavefront *wave = &search->wave;
    double from_left = estimate_from_node(search, wavelet->funnel.left);
    double from_right = estimate_from_node(search, wavelet->funnel.right);
    double width = qv_norm(qv_portal_span(wave, wavelet));

    double t = qv_max(0, qv_min(1, (from_left - from_right + width) / (2 * width)));
    double left_to_go = qv_max(from_left - t * width, from_right - (1 - t) * width);
    double estimate = qv_sample_portal(wave, wavelet, t).arrival.length + left_to_go;

    qv_id apex = wavelet->funnel.apex;
    if (wave->corner[apex] == QV_NONE) return estimate;
    return qv_max(estimate, wave->node[apex].length + estimate_from_node(search, apex));
}

void qv_await_turn(qv_search *search, qv_id entry, qv_funnel funnel) {
    if (qv_is_apex_beaten(search, funnel)) return;
    qv_wavelet wavelet = qv_wavelet_at(entry, funnel, QV_NONE);

    double key = search->router->landmarks ? estimate_by_landmarks(search, &wavelet) : 0;
    if (key == 0 || can_straight_line_exceed(search, &funnel, key))
        key = qv_max(key, estimate_by_straight_line(search, &funnel));
    if (key < search->best.length) qv_enqueue(&search->wave, &wavelet, key);
}

double qv_estimate_from_origin(const qv_search *search, const qv_origin *origin) {
    double left_to_go = qv_distance(origin->at, search->goal);
    qv_id corner = qv_corner_of_origin(search->map, origin);
    if (search->router->landmarks && corner != QV_NONE)
        left_to_go = qv_max(left_to_go, estimate_from_corner(search, corner));
    return origin->length + left_to_go;
}
