/* Chooses the roots whose feet are tried along a chord: cell by cell, or in one given region.
 *
 * In a region that ends on walls, the paths to a part of the chord form a funnel, and all their
 * roots lie on the way through the tree between the roots of the part's two ends. In a region that
 * ends on a bisector, no obstacle lies between its two cuts, so all its roots lie on those. */
#include "paper/section3_decomposition/region_range.h"
#include "paper/section3_decomposition/track.h"

/* A cut's end is rounded, so a chord along the wall that it lies on may seem to pass it by. */
typedef struct near_miss {
    bool is_close;   /* the chord may in truth meet the cut there */
    double position; /* of the cut's end */
    double error;    /* how far from that position it may do so */
} near_miss;

QV_INLINE near_miss pass_end_of_cut(const qv_paths *paths, const qv_line *line, qv_route cut) {
    double error = qv_rim_error(paths->tree.node[cut.bottom].at, cut.end, paths->unit);
    qv_point end = qv_in_line_frame(line, cut.end);

    bool is_abreast = end.x > line->from - error && end.x < line->to + error;
    return (near_miss){
        .is_close = is_abreast && fabs(end.y) <= error, .position = end.x, .error = error};
}

/* For a region that ends on a bisector. */
static void try_feet_of_both_cuts(const qv_chord *chord, qv_id region) {
    const qv_decomposition *decomposition = chord->track->sweep.source->decomposition;
    qv_chord_try_feet(chord, qv_region_side(decomposition, region, QV_RIGHT).bottom,
                      qv_region_side(decomposition, region, QV_LEFT).bottom);
}

/* --- The segment query --- */

typedef struct cell_exit {
    double position; /* the first meeting with a cut so far */
    double point_error;
} cell_exit;

static bool note_cell_exit(void *context, const qv_line *line, qv_id start, qv_point a,
                           qv_point b) {
    (void)start;
    cell_exit *found = context;
    double positions[2];
    int count = qv_line_meets(line, a, b, found->point_error, positions);

    for (int i = 0; i < count; i++)
        if (positions[i] > line->from) found->position = qv_min(found->position, positions[i]);
    return false;
}

/* Ends a piece of line where it first meets a cut after its start. */
static void stop_at_cut(const qv_paths *paths, qv_route cut, qv_line *line) {
    cell_exit found = {line->to, paths->tree.point_error};
    qv_paths_search(paths, cut, line, note_cell_exit, &found);

    /* The part that is in doubt is made a step of its own: stop before it, or else after it. */
    near_miss miss = pass_end_of_cut(paths, line, cut);
    double doubt_from = miss.position - miss.error;
    double doubt_to = miss.position + miss.error;
    if (miss.is_close && doubt_to > line->from)
        found.position = qv_min(found.position, doubt_from > line->from ? doubt_from : doubt_to);

    line->to = found.position;
}

static void stop_at_cuts_of(const qv_decomposition *decomposition, qv_id region, qv_line *line) {
    stop_at_cut(&decomposition->paths, qv_region_side(decomposition, region, QV_RIGHT), line);
    stop_at_cut(&decomposition->paths, qv_region_side(decomposition, region, QV_LEFT), line);
}

/* Ray shooting in a cell: where the chord, from a sample on, meets one of the cuts round the
 * sample's cell, or else ends. */
static double leave_cell(const qv_chord *chord, const qv_sample *sample) {
    const qv_decomposition *decomposition = chord->track->sweep.source->decomposition;
    if (decomposition->cut_count == 0) return chord->line.to;

    qv_line rest = chord->line;
    rest.from = sample->position;
    stop_at_cuts_of(decomposition, sample->region, &rest);

    qv_id partner = decomposition->region[sample->region].partner;
    if (partner != sample->region) stop_at_cuts_of(decomposition, partner, &rest);
    return rest.to;
}

/* Searches a part of a chord that no cut crosses. Returns false if its two ends are in different
 * cells all the same, as they can be within rounding of a cut. */
static bool search_within_cell(const qv_chord *chord, const qv_sample *first,
                               const qv_sample *last) {
    const qv_source *source = chord->track->sweep.source;
    const qv_region_record *region = &source->decomposition->region[first->region];

    /* Along a shortest path the distance only rises or only falls, so there is no foot. Such a part
     * may lie in a cut, where its regions mean nothing. */
    double change = fabs(last->arrival.length - first->arrival.length);
    if (change >= last->position - first->position - qv_inset(source->map)) return true;

    if (source->decomposition->region[last->region].cell != region->cell) return false;

    if (region->kind == QV_REGION_WALLS) {
        qv_chord_try_feet(chord, first->rank.node, last->rank.node);
    } else {
        try_feet_of_both_cuts(chord, first->region);
        try_feet_of_both_cuts(chord, region->partner);
    }
    return true;
}

