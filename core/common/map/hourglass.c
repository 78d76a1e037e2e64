#include "common/map/hourglass.h"

typedef struct maker {
    qv_map *map;
    qv_hourglass_tree runs;
    size_t used;     /* of map->chain */
    qv_id *given[2]; /* the corners that each side is pulled over */
    qv_id given_count[2];
} maker;

static double sign_of(int side) {
    return side ? -1 : 1;
}

/* Returns the chain's length, or 0 where it turns right round the tip of a thin wall. */
static qv_id pull_taut(const maker *make, int side, qv_id *chain) {
    const qv_point *p = make->map->point;
    qv_id count = 0;
    for (qv_id i = 0; i < make->given_count[side]; i++) {
        qv_id corner = make->given[side][i];
        if (count && chain[count - 1] == corner) continue;
        for (; count > 1; count--) {
            qv_point a = p[chain[count - 2]], b = p[chain[count - 1]];
            double turn = sign_of(side) * qv_orient(a, b, p[corner]);
            if (turn > 0) break;
            if (turn == 0 && !qv_between(a, b, p[corner])) return 0;
        }
        chain[count++] = corner;
    }
    return count;
}

/* The chains are right only if some line separates the two sides. If one does, so does the line
 * that touches the left chain and then the right. */
static bool is_open(const maker *make, const qv_hourglass *glass) {
    const qv_point *p = make->map->point;
    const qv_id *left = make->map->chain + glass->start[0];
    const qv_id *right = make->map->chain + glass->start[1];
    qv_id i = 0, j = glass->count[1] - 1;
    for (;;) {
        if (i + 1 < glass->count[0] && qv_orient(p[left[i]], p[right[j]], p[left[i + 1]]) < 0)
            i++;
        else if (j > 0 && qv_orient(p[left[i]], p[right[j]], p[right[j - 1]]) > 0)
            j--;
        else
            break;
    }
    if (qv_same(p[left[i]], p[right[j]])) return false;
    for (int side = 0; side < 2; side++)
        for (qv_id k = 0; k < make->given_count[side]; k++)
            if (sign_of(side) * qv_orient(p[left[i]], p[right[j]], p[make->given[side][k]]) < 0)
                return false;
    return true;
}

static bool gather(maker *make, qv_id first, qv_id size) {
    qv_map *map = make->map;
    for (int side = 0; side < 2; side++) {
        if (!QV_RESERVE(&map->pool, make->given[side], size + 2)) return false;
        qv_id *given = make->given[side], count = 0;
        qv_id last = qv_hourglass_end(make->runs, first, size);
        for (qv_id t = first; size == QV_LEAF_TRIANGLES && t <= last; t++)
            given[count++] = qv_from(map, 4 * (make->runs.origin + t) + (qv_id)side);
        for (qv_id t = first; size > QV_LEAF_TRIANGLES && t < last; t += size / 2) {
            const qv_hourglass *half = &map->hourglass[qv_hourglass_index(make->runs, t, size / 2)];
            if (!half->count[side]) return false;
            for (qv_id k = 0; k < half->count[side]; k++)
                given[count++] = map->chain[half->start[side] + k];
        }
        make->given_count[side] = count;
    }
    return true;
}

static void make_hourglass(maker *make, qv_id first, qv_id size) {
    qv_map *map = make->map;
    /* Past 2^32 corners in all, larger hourglasses are left closed. */
    if (make->used + size + 4 >= QV_NONE || !gather(make, first, size) ||
        !QV_RESERVE(&map->pool, map->chain, make->used + size + 4))
        return;
    qv_hourglass glass;
    qv_id used = (qv_id)make->used;
    for (int side = 0; side < 2; side++) {
        qv_id *chain = map->chain + used, count = pull_taut(make, side, chain);
        if (!count) return;
        glass.start[side] = used;
        glass.count[side] = count;
        glass.end_corner[side][0] = chain[0];
        glass.end_corner[side][1] = chain[count - 1];
        qv_id step = count > 1;
        glass.side[side] =
            (qv_chain){{map->point[chain[0]], map->point[chain[count - 1]]},
                       {map->point[chain[step]], map->point[chain[count - 1 - step]]}};
        used += count;
    }
    if (!is_open(make, &glass)) return;
    make->used = used;
    map->hourglass[qv_hourglass_index(make->runs, first, size)] = glass;
    if (size > QV_LEAF_TRIANGLES) return;
    qv_id entry = 4 * (make->runs.origin + first);
    qv_id exit = 4 * (make->runs.origin + qv_hourglass_end(make->runs, first, size));
    map->edge[qv_twin(map, entry)].across |= QV_HOURGLASS;
    map->edge[exit].across |= QV_HOURGLASS;
}

