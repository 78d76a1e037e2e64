/* The small repairs that need no geometry: repeated points, open rings, and rings too short. */
#include "read/input.h"

/* Rings that had the same thing done to them. */
typedef struct tally {
    size_t count;
    const qv_ring_span *first;
} tally;

typedef struct tallies {
    tally open, too_short, points;
} tallies;

static void count_in(tally *t, const qv_ring_span *ring) {
    if (!t->count++) t->first = ring;
}

static bool is_closed(const qv_shapes *raw, const qv_ring_span *ring) {
    return qv_same(qv_points_of(raw, ring)[0], qv_points_of(raw, ring)[ring->count - 1]);
}

/* Appends the ring without its repeats, unless too few points are left. */
static bool add_tidy(qv_shapes *out, const qv_shapes *raw, const qv_ring_span *ring,
                     qv_ring_kind kind, bool *kept) {
    if (!qv_add_ring(out, raw, ring)) return false;
    qv_ring_span *tidy = qv_last_ring(out);
    qv_point *points = qv_points_of(out, tidy);
    size_t count = 1;
    for (size_t i = 1; i < ring->count; i++)
        if (!qv_same(points[i], points[count - 1])) points[count++] = points[i];
    count -= kind != QV_RING_WALL && is_closed(raw, ring);

    *kept = count >= (kind == QV_RING_WALL ? 2 : 3);
    tidy->kind = kind;
    tidy->count = count;
    out->points.count = tidy->first + (*kept ? count : 0);
    out->rings.count -= !*kept;
    return true;
}

static bool note(qvf_report *report, qv_note_kind kind, tally t, const char *did, const char *noun,
                 const char *rest) {
    return !t.count || qvf_add_note(report, kind, t.first->line, "%s %zu %s%s%s (%sring %zu)", did,
                                    t.count, noun, qvf_plural(t.count), rest,
                                    t.count > 1 ? "the first is " : "", t.first->number);
}

/* The one line, if it is closed and there is nothing else but points. */
static const qv_ring_span *lone_closed_line(const qv_shapes *raw) {
    const qv_ring_span *line = NULL;
    for (size_t r = 0; r < raw->rings.count; r++) {
        const qv_ring_span *ring = &raw->rings.items[r];
        if (ring->count < 2) continue;
        if (line || ring->kind != QV_RING_WALL || !is_closed(raw, ring)) return NULL;
        line = ring;
    }
    return line;
}

static bool sort_rings(const qv_shapes *raw, const qv_ring_span *lone, qvf_input *input,
                       tallies *t) {
    bool has_outer = false;
    for (size_t r = 0; r < raw->rings.count; r++) {
        const qv_ring_span *ring = &raw->rings.items[r];
        qv_ring_kind kind = lone && ring == lone ? QV_RING_OUTER : ring->kind;
        if (kind == QV_RING_HOLE && !has_outer) continue;
        bool wall = kind == QV_RING_WALL, kept = false;
        if (ring->count &&
            !add_tidy(wall ? &input->walls : &input->polygons, raw, ring, kind, &kept))
            return false;
        if (kind == QV_RING_OUTER) has_outer = kept;
        if (wall && !kept && ring->count) count_in(&t->points, ring);
        if (!wall && !kept) count_in(&t->too_short, ring);
        if (!wall && kept && !is_closed(raw, ring)) count_in(&t->open, ring);
    }
    return true;
}

bool qvf_tidy(const qv_shapes *raw, bool obstacles, qvf_input *input, qvf_report *report) {
    tallies t = {0};
    if (!sort_rings(raw, obstacles ? NULL : lone_closed_line(raw), input, &t)) return false;
    if (!obstacles && !input->polygons.rings.count) {
        if (t.too_short.count)
            return QVF_FAIL(report, t.too_short.first->line,
                            "ring %zu has fewer than three corners, and there is no other polygon",
                            t.too_short.first->number);
        return QVF_FAIL(report, 0, "it has no polygon, and so no free space%s",
                        input->walls.rings.count
                            ? "; if its lines are thin walls in the open, use --obstacles"
                            : "");
    }
    tally lines = {obstacles ? 0 : input->walls.rings.count, input->walls.rings.items};
    return note(report, QV_NOTE_REPAIR, t.open, "closed", "open ring", "") &&
           note(report, QV_NOTE_REPAIR, t.too_short, "dropped", "ring",
                " of fewer than three corners") &&
           note(report, QV_NOTE_READING, t.points, "ignored", "point", "") &&
           note(report, QV_NOTE_READING, lines, "took", "line",
                lines.count > 1 ? " as thin walls" : " as a thin wall");
}
