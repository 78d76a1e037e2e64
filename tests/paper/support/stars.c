#include "stars.h"

#include "paper/section5_corridors/candidates.h"

#include "plain.h"

#include "common/visibility/cone.h"

/* Finds the path to the centre, which does not bend at the centre itself. */
static qv_arrival begin(trial *t, qv_point centre, star_query *q) {
    note_query(t, "centre", centre, centre);
    *q = (star_query){.query = {.source = t->source,
                                .map = t->s.map,
                                .sight = t->s.map,
                                .work = t->s.work,
                                .target = centre,
                                .range = INFINITY,
                                .best = QV_NO_ARRIVAL,
                                .window = QV_NONE,
                                .first = QV_NONE}};
    qv_query *query = &q->query;
    require(&t->s,
            qv_locate_free(t->s.map, &query->target, &query->location, t->s.work->counts) == QV_OK);
    qv_arrival whole = QV_NO_ARRIVAL;
    qv_arrive_at(t->source, query->location, centre, &whole, t->s.work->counts);
    if (whole.root != QV_NONE && qv_same(t->source->node[whole.root].at, centre))
        whole.root = t->source->node[whole.root].parent;
    return whole;
}

bool gather_windows(trial *t, qv_point target, bool only_candidates, star_query *q) {
    qv_query *query = &q->query;
    qv_workspace *work = t->s.work;
    qv_arrival whole = begin(t, target, q);
    if (whole.root == QV_NONE || !whole.root || qv_visible(t->s.map, target, t->s.from))
        return false;
    const qv_node *bend = &t->source->node[whole.root];
    query->best = (qv_arrival){bend->length, bend->at, whole.root};
    query->first = t->source->corner[whole.root];
    qv_offer_window(query, query->first, QV_NONE);
    q->star = qv_star_start(t->source, work, whole, &query->best);
    query->star = &q->star;
    if (only_candidates) {
        qv_offer_candidates(query);
        return true;
    }
    qv_list_windows(t->s.map, work, target, query->location, INFINITY);
    for (size_t i = 0; i < work->window_count; i++)
        if (work->windows[i] != query->first) qv_offer_window(query, work->windows[i], QV_NONE);
    return true;
}

void gather_segments(trial *t, qv_point centre, const qv_point *ends, size_t count, star_query *q) {
    qv_arrival whole = begin(t, centre, q);
    q->query.best = whole;
    q->star = qv_star_start(t->source, t->s.work, whole, &q->query.best);
    for (size_t i = 0; i < count; i++) {
        qv_spoke *spoke = qv_star_add(&q->star, ends[i]);
        require(&t->s, spoke != NULL);
        spoke->track.sweep.ray.bounded = spoke->track.sweep.ray.piercing = true;
        qv_ray_cast(&spoke->track.sweep.ray, q->query.location);
    }
}

qv_arrival nearest_on_window(const trial *t, qv_point target, qv_id corner) {
    qv_point at = t->s.map->point[corner];
    qv_id node = t->source->best_node[corner];
    qv_arrival best = QV_NO_ARRIVAL;
    if (node != QV_NONE) best = (qv_arrival){t->source->node[node].length, at, node};
    uint64_t counts[QV_COUNTERS] = {0};
    qv_segment_search search;
    qv_segment_search_init(&search, t->source, target, at, &best, counts);
    qv_ray_cast_from_corner(&search.ray, corner);
    return best;
}

/* A set of paths, a bit each. */
typedef uint64_t paths;

static paths only(qv_id path) {
    return (paths)1 << path;
}

typedef struct audit {
    trial *t;
    star_query *q;
    census *seen;
    const qv_bundle *bundle;
    paths crossing[SPOKES_MAX];  /* by a path's number: those that cross its spoke */
    paths at_corner[SPOKES_MAX]; /* likewise: those that do so at its window's corner */
    paths top[SPOKES_MAX];       /* the sequence after the last step */
    qv_id top_count, taken;
    uint64_t calls_before_search;
    int depth;
} audit;

static const qv_spoke *spoke_of(const audit *a, qv_id path) {
    return &a->t->s.work->spokes[a->bundle[path].spoke];
}