/* Returns false if it comes to a cell that rounding has left in doubt. */
static bool walk_chord_by_cells(const qv_chord *chord) {
    const qv_source *source = chord->track->sweep.source;
    double inset = qv_inset(source->map);

    double from = chord->line.from;
    while (chord->line.to - from > 2 * inset) {
        qv_sample first = qv_chord_sample(chord, from + inset);
        if (source->decomposition->region[first.region].partner == QV_NONE) return false;
        chord->line.counts[QV_COUNTER_CELLS]++;

        double to = leave_cell(chord, &first);
        if (to - from > 2 * inset) {
            qv_sample last = qv_chord_sample(chord, to - inset);
            if (!search_within_cell(chord, &first, &last)) return false;
        }

        /* The distance falls no faster than the chord goes on, so a sample that is much worse than
         * the best walk rules out the cells that follow it. */
        double excess = first.arrival.length - chord->track->sweep.best->length;
        from = qv_max(to, from + excess);
    }
    return true;
}

/* The fallback, which is the segment query of the engines that have no cells. */
static void search_chord_by_funnels(const qv_chord *chord) {
    qv_workspace *work = chord->track->work;
    work->counts[QV_COUNTER_CELL_FALLBACKS]++;

    qv_segment_search search = chord->track->sweep;
    search.ray.visit = qv_search_stretch;
    search.ray.context = &search;
    for (size_t i = chord->begin; i < chord->end; i++) {
        const qv_track_stretch *laid = &work->track_stretches[i];
        if (laid->gap_exit != QV_NONE) {
            qv_ray_cast_through(&search.ray, laid->gap_exit); /* which does all the rest */
            return;
        }
        qv_search_stretch(&search, &laid->stretch);
    }
}

void qv_track_walk(const qv_track *track) {
    for (size_t begin = track->begin; begin < track->end;) {
        qv_chord chord = qv_chord_at(track, begin);
        bool is_reached = qv_chord_try_ends(&chord);
        if (is_reached && !walk_chord_by_cells(&chord)) search_chord_by_funnels(&chord);
        begin = chord.end;
    }
}

/* --- Region processing --- */

/* A chord's two ends give one root each. Each of the two cuts gives up to two by its edges, and one
 * by its end. */
enum {
    ROOTS_BY_EDGES_OF_CUT = 2,
    MOST_ENTRY_ROOTS = 2 + 2 * (ROOTS_BY_EDGES_OF_CUT + 1)
};

/* The roots of the points at which a chord may enter or leave a region. */
typedef struct entry_roots {
    qv_id node[MOST_ENTRY_ROOTS];
    int count;
    int first_of_cut; /* the count before the cut that is being searched */
    double point_error;
} entry_roots;

static void add_entry_root(entry_roots *roots, qv_id node) {
    roots->node[roots->count++] = node;
}

/* Of a cut that runs along the chord, only the first edge and the last are kept. */
static bool note_entry_root(void *context, const qv_line *line, qv_id start, qv_point a,
                            qv_point b) {
    entry_roots *roots = context;
    double positions[2];
    if (qv_line_meets(line, a, b, roots->point_error, positions) == 0) return false;

    if (roots->count == roots->first_of_cut + ROOTS_BY_EDGES_OF_CUT) roots->count--;
    add_entry_root(roots, start);
    return false;
}

static void add_roots_on_cut(entry_roots *roots, const qv_paths *paths, qv_route cut,
                             const qv_line *line) {
    roots->first_of_cut = roots->count;
    qv_paths_search(paths, cut, line, note_entry_root, roots);
    if (pass_end_of_cut(paths, line, cut).is_close) add_entry_root(roots, cut.bottom);
}

/* It is not known which entry goes with which exit, and they are few, so all pairs are tried. */
static void try_feet_between_entries(const qv_chord *chord, const entry_roots *roots) {
    if (roots->count == 1) qv_chord_try_feet(chord, roots->node[0], roots->node[0]);

    for (int i = 0; i < roots->count; i++)
        for (int j = i + 1; j < roots->count; j++)
            qv_chord_try_feet(chord, roots->node[i], roots->node[j]);
}

void qv_chord_try_region(const qv_chord *chord, qv_id region, const qv_sample *first,
                         const qv_sample *last) {
    const qv_decomposition *decomposition = chord->track->sweep.source->decomposition;
    const qv_line *line = &chord->line;
    line->counts[QV_COUNTER_REGION_CALLS]++;

    /* The paper assumes that the chord meets the region, but most calls are for ones it misses. */
    bool holds_an_end = first->region == region || last->region == region;
    if (!holds_an_end && !qv_region_is_near(decomposition, region, line)) return;

    if (decomposition->region[region].kind != QV_REGION_WALLS) {
        try_feet_of_both_cuts(chord, region);
        return;
    }

    const qv_paths *paths = &decomposition->paths;
    entry_roots roots = {.point_error = paths->tree.point_error};
    if (first->region == region) add_entry_root(&roots, first->rank.node);
    if (last->region == region) add_entry_root(&roots, last->rank.node);
    if (decomposition->cut_count > 0) {
        add_roots_on_cut(&roots, paths, qv_region_side(decomposition, region, QV_RIGHT), line);
        add_roots_on_cut(&roots, paths, qv_region_side(decomposition, region, QV_LEFT), line);
    }
    try_feet_between_entries(chord, &roots);
}
