/* A segment goes where its points go. It is halved until each piece lands along one straight
 * stretch of the boundary:
 *
 *           free         +=====      the segment a b lies in the obstacle, and lands on both
 *     --------===========+           stretches marked =
 *     ######  a---------------b  ###
 */
#include "snap/snap.h"

#include "base/message.h"

enum {
    HALVINGS_MAX = 52, /* the bits of a double */

    /* Past so many samples, a segment is halved only so often, so that a tiny distance stays
     * quick. */
    FINE_SAMPLES_MAX = 1 << 16,
    COARSE_HALVINGS_MAX = 16
};

/* How far a moved segment may stray from where its points land, as a fraction of the snapping
 * distance or of its own length, whichever is less. */
static const double PRECISION = 1e-3;

/* The step at which a piece is searched whose ends do not land, as a fraction of the distance. */
static const double SEARCH_STEP = 0.25;

static const double PARALLEL_SINE_MAX = 0.1; /* about 6 degrees */

typedef struct sample {
    qv_point at;
    qv_point landing; /* `at` itself if that is free; NOWHERE if it stays outside */
} sample;

typedef struct subdivision {
    const snapper *rules;
    bool from_obstacles;
    double tolerance;
    segment_list *moved;
    size_t samples;
} subdivision;

static bool lands(sample point) {
    return !isnan(point.landing.x);
}

static void add_segment(segment_list *list, qv_point a, qv_point b) {
    list->ends = reserve(list->ends, &list->capacity, list->count + 2, sizeof(qv_point));
    list->ends[list->count++] = a;
    list->ends[list->count++] = b;
}

static sample take_sample(subdivision *job, qv_point at) {
    const snapper *rules = job->rules;
    job->samples++;
    if (qv_contains(rules->onto.map, at)) return (sample){at, at};

    bool may_move = job->from_obstacles || qv_contains(rules->walls.map, at);
    sample taken = {at, may_move ? snap_point(rules, at) : NOWHERE};
    if (lands(taken)) add_segment(job->moved, taken.landing, taken.landing);
    return taken;
}

/* ---- The boundary near a segment ------------------------------------------------------------- */

typedef struct approach {
    qv_point a, b;
    double gap;  /* to the nearest edge so far */
    qv_point at; /* the point of a b that is nearest to it */
    edge nearest;
} approach;

static void consider(approach *best, const edge *side, qv_point at) {
    double gap = distance_to_segment(at, side->a, side->b);
    if (gap >= best->gap) return;
    best->gap = gap;
    best->at = at;
    best->nearest = *side;
}

/* Two segments are nearest at an end of one, or where they cross. */
static bool measure_gap(void *context, const edge *side) {
    approach *best = context;
    consider(best, side, best->a);
    consider(best, side, best->b);
    consider(best, side, nearest_on_segment(side->a, best->a, best->b));
    consider(best, side, nearest_on_segment(side->b, best->a, best->b));

    double before = signed_area(side->a, side->b, best->a);
    double after = signed_area(side->a, side->b, best->b);
    if ((before > 0) != (after > 0))
        consider(best, side, point_along(best->a, best->b, before / (before - after)));
    return true;
}

/* The gap is INFINITY, or at least more than `limit`, if no edge is within that. */
static approach nearest_approach(const edge_tree *edges, qv_point a, qv_point b, double limit) {
    approach best = {.a = a, .b = b, .gap = INFINITY};
    edge_tree_search(edges, box_padded(box_around(a, b), limit), measure_gap, &best);
    return best;
}

bool runs_along_a_wall(const snapper *rules, qv_point a, qv_point b) {
    qv_point middle = point_along(a, b, 0.5);
    approach found = nearest_approach(rules->walls.edges, middle, middle, rules->distance);
    if (found.gap > rules->distance) return false;

    const edge *wall = &found.nearest;
    double cross = signed_area(wall->a, wall->b, b) - signed_area(wall->a, wall->b, a);
    return fabs(cross) < PARALLEL_SINE_MAX * distance(wall->a, wall->b) * distance(a, b);
}

/* ---- Halving --------------------------------------------------------------------------------- */

static bool lands_straight(const subdivision *job, sample a, sample middle, sample b) {
    return lands(a) && lands(middle) && lands(b) &&
           distance_to_segment(middle.landing, a.landing, b.landing) <= job->tolerance &&
           qv_visible(job->rules->onto.map, a.landing, b.landing);
}

/* Whether anything between two samples that do not land could. */
static bool may_land_between(subdivision *job, sample a, sample b) {
    const snapper *rules = job->rules;
    approach found = nearest_approach(rules->onto.edges, a.at, b.at, rules->distance);
    if (found.gap > rules->distance) return false;
    if (distance(a.at, b.at) > SEARCH_STEP * rules->distance) return true;

    /* A corner of free space may come within the distance of only a short stretch. */
    return lands(take_sample(job, found.at));
}

static void subdivide(subdivision *job, sample a, sample b, int halvings) {
    if (halvings >= (job->samples < FINE_SAMPLES_MAX ? HALVINGS_MAX : COARSE_HALVINGS_MAX)) return;
    if (!lands(a) && !lands(b) && !may_land_between(job, a, b)) return;

    sample middle = take_sample(job, point_along(a.at, b.at, 0.5));
    if (lands_straight(job, a, middle, b)) {
        add_segment(job->moved, a.landing, b.landing);
    } else if (distance(a.at, b.at) > job->tolerance) {
        subdivide(job, a, middle, halvings + 1);
        subdivide(job, middle, b, halvings + 1);
    }
}

void snap_segment(const snapper *rules, qv_point a, qv_point b, bool from_obstacles,
                  segment_list *moved) {
    if (qv_visible(rules->onto.map, a, b)) return; /* all of it is free */

    subdivision job = {.rules = rules,
                       .from_obstacles = from_obstacles,
                       .tolerance = PRECISION * fmin(rules->distance, distance(a, b)),
                       .moved = moved};
    sample first = take_sample(&job, a);
    if (!same_point(a, b)) subdivide(&job, first, take_sample(&job, b), 0);
}