/* A crossing is a change of side, and a window's corner is on the side of its obstacle. */
static bool scan_crosses(audit *a, qv_id path, qv_id other) {
    qv_arrival end = spoke_of(a, path)->far_end.arrival;
    polyline line = polyline_of(a->t->source, (qv_walk){end.length, end.at, end.root});
    const qv_spoke *spoke = spoke_of(a, other);
    qv_point centre = a->q->query.target, toward = spoke->track.sweep.ray.toward;
    bool crosses = false;
    double side = 0;
    for (size_t i = 0; i < line.count; i++) {
        qv_point p = line.points[i];
        double offset = turn_at(centre, toward, p), was = side;
        if (distance(p, toward) == 0) offset = spoke->hidden_sign;
        if (offset != 0) side = offset;
        if (was * side >= 0) continue;
        qv_point from = line.points[i - 1];
        qv_point at = turn_at(centre, toward, from) == 0
                          ? from
                          : between(from, p, crossing_fraction(from, p, centre, toward));
        double along = fraction_at(centre, spoke->far_end.arrival.at, at);
        if (along <= 0 || along >= 1) continue;

        crosses = true;
        bool is_at_corner = distance(from, toward) == 0 || distance(p, toward) == 0;
        if (is_at_corner) a->at_corner[other] |= only(path);
    }
    free(line.points);
    return crosses;
}

/* lem:key: two paths in the order of their spokes cross neither; otherwise one crosses. */
static void scan_pairs(audit *a, qv_id taken) {
    a->crossing[taken] = 0;
    a->at_corner[taken] = 0;
    for (qv_id earlier = 0; earlier < taken; earlier++) {
        bool prunes = scan_crosses(a, earlier, taken), wraps = scan_crosses(a, taken, earlier);
        if (prunes) a->crossing[taken] |= only(earlier);
        if (wraps) a->crossing[earlier] |= only(taken);
        bool consistent = a->bundle[earlier].order < a->bundle[taken].order;
        require(&a->t->s, (prunes || wraps) == !consistent);
    }
}

typedef struct extent {
    paths members;
    qv_id first, last;    /* round the source */
    qv_id least, largest; /* round the centre */
} extent;

static extent check_bundle(audit *a, qv_id id, int depth);

/* Neighbours in a sequence follow each other both round the source and round the centre. */
static void extend(const audit *a, extent *sequence, extent next) {
    if (!sequence->members) {
        *sequence = next;
        return;
    }
    require(&a->t->s, sequence->last < next.first && sequence->largest < next.least);
    sequence->members |= next.members;
    sequence->last = next.last;
    sequence->largest = next.largest;
}

/* The wrap index is the last path and the first spoke, and its path crosses all the others. */
static extent check_bundle(audit *a, qv_id id, int depth) {
    const scene *s = &a->t->s;
    require(s, id < a->taken);
    const qv_bundle *own = &a->bundle[id];
    extent all = {only(id), id, id, own->order, own->order}, inside = {0};
    if (depth > a->depth) a->depth = depth;
    qv_id last = QV_NONE;
    for (qv_id child = own->first_child; child != QV_NONE; child = a->bundle[child].next) {
        require(s, child < id);
        extend(a, &inside, check_bundle(a, child, depth + 1));
        last = child;
    }
    if (inside.members) {
        require(s, own->order < inside.least);
        for (qv_id j = 0; j < id; j++)
            if (inside.members & only(j)) require(s, a->crossing[j] & only(id));
        all = (extent){inside.members | only(id), inside.first, id, own->order, inside.largest};
    }
    require(s, own->last_child == last);
    require(s, own->last_order == all.largest && own->first_leaf == all.first);
    return all;
}

/* lem:120 and lem:130: the paths that must be left once this one is taken. */
static paths survivors(audit *a, qv_id taken) {
    paths earlier_spokes = 0, live = 0;
    for (qv_id j = 0; j < taken; j++)
        if (a->bundle[j].order < a->bundle[taken].order) earlier_spokes |= only(j);
    bool shut_in = false;
    for (const paths *top = a->top; top < a->top + a->top_count; top++) {
        shut_in |= *top & earlier_spokes && *top & ~earlier_spokes;
        live |= *top;
    }
    a->seen->shut_in += shut_in;
    if (shut_in) return live;
    paths pruned = live & a->crossing[taken];
    for (const paths *top = a->top; top < a->top + a->top_count; top++)
        a->seen->mixed += *top & pruned && *top & ~pruned;
    a->seen->crossed += __builtin_popcountll(pruned);
    a->seen->crossed_at_corner += __builtin_popcountll(pruned & a->at_corner[taken]);
    return (live & ~pruned) | only(taken);
}

