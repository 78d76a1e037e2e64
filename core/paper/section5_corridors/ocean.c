#include "paper/section5_corridors/ocean.h"

enum {
    LEFT,
    RIGHT
};

/* A corner on one side of a corridor. They are listed in the order of the portals. */
typedef struct post {
    qv_id corner;
    int side;
} post;

typedef struct surveyor {
    qv_source *source;
    uint8_t *
        open; /* by triangle: bit i: edge i leads to no dead end; bit i + 3: its corridor is done */
    bool *junction; /* by triangle */
    post *post;
    qv_id post_count;
    qv_id *taut[2], taut_count[2]; /* the posts along each side of the hourglass */
    qv_id *chain[2];
} surveyor;

static int count_bits(unsigned bits) {
    return (int)((bits & 1) + (bits >> 1 & 1) + (bits >> 2));
}

static void peel(surveyor *s) {
    const qv_source *source = s->source;
    const qv_map *map = source->map;
    for (qv_id i = 0; i < qv_incident_count(map, source->location); i++) {
        qv_id side = qv_incident_edge(map, source->location, i);
        if (qv_is_free(map, side)) s->junction[side / 4] = true;
    }
    for (qv_id t = 0; t < map->free_count; t++) {
        const qv_id *strands = &source->homotopy_start[qv_sleeve(map, t)];
        for (qv_id i = 0; i < 3 && strands[0] < strands[1]; i++)
            s->open[t] |= (uint8_t)(!qv_is_wall(map, 4 * t + i) << i);
    }
    for (qv_id start = 0; start < map->free_count; start++) {
        for (qv_id t = start; !s->junction[t] && count_bits(s->open[t]) == 1;) {
            qv_id twin = qv_twin(map, 4 * t + s->open[t] / 2u);
            s->open[t] = 0;
            t = twin / 4;
            s->open[t] &= (uint8_t) ~(1u << twin % 4);
        }
    }
    for (qv_id t = 0; t < map->free_count; t++) s->junction[t] |= count_bits(s->open[t]) == 3;
}

static bool add_point(qv_source *source, qv_id corner) {
    qv_ocean *ocean = source->ocean;
    if (!QV_RESERVE(&source->pool, ocean->point, ocean->point_count + 1)) return false;
    ocean->point[ocean->point_count++] = source->map->point[corner];
    return true;
}

/* Follows the walls, with free space on the left, up to but not including `to`. */
static bool add_walls(qv_source *source, qv_id from, qv_id to) {
    for (; from != to; from = source->map->beside[from][1])
        if (!add_point(source, from)) return false;
    return true;
}

/* The same from one post to another of its side, both included. */
static bool add_shore(const surveyor *s, qv_id from, qv_id to) {
    for (qv_id at = from, next = from; at != to; at = next) {
        do next += to > from ? 1 : QV_NONE;
        while (s->post[next].side != s->post[from].side);
        if (!add_walls(s->source, s->post[at].corner, s->post[next].corner)) return false;
    }
    return add_point(s->source, s->post[to].corner);
}

/* Makes an inlet of the points added since the last one, unless they are only a wall. */
static bool close_inlet(qv_source *source, bool is_canal) {
    qv_ocean *ocean = source->ocean;
    size_t begin = ocean->inlet_count ? ocean->inlet[ocean->inlet_count - 1].end : 0;
    if (ocean->point_count - begin < 3) {
        ocean->point_count = begin;
        return true;
    }
    if (!QV_RESERVE(&source->pool, ocean->inlet, ocean->inlet_count + 1)) return false;
    ocean->inlet[ocean->inlet_count++] = (qv_shore){begin, ocean->point_count, is_canal};
    ocean->canal_count += is_canal;
    return true;
}

static double turn(const surveyor *s, int side, qv_id a, qv_id b, qv_id c) {
    const qv_point *p = s->source->map->point;
    return (side == LEFT ? 1 : -1) *
           qv_orient(p[s->post[a].corner], p[s->post[b].corner], p[s->post[c].corner]);
}

/* The funnel algorithm, from the first post of a side to its last. Each chain starts at the apex.
 */
static void pull_taut(surveyor *s, int side) {
    qv_id begin[2] = {0, 0}, end[2] = {1, 1}, count = 0;
    s->chain[LEFT][0] = s->chain[RIGHT][0] = (qv_id)side;
    for (qv_id id = 0; id < s->post_count; id++) {
        if (id == (qv_id)side) continue;
        int own = s->post[id].side, other = !own;
        qv_id *near = s->chain[own], *far = s->chain[other];
        while (end[own] - begin[own] > 1 &&
               turn(s, own, near[end[own] - 2], near[end[own] - 1], id) < 0)
            end[own]--;
        while (end[own] - begin[own] == 1 && end[other] - begin[other] > 1 &&
               turn(s, own, far[begin[other]], far[begin[other] + 1], id) < 0) {
            s->taut[side][count++] = far[begin[other]++];
            near[begin[own]] = far[begin[other]];
        }
        near[end[own]++] = id;
    }
    for (qv_id i = begin[side]; i < end[side]; i++) s->taut[side][count++] = s->chain[side][i];
    s->taut_count[side] = count;
}