bool qv_hourglasses_build(qv_map *map) {
    maker make = {.map = map};
    qv_id *start = QV_NEW_ZERO(&map->pool, map->hourglass_start, map->sleeve_count + 1);
    if (!start) return false;
    for (qv_id sleeve = 0; sleeve < map->sleeve_count; sleeve++)
        start[sleeve + 1] =
            start[sleeve] + (qv_hourglass_tree_of(map, sleeve).length + QV_LEAF_TRIANGLES - 1) /
                                QV_LEAF_TRIANGLES * 2;
    if (!QV_NEW_ZERO(&map->pool, map->hourglass, start[map->sleeve_count])) return false;
    for (qv_id sleeve = 0; sleeve < map->sleeve_count; sleeve++) {
        make.runs = qv_hourglass_tree_of(map, sleeve);
        for (qv_id size = QV_LEAF_TRIANGLES; size / 2 < make.runs.length; size *= 2)
            for (qv_id first = 0;
                 first + (size > QV_LEAF_TRIANGLES ? size / 2 : 0) < make.runs.length;
                 first += size)
                make_hourglass(&make, first, size);
    }
    qv_pool_free(&map->pool, make.given[0]);
    qv_pool_free(&map->pool, make.given[1]);
    QV_TRIM(&map->pool, map->chain, make.used);
    return !map->pool.failed;
}

static void fetch_run(const qv_map *map, qv_hourglass_tree runs, qv_id first, qv_id size) {
    if (first >= runs.length) return;
    const qv_hourglass *glass = &map->hourglass[qv_hourglass_index(runs, first, size)];
    QV_PREFETCH(glass);
    QV_PREFETCH(&glass->side[0].inner[0]);
    QV_PREFETCH(&glass->side[1].inner[1].y);
}

void qv_prefetch_ascent(const qv_map *map, qv_hourglass_tree runs, qv_id portal, bool backward) {
    for (qv_id size = QV_LEAF_TRIANGLES; size < QV_LONG_SLEEVE; size *= 2) {
        if (!(portal & size)) continue;
        fetch_run(map, runs, backward ? portal & (0 - 2 * size) : portal, size);
        portal = backward ? portal - size : portal + size;
    }
}

void qv_prefetch_descent(const qv_map *map, qv_traversal *passage, qv_id size) {
    qv_id start = passage->backward ? ((passage->portal - 1) | (size - 1)) + 1 : passage->portal;
    passage->fetched = size / 4;
    for (qv_id part = size; part >= QV_LEAF_TRIANGLES && part >= size / 4; part /= 2)
        for (qv_id ahead = 0; ahead < 2 * size; ahead += 2 * part)
            fetch_run(map, passage->runs, passage->backward ? start - ahead - part : start + ahead,
                      part);
}

void qv_prefetch_sleeve(const qv_map *map, qv_id triangle) {
    qv_hourglass_tree runs = qv_hourglass_tree_of(map, qv_sleeve(map, triangle));
    if (runs.length < QV_LONG_SLEEVE || triangle < runs.origin) return;
    qv_id first = (triangle - runs.origin) / QV_LEAF_TRIANGLES * QV_LEAF_TRIANGLES,
          end = qv_hourglass_end(runs, first, QV_LEAF_TRIANGLES);
    const qv_edge *edge = &map->edge[(size_t)4 * runs.origin];
    for (size_t t = first; t <= end; t += 2) QV_PREFETCH(&edge[4 * t]);
    qv_prefetch_ascent(map, runs, first, true);
    qv_prefetch_ascent(map, runs, first + QV_LEAF_TRIANGLES, false);
    for (size_t t = first; t <= end; t++) QV_PREFETCH(&map->point[edge[4 * t + 2].from]);
}

/* The first corner of a chain at which it draws away from the eye; the one at `leaving` does. On a
 * long chain, the probes of the next three halvings are fetched together. */
static qv_id search_chain(const qv_map *map, const qv_id *corner, ptrdiff_t step, ptrdiff_t leaving,
                          double sign, qv_point eye) {
    bool is_long = leaving >= QV_LONG_SLEEVE / 16;
    for (ptrdiff_t closing = 0, round = 0; leaving - closing > 1; round++) {
        ptrdiff_t span = leaving - closing, middle = closing + span / 2;
        for (ptrdiff_t k = 1; is_long && round % 3 == 0 && span < QV_LONG_SLEEVE && k < 8; k++)
            QV_PREFETCH(&map->point[corner[step * (closing + span * k / 8)]]);
        qv_point a = map->point[corner[step * middle]], b = map->point[corner[step * (middle + 1)]];
        *(sign * qv_orient(eye, a, b) < 0 ? &closing : &leaving) = middle;
    }
    return corner[step * leaving];
}

qv_id qv_hourglass_tangent(const qv_map *map, qv_id index, bool backward, int side, qv_point eye,
                           qv_point *touch) {
    const qv_hourglass *glass = &map->hourglass[index];
    int stored = side ^ backward, near = backward, far = !backward;
    const qv_chain *chain = &glass->side[stored];
    double sign = sign_of(side);
    qv_id count = glass->count[stored];
    /* Seen from the eye, the chain closes in on the ray up to the tangent, and then draws away. */
    int end = near;
    if (count > 1 && sign * qv_orient(eye, chain->end[near], chain->inner[near]) < 0) {
        end = far;
        if (sign * qv_orient(eye, chain->inner[far], chain->end[far]) >= 0) {
            const qv_id *corner = map->chain + glass->start[stored] + (backward ? count - 1 : 0);
            qv_id found =
                search_chain(map, corner, backward ? -1 : 1, (ptrdiff_t)count - 2, sign, eye);
            *touch = map->point[found];
            return found;
        }
    }
    *touch = chain->end[end];
    if (count > 2 && sign * qv_orient(eye, *touch, chain->end[!end]) < 0) return QV_NONE;
    return glass->end_corner[stored][end];
}
