/* Lays a line of the fence through the walkable map, and keeps the parts that are in the zone.
 *
 * An exact fence is in the zone all along. Any other is cut by walls into chords, and along a chord
 * a light can change its verdict only where that light's own fence crosses:
 *
 *                 |  lit by another  |              So one probe settles a part from cut to cut. If
 *     o===========+- - - - -x- - - - +=====x==|     some light is against it, only that light's
 *                 |       probe      |              cuts are looked for, and no others.
 *
 * A line costs O(1) for each triangle that it crosses, and for each part a few probes, each of
 * which is a ray for each light and a search of the box tree. */
#include "see/sight_map/lit_window.h"
#include "sensor/zone.h"

/* In hairs. Cuts that are closer together are not told apart, so a probe of a shorter part proves
 * nothing. If the zone is really there, its other curves lead to it. */
#define SHORTEST_PART 4

/* ---- Casting --------------------------------------------------------------------------------- */

qv_point qv_start_of_line(const qv_zone *zone, const qv_curve *line) {
    return line->corner == QV_NONE ? line->origin : zone->sight->point[line->corner];
}

static void cast_along_sight_line(const qv_zone *zone, qv_workspace *work, const qv_curve *line,
                                  qv_ray *ray) {
    qv_query query = qv_query_of(zone->map, zone->sight, work, line->origin, INFINITY);
    if (qv_is_at_corner(line->stop)) ray->toward = zone->sight->point[line->stop.left];

    qv_sight_window window = {
        .start = qv_start_of_line(zone, line), .toward = ray->toward, .screen = line->stop};
    qv_follow_sight_window(&query, &window, ray);
}

void qv_cast_along_fence(const qv_zone *zone, qv_workspace *work, const qv_curve *line,
                         qv_ray *ray) {
    ray->map = zone->map;
    ray->counts = work->counts;
    ray->origin = line->origin;
    ray->toward = line->toward;

    if (!zone->is_exact) {
        ray->bounded = true;
        ray->piercing = true;
        qv_ray_cast(ray, qv_locate(zone->map, line->origin, work->counts));
    } else if (zone->sight != zone->map) {
        cast_along_sight_line(zone, work, line, ray);
    } else if (line->corner == QV_NONE) {
        qv_ray_cast(ray, zone->light[0].location);
    } else {
        qv_ray_cast_from_corner(ray, line->corner);
    }
}

/* ---- From stretches to panels ---------------------------------------------------------------- */

typedef struct line_layer {
    const qv_zone *zone;
    qv_workspace *work;
    const qv_curve *line;
    qv_ray ray;
    size_t whole_count; /* in work->whole_panels: all that is free, in the zone or not */
    size_t count;       /* in work->panels */
} line_layer;

static double position_in_layer(const line_layer *layer, qv_crossing crossing, qv_point ray_end) {
    qv_point at = qv_is_ray_end(crossing) ? ray_end : qv_crossing_point(&layer->ray, crossing);
    return qv_position_on_line(layer->line, at);
}

/* Whether the ray comes into a triangle by a portal. It may also come out of an obstacle into a
 * neighbour of the triangle that it left, so the edge itself must be looked at. */
static bool follows_last_panel(const line_layer *layer, const qv_stretch *stretch) {
    const qv_map *map = layer->zone->map;
    if (layer->whole_count == 0 || !qv_is_in_edge(stretch->from)) return false;

    for (qv_id edge = qv_first_edge(stretch->first); !qv_is_own_slot(edge); edge++)
        if (qv_from(map, edge) == stretch->from.left && qv_to(map, edge) == stretch->from.right)
            return !qv_is_wall(map, edge);
    return false;
}

