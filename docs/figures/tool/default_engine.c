/* The figures of a `see` query under the default engine: windows, inflows, prospects and beams. */
#include "common/visibility/cone.h"
#include "common/visibility/ray.h"
#include "scene.h"
#include "see/default_engine/prospect.h"

static void draw_window(sheet *page, const scene *shown, qv_window window) {
    sheet_segment(page, "sight", shown->target, window.corner);
    sheet_segment(page, "window", window.corner, window.end);
}

/* The unit vector at a right angle to a segment, to its left. */
static qv_point left_of(qv_point from, qv_point to) {
    qv_point along = qv_unit(qv_sub(to, from));
    return (qv_point){-along.y, along.x};
}

/* A corner at a vertex where no obstacles touch. */
static qv_id corner_at(const qv_map *map, qv_point point) {
    qv_location location = locate(map, point);
    require(location.kind == QV_ON_VERTEX, "a window does not start at a vertex");
    return qv_vertex(map, qv_from(map, location.edge));
}

/* The unit vector from a window into its hidden side, where its corner's walls are. */
static qv_point toward_hidden_side(const qv_map *map, qv_window window) {
    qv_point on_wall = map->point[qv_corner_after(map, corner_at(map, window.corner))];
    if (qv_orient(window.corner, window.end, on_wall) > 0)
        return left_of(window.corner, window.end);
    return left_of(window.end, window.corner);
}

/* The window that the answer ends on. */
static qv_window best_window(const scene *shown) {
    window_list list = list_windows(shown);
    qv_window best = first_window(shown);
    for (size_t i = 0; i < list.count; i++)
        if (walk_to_window(shown, list.window[i]).length < walk_to_window(shown, best).length)
            best = list.window[i];
    return best;
}

/* ---- Windows --------------------------------------------------------------------------------- */

/* Where to write the length of a walk that ends on a window, so that it is clear of the lines. */
static nudge beside_end(const qv_map *map, qv_window window, qv_point end) {
    if (qv_distance(end, window.corner) <= map->tolerance) return (nudge){24, -12};
    if (qv_distance(end, window.end) <= map->tolerance)
        return nudge_along(qv_unit(qv_sub(window.end, window.corner)), 19);
    return nudge_along(toward_hidden_side(map, window), -17);
}

void draw_windows(const scene *shown) {
    sheet page = open_figure(shown, "windows", "The windows of q, and the shortest walk to each");
    window_list list = list_windows(shown);
    qv_window first = first_window(shown), best = best_window(shown);

    fill_view(&page, shown);
    draw_obstacles(&page, shown);
    for (size_t i = 0; i < list.count; i++) {
        draw_walk(&page, "path", shown, walk_to_window(shown, list.window[i]));
        draw_window(&page, shown, list.window[i]);
    }
    draw_walk(&page, "walk", shown, walk_to_see(shown));

    for (size_t i = 0; i < list.count; i++) {
        qv_window window = list.window[i];
        qv_walk walk = walk_to_window(shown, window);
        const char *ink = qv_same(window.corner, best.corner) ? "red-ink" : "blue-ink";
        sheet_dot(&page, ink, walk.end);
        sheet_length(&page, ink, walk.end, beside_end(shown->map, window, walk.end), walk.length);
    }
    sheet_label(&page, "gold-ink", first.corner, (nudge){-58, 15}, "first window");
    draw_source(&page, shown);
    draw_target(&page, shown);

    sheet_key(&page, KEY_AREA, "yellow", "in sight of q");
    sheet_key(&page, KEY_LINE, "window", "window");
    sheet_key(&page, KEY_LINE, "path", "shortest walk to a window, and its length");
    sheet_key(&page, KEY_LINE, "walk", "the shortest of them");
    sheet_close(&page);
}

/* ---- The inflow ------------------------------------------------------------------------------ */

enum {
    STRIP_MAX = 32 /* more triangles than a figure can show */
};

/* The triangles that a window crosses. */
typedef struct strip {
    qv_id triangle[STRIP_MAX];
    size_t count;
} strip;

static bool add_stretch(void *context, const qv_stretch *stretch) {
    strip *under = context;
    qv_id low = stretch->first < stretch->last ? stretch->first : stretch->last;
    qv_id high = stretch->first < stretch->last ? stretch->last : stretch->first;
    for (qv_id triangle = low; triangle <= high; triangle++) {
        require(under->count < STRIP_MAX, "a window crosses too many triangles");
        under->triangle[under->count++] = triangle;
    }
    return true;
}