static void append(char *text, const char *before, qv_id number, const char *after) {
    size_t used = strlen(text);
    if (number)
        (void)snprintf(text + used, NOTATION_MAX - used, "%s%u%s", before, (unsigned)number, after);
    else
        (void)snprintf(text + used, NOTATION_MAX - used, "%s", before);
}

static void write_sequence(const audit *a, qv_id first, int depth, pass_record *record) {
    for (qv_id id = first; id != QV_NONE; id = a->bundle[id].next) {
        bool composite = a->bundle[id].first_child != QV_NONE;
        if (id != first) append(record->bundles, ",", 0, "");
        if (composite) append(record->bundles, "{", 0, "");
        write_sequence(a, a->bundle[id].first_child, depth + 1, record);
        append(record->bundles, composite ? ",{" : "{", id + 1, composite ? "}}" : "}");

        uint64_t spoke = only(a->bundle[id].spoke);
        record->kept |= spoke;
        if (depth >= 1) record->wrapped |= spoke;
        if (depth >= 2) record->wrapped_twice |= spoke;
        if (depth >= 1 && id == first) record->first_wrapped |= spoke;
    }
}

/* Adds the path that was just taken to the record, and writes the sequence afresh. */
static void record_step(const audit *a, qv_id first, qv_id taken, pass_record *record) {
    pass_record fresh = {0};
    memcpy(fresh.order, record->order, sizeof fresh.order);
    append(fresh.order, taken ? "," : "", a->bundle[taken].order + 1, "");
    write_sequence(a, first, 0, &fresh);

    size_t regions = qv_source_count(a->t->source, QV_SOURCE_REGIONS);
    const qv_bundle *bundle = &a->bundle[first];
    if (bundle->first_child == QV_NONE && bundle->region == regions)
        fresh.full_turn = only(bundle->spoke);
    *record = fresh;
}

/* A pass makes at most h* + 2k region calls, for h* regions and k spokes. */
static void close_pass(audit *a) {
    if (!a->taken) return;
    uint64_t calls = work_done(a->t, QV_COUNTER_REGION_CALLS) - a->calls_before_search;
    require(&a->t->s, calls <= qv_source_count(a->t->source, QV_SOURCE_REGIONS) + 2 * a->taken);
    a->seen->passes++;
    a->seen->composite += a->depth >= 1;
    a->seen->nested += a->depth >= 2;
    a->top_count = a->taken = 0;
}

static void watch(const qv_star *star, const qv_id *top, qv_id count, qv_id taken, int side) {
    audit *a = star->watcher;
    const scene *s = &a->t->s;
    if (!taken) close_pass(a);
    require(s, taken == a->taken && count > 0);
    a->taken++;
    a->bundle = star->work->bundles;
    a->calls_before_search = work_done(a->t, QV_COUNTER_REGION_CALLS);
    scan_pairs(a, taken);
    paths wanted = survivors(a, taken);
    extent sequence = {0};
    a->depth = 0;
    a->top_count = count;
    for (qv_id i = 0; i < count; i++) {
        extent next = check_bundle(a, top[i], 0);
        require(s, a->bundle[top[i]].next == (i + 1 < count ? top[i + 1] : QV_NONE));
        extend(a, &sequence, next);
        a->top[i] = next.members;
    }
    require(s, sequence.members == wanted);
    record_step(a, top[0], taken, side == QV_LEFT ? &a->q->left : &a->q->right);
}

void solve_audited(trial *t, star_query *q, census *seen) {
    require(&t->s, q->star.count <= SPOKES_MAX);
    audit a = {.t = t, .q = q, .seen = seen};
    q->star.watch = watch;
    q->star.watcher = &a;
    qv_star_solve(&q->star);
    q->star.watcher = NULL;
    close_pass(&a);
}