/* For a stretch in one triangle. Returns whether the ray should go on. */
static bool add_whole_panel(line_layer *layer, qv_stretch stretch) {
    qv_workspace *work = layer->work;
    const qv_curve *line = layer->line;
    double slack = layer->zone->sight->point_error;
    qv_panel panel = {.stretch = stretch, .continues = follows_last_panel(layer, &stretch)};

    panel.enters = panel.continues ? work->whole_panels[layer->whole_count - 1].leaves
                                   : position_in_layer(layer, stretch.from,
                                                       qv_start_of_line(layer->zone, line));
    if (panel.enters > line->to + slack) return false;
    panel.leaves = qv_max(panel.enters, position_in_layer(layer, stretch.to, layer->ray.toward));
    if (panel.leaves < line->from - slack) return true;

    panel.from = qv_min(qv_max(panel.enters, line->from), panel.leaves);
    panel.to = qv_max(qv_min(panel.leaves, line->to), panel.from);
    if (!QV_RESERVE(&work->pool, work->whole_panels, layer->whole_count + 1)) return false;
    work->whole_panels[layer->whole_count++] = panel;
    return true;
}

static bool split_stretch_into_panels(void *context, const qv_stretch *stretch) {
    line_layer *layer = context;
    const qv_map *map = layer->zone->map;
    bool runs_down = stretch->last < stretch->first;

    qv_stretch part = *stretch;
    while (part.first != stretch->last) {
        part.last = part.first;
        part.to = qv_exit_crossing(map, qv_exit_along_sleeve(map, part.first, runs_down));
        if (!add_whole_panel(layer, part)) return false;

        part.first = runs_down ? part.first - 1 : part.first + 1;
        part.from = part.to;
    }
    part.last = stretch->last;
    part.to = stretch->to;
    return add_whole_panel(layer, part);
}

/* ---- Cuts ------------------------------------------------------------------------------------ */

/* Looks for the first place on a line, after one position, where another curve meets it. */
typedef struct cut_finder {
    const qv_curve *line;
    double slack;
    double after, first;
} cut_finder;

static void note_cut(cut_finder *finder, double position) {
    if (position > finder->after && position < finder->first) finder->first = position;
}

/* A curve that runs almost along the line may change its verdict by ending, and never cross it. */
static void note_cut_if_near(cut_finder *finder, qv_point end) {
    if (fabs(qv_height_over_line(finder->line, end)) <= finder->slack)
        note_cut(finder, qv_position_on_line(finder->line, end));
}

static void note_cuts_by_line(cut_finder *finder, const qv_curve *other) {
    const qv_curve *line = finder->line;
    note_cut_if_near(finder, other->origin);
    note_cut_if_near(finder, other->toward);

    double start = qv_height_over_line(line, other->origin);
    double end = qv_height_over_line(line, other->toward);
    if ((start < 0) == (end < 0)) return;
    double from = qv_position_on_line(line, other->origin);
    double to = qv_position_on_line(line, other->toward);
    note_cut(finder, from + (to - from) * (start / (start - end)));
}

/* A cut too many costs only a probe, so the arc's whole circle is taken. */
static void note_cuts_by_arc(cut_finder *finder, const qv_curve *arc) {
    double positions[2];
    if (!qv_line_cuts_circle(finder->line, arc->origin, arc->radius, finder->slack, positions))
        return;
    note_cut(finder, positions[0]);
    note_cut(finder, positions[1]);
}

/* The first cut between two positions, or else `to`: by the fence of one light, or of all if that
 * is QV_NONE. It is at least a hair on, so the line is sure to be finished. */
static double first_cut_between(const line_layer *layer, double from, double to, qv_id light) {
    const qv_zone *zone = layer->zone;
    const qv_curve *line = layer->line;
    cut_finder finder = {line, qv_zone_slack(zone), from + zone->hair, to};

    qv_box_cursor cursor =
        qv_boxes_along(&zone->fence_tree, qv_point_on_line(line, from), qv_point_on_line(line, to));
    if (light != QV_NONE)
        qv_keep_boxes_between(&cursor, zone->fence_start[light], zone->fence_start[light + 1]);

    for (qv_id i; qv_next_box(&cursor, &i);) {
        const qv_curve *other = &zone->fence.at[i];
        if (other->kind == QV_ARC)
            note_cuts_by_arc(&finder, other);
        else if (other != line)
            note_cuts_by_line(&finder, other);
    }
    return finder.first;
}