static strip strip_under(const scene *shown, qv_window window) {
    strip under = {.count = 0};
    uint64_t counts[QV_COUNTERS] = {0};
    qv_ray ray = {.map = shown->map,
                  .counts = counts,
                  .origin = shown->target,
                  .toward = window.corner,
                  .visit = add_stretch,
                  .context = &under};
    qv_ray_cast_from_corner(&ray, corner_at(shown->map, window.corner));
    return under;
}

/* Whether a point is on the hidden side of a window's line, or is its corner. */
static bool is_hidden(const qv_map *map, qv_window window, qv_point point) {
    return qv_dot(qv_sub(point, window.corner), toward_hidden_side(map, window)) >= 0;
}

/* Fills the part of a triangle that is on the hidden side. */
static void fill_hidden_part(sheet *page, const qv_map *map, qv_window window, qv_id triangle) {
    qv_point hidden = toward_hidden_side(map, window);
    sheet_begin(page, "blue");
    for (qv_id i = 0; i < 3; i++) {
        qv_id edge = qv_edge_of(triangle, i);
        qv_point tail = qv_tail(map, edge), head = qv_head(map, edge);
        if (is_hidden(map, window, tail)) sheet_point(page, tail);
        if (is_hidden(map, window, tail) == is_hidden(map, window, head)) continue;

        double fraction =
            qv_dot(qv_sub(window.corner, tail), hidden) / qv_dot(qv_sub(head, tail), hidden);
        sheet_point(page, qv_along(tail, head, fraction));
    }
    sheet_close_ring(page);
    sheet_end(page);
}

/* Draws a portal, with an arrow into its triangle if any shortest path comes in by it. */
static void draw_inflow_of(sheet *page, const scene *shown, qv_id edge) {
    qv_point tail = qv_tail(shown->map, edge), head = qv_head(shown->map, edge);
    qv_point middle = qv_along(tail, head, 0.5), inward = left_of(tail, head);
    double inflow = shown->source->inflow[edge] * shown->map->tolerance;

    sheet_segment(page, "bold", tail, head);
    if (inflow < INFINITY) sheet_arrow(page, "chain", middle, inward);
    sheet_length(page, "blue-ink", middle, nudge_along(inward, inflow < INFINITY ? -27 : -14),
                 inflow);
}

static void draw_hidden_portals(sheet *page, const scene *shown, qv_window window, qv_id triangle) {
    const qv_map *map = shown->map;
    for (qv_id i = 0; i < 3; i++) {
        qv_id edge = qv_edge_of(triangle, i);
        if (qv_is_wall(map, edge)) continue;
        if (is_hidden(map, window, qv_tail(map, edge)) &&
            is_hidden(map, window, qv_head(map, edge)))
            draw_inflow_of(page, shown, edge);
    }
}

void draw_inflow(const scene *shown) {
    sheet page = open_figure(shown, "inflow", "The strip under a window, and the inflows into it");
    qv_window window = best_window(shown);
    qv_walk walk = walk_to_see(shown);
    strip under = strip_under(shown, window);

    for (size_t i = 0; i < under.count; i++) {
        fill_triangle(&page, "grey", shown, under.triangle[i]);
        fill_hidden_part(&page, shown->map, window, under.triangle[i]);
    }
    draw_portals(&page, shown);
    draw_obstacles(&page, shown);
    draw_window(&page, shown, window);
    draw_walk(&page, "walk", shown, walk);
    for (size_t i = 0; i < under.count; i++)
        draw_hidden_portals(&page, shown, window, under.triangle[i]);

    sheet_dot(&page, "red-ink", walk.end);
    sheet_length(&page, "red-ink", walk.end, (nudge){0, -17}, walk.length);
    draw_source(&page, shown);
    draw_target(&page, shown);

    sheet_key(&page, KEY_LINE, "window", "window");
    sheet_key(&page, KEY_AREA, "blue portal", "hidden half of its strip");
    sheet_key(&page, KEY_AREA, "grey portal", "other half");
    sheet_key(&page, KEY_LINE, "bold", "portal on the hidden side");
    sheet_key(&page, KEY_ARROW, "chain", "its inflow");
    sheet_close(&page);
}

/* ---- Beams ----------------------------------------------------------------------------------- */

/* The engine keeps no record of where its beams went, so they are followed again here, by the
 * source's prospects alone and against a best walk that stays as the first window left it. */

enum {
    BEAMS_MAX = 64 /* more than a figure can show */
};

/* Each beam as it ended: at a wall, or at a portal with no better prospect. */
typedef struct beam_ends {
    qv_cone cone[BEAMS_MAX];
    size_t count;
} beam_ends;