/* The corridor path runs between the first and the last post at which a side bends round the other.
 */
static bool add_inlets(surveyor *s) {
    qv_id first = QV_NONE, last = 0, gate[2][2];
    for (int side = 0; side < 2; side++) {
        pull_taut(s, side);
        for (qv_id i = 0; i < s->taut_count[side]; i++) {
            qv_id id = s->taut[side][i];
            if (s->post[id].side == side) continue;
            if (id < first) first = id;
            if (id > last) last = id;
        }
    }
    for (int side = 0; side < 2; side++) {
        const qv_id *taut = s->taut[side];
        qv_id enters = s->taut_count[side] - 1, leaves = enters;
        if (first != QV_NONE) {
            for (enters = 0; taut[enters] != first && enters < leaves;) enters++;
            while (leaves > enters && taut[leaves] != last) leaves--;
            while (s->post[taut[enters]].side != side) enters--;
            while (s->post[taut[leaves]].side != side) leaves++;
        }
        gate[side][0] = taut[enters];
        gate[side][1] = taut[leaves];
        for (qv_id i = 0; i + 1 < s->taut_count[side]; i++)
            if ((i < enters || i >= leaves) &&
                !(add_shore(s, taut[i + (side == LEFT)], taut[i + (side == RIGHT)]) &&
                  close_inlet(s->source, false)))
                return false;
    }
    return first == QV_NONE ||
           (add_shore(s, gate[RIGHT][0], gate[RIGHT][1]) &&
            add_shore(s, gate[LEFT][1], gate[LEFT][0]) && close_inlet(s->source, true));
}

static bool survey_corridor(surveyor *s, qv_id exit) {
    const qv_map *map = s->source->map;
    s->source->ocean->corridor_count++;
    s->post[0] = (post){qv_to(map, exit), LEFT};
    s->post[1] = (post){qv_from(map, exit), RIGHT};
    s->post_count = 2;
    qv_id entry = qv_twin(map, exit);
    for (; !s->junction[entry / 4]; entry = qv_twin(map, exit)) {
        bool goes_right = s->open[entry / 4] >> qv_next(entry) % 4 & 1;
        exit = goes_right ? qv_next(entry) : qv_previous(entry);
        s->post[s->post_count++] =
            (post){qv_from(map, qv_previous(entry)), goes_right ? LEFT : RIGHT};
    }
    s->open[entry / 4] |= (uint8_t)(8u << entry % 4);
    return add_inlets(s);
}

bool qv_ocean_build(qv_build *build, qv_source *source) {
    const qv_map *map = source->map;
    qv_pool *scratch = &build->scratch;
    surveyor s = {.source = source};
    QV_NEW_ZERO(scratch, s.open, map->free_count);
    QV_NEW_ZERO(scratch, s.junction, map->free_count);
    QV_NEW(scratch, s.post, map->free_count + 2);
    for (int side = 0; side < 2; side++) {
        QV_NEW(scratch, s.taut[side], map->free_count + 3);
        QV_NEW(scratch, s.chain[side], map->free_count + 3);
    }
    if (!QV_NEW_ZERO(&source->pool, source->ocean, 1) || scratch->failed) return false;
    peel(&s);
    for (qv_id edge = 0; edge < 4 * map->free_count; edge++) {
        if (!s.junction[edge / 4]) continue;
        source->ocean->junction_count += edge % 4 == 3;
        unsigned bits = (unsigned)s.open[edge / 4] >> edge % 4;
        if (edge % 4 == 3 || qv_is_wall(map, edge) || bits & 8) continue;
        if (!(bits & 1 ? survey_corridor(&s, edge)
                       : add_walls(source, qv_from(map, edge), qv_to(map, edge)) &&
                             add_point(source, qv_to(map, edge)) && close_inlet(source, false)))
            return false;
    }
    return true;
}

bool qv_source_inlet(const qv_source *source, size_t index, qv_inlet *inlet) {
    if (!source || !source->ocean || !inlet || index >= source->ocean->inlet_count) return false;
    const qv_shore *shore = &source->ocean->inlet[index];
    *inlet =
        (qv_inlet){source->ocean->point + shore->begin, shore->end - shore->begin, shore->is_canal};
    return true;
}