/* ---- What is in the zone --------------------------------------------------------------------- */

/* Whole panels that only portals part. */
typedef struct panel_chord {
    const qv_panel *first, *last;
} panel_chord;

/* The first panel that goes on beyond a position, or else the last. */
static const qv_panel *panel_of_chord_at(panel_chord chord, double position) {
    while (chord.first < chord.last) {
        const qv_panel *middle = chord.first + (chord.last - chord.first) / 2;
        if (middle->to <= position)
            chord.first = middle + 1;
        else
            chord.last = middle;
    }
    return chord.first;
}

/* `extends` tells that the part before it, on the same chord, was kept too. */
static void keep_part_of_chord(line_layer *layer, panel_chord chord, double from, double to,
                               bool extends) {
    qv_workspace *work = layer->work;
    for (const qv_panel *whole = panel_of_chord_at(chord, from);; whole++) {
        qv_panel panel = *whole;
        panel.from = qv_max(panel.from, from);
        panel.to = qv_min(panel.to, to);
        panel.continues = extends;

        if (extends && work->panels[layer->count - 1].stretch.first == panel.stretch.first) {
            work->panels[layer->count - 1].to = panel.to;
        } else {
            if (!QV_RESERVE(&work->pool, work->panels, layer->count + 1)) return;
            work->panels[layer->count++] = panel;
        }
        if (whole == chord.last || whole->to > to) return;
        extends = true;
    }
}

/* Settles the part of a chord that starts at a position, and returns where it ends. `against` is
 * the light to ask first, and then the one that is against the part, or QV_NONE. */
static double judge_part_of_chord(const line_layer *layer, panel_chord chord, double from,
                                  qv_id *against) {
    double to = chord.last->to;
    for (;;) {
        double probe = from + QV_ODD_FRACTION * (to - from);
        *against = qv_light_against(
            layer->zone, layer->work, panel_of_chord_at(chord, probe)->stretch.first,
            qv_point_on_line(layer->line, probe), *against == QV_NONE ? 0 : *against);

        double cut = first_cut_between(layer, from, chord.last->to, *against);
        if (cut > probe || cut >= to) return cut;
        to = cut;
    }
}

static void keep_chord_in_zone(line_layer *layer, panel_chord chord) {
    qv_id against = QV_NONE;
    bool was_kept = false;
    for (double from = chord.first->from; from < chord.last->to && !layer->work->pool.failed;) {
        double to = judge_part_of_chord(layer, chord, from, &against);
        bool is_long = to - from > SHORTEST_PART * layer->zone->hair;
        bool is_kept = against == QV_NONE && (is_long || was_kept);
        if (is_kept) keep_part_of_chord(layer, chord, from, to, was_kept);
        was_kept = is_kept;
        from = to;
    }
}

qv_laid_line qv_lay_line(const qv_zone *zone, qv_workspace *work, qv_id curve) {
    line_layer layer = {.zone = zone, .work = work, .line = &zone->fence.at[curve]};
    layer.ray = (qv_ray){.visit = split_stretch_into_panels, .context = &layer};
    qv_cast_along_fence(zone, work, layer.line, &layer.ray);

    qv_laid_line laid = {.ray = layer.ray, .panel = work->whole_panels, .count = layer.whole_count};
    laid.ray.visit = NULL;
    laid.ray.context = NULL;
    if (zone->is_exact) return laid;

    const qv_panel *whole = work->whole_panels;
    for (size_t first = 0, last = 0; first < layer.whole_count; first = ++last) {
        while (last + 1 < layer.whole_count && whole[last + 1].continues) last++;
        keep_chord_in_zone(&layer, (panel_chord){&whole[first], &whole[last]});
    }
    laid.panel = work->panels;
    laid.count = layer.count;
    return laid;
}