/* The least prospect beyond a cone's exit, which is a portal, over the octants that it spans. */
static double prospect_of(const scene *shown, qv_cone cone) {
    const qv_map *map = shown->map;
    const qv_prospect *prospect = shown->source->prospect;
    const int16_t *beyond = prospect->beyond[cone.exit].in;
    unsigned octant = qv_octant(qv_sub(map->point[cone.right], shown->target));
    unsigned last = qv_octant(qv_sub(map->point[cone.left], shown->target));

    int least = beyond[octant];
    while (octant != last) {
        octant = (octant + 1) % QV_OCTANTS;
        if (beyond[octant] < least) least = beyond[octant];
    }
    return least == QV_HOPELESS ? INFINITY : least / prospect->per_length;
}

static void follow_beam(const scene *shown, qv_cone cone, double best, beam_ends *ends) {
    const qv_map *map = shown->map;
    if (qv_is_wall(map, cone.exit) || prospect_of(shown, cone) >= best) {
        require(ends->count < BEAMS_MAX, "there are too many beams");
        ends->cone[ends->count++] = cone;
        return;
    }

    qv_id entry = qv_twin(map, cone.exit), opposite = qv_opposite(map, entry);
    qv_point eye = shown->target, at = map->point[opposite];
    bool has_right_part = qv_orient(eye, map->point[cone.right], at) > 0;
    bool has_left_part = qv_orient(eye, map->point[cone.left], at) < 0;

    qv_cone right = {qv_next(entry), cone.right, has_left_part ? opposite : cone.left};
    qv_cone left = {qv_previous(entry), has_right_part ? opposite : cone.right, cone.left};
    if (has_right_part) follow_beam(shown, right, best, ends);
    if (has_left_part) follow_beam(shown, left, best, ends);
}

static beam_ends send_beams(const scene *shown, double best) {
    qv_location location = locate(shown->map, shown->target);
    require(location.kind == QV_IN_TRIANGLE, "the target is not inside a triangle");

    beam_ends ends = {.count = 0};
    for (qv_id i = 0; i < 3; i++) {
        qv_id exit = qv_edge_of(qv_triangle_of(location.edge), i);
        follow_beam(shown, qv_first_cone(shown->map, shown->target, exit), best, &ends);
    }
    return ends;
}

/* Where the line of sight through a corner meets a half-edge. */
static qv_point meeting(const scene *shown, qv_id corner, qv_id edge) {
    qv_point tail = qv_tail(shown->map, edge), head = qv_head(shown->map, edge);
    qv_point ahead = qv_sub(shown->map->point[corner], shown->target);
    double fraction =
        qv_cross(ahead, qv_sub(shown->target, tail)) / qv_cross(ahead, qv_sub(head, tail));
    return qv_along(tail, head, fraction);
}

static void fill_beam(sheet *page, const scene *shown, qv_cone cone) {
    qv_point corners[3] = {shown->target, meeting(shown, cone.right, cone.exit),
                           meeting(shown, cone.left, cone.exit)};
    sheet_polygon(page, "gold beam", corners, 3);
}

static void draw_stop(sheet *page, const scene *shown, qv_cone cone) {
    qv_point right = meeting(shown, cone.right, cone.exit);
    qv_point left = meeting(shown, cone.left, cone.exit);
    sheet_segment(page, "bold", right, left);
    sheet_length(page, "", qv_along(right, left, 0.5), nudge_along(left_of(left, right), 21),
                 prospect_of(shown, cone));
}

void draw_beams(const scene *shown) {
    sheet page = open_figure(shown, "beams", "Beams from q, and the prospects that stop them");
    qv_window first = first_window(shown);
    qv_walk best = walk_to_window(shown, first);
    beam_ends ends = send_beams(shown, best.length);

    fill_view(&page, shown);
    for (size_t i = 0; i < ends.count; i++) fill_beam(&page, shown, ends.cone[i]);
    draw_portals(&page, shown);
    draw_obstacles(&page, shown);
    sheet_segment(&page, "window", first.corner, first.end);
    draw_walk(&page, "path", shown, best);
    for (size_t i = 0; i < ends.count; i++)
        if (!qv_is_wall(shown->map, ends.cone[i].exit)) draw_stop(&page, shown, ends.cone[i]);

    sheet_dot(&page, "blue-ink", best.end);
    sheet_length(&page, "blue-ink", best.end, (nudge){-22, 12}, best.length);
    draw_source(&page, shown);
    draw_target(&page, shown);

    sheet_key(&page, KEY_LINE, "path", "walk to the first window");
    sheet_key(&page, KEY_AREA, "gold beam", "beam");
    sheet_key(&page, KEY_LINE, "bold", "where it stops, and the prospect");
    sheet_key(&page, KEY_AREA, "yellow", "in sight, but not visited");
    sheet_close(&page);
}
