#include "common/wavefront/envelope.h"

#include "common/wavefront/rivals.h"

/* ---- The treap ------------------------------------------------------------------------------- */

/* A parent's is higher than its children's. Multiplying by odd constants and folding the high bits
 * down scrambles the numbers, and gives no two the same priority. */
static uint32_t treap_priority(qv_id id) {
    uint32_t mixed = id * 0x9e3779b1u;
    return (mixed ^ mixed >> 15) * 0x85ebca6bu;
}

/* On which side of `member` the wavelet belongs. */
static int side_in_envelope(const qv_wavefront *wave, const qv_wavelet *member,
                            const qv_wavelet *wavelet) {
    return qv_wins_on_left(wave, member, wavelet) ? QV_RIGHT : QV_LEFT;
}

/* The link at which a kept wavelet hangs or, if it is new, should. */
static qv_id *treap_link_of(qv_wavefront *wave, qv_id id) {
    qv_wavelet *kept = wave->kept;
    qv_id *link = &wave->envelope[kept[id].entry].top;
    while (*link != QV_NONE && treap_priority(*link) > treap_priority(id))
        link = &kept[*link].child[side_in_envelope(wave, &kept[*link], &kept[id])];
    return link;
}

/* Takes the place of a subtree, and deals that subtree's members out to its own two sides. */
static void treap_insert(qv_wavefront *wave, qv_id id) {
    qv_wavelet *kept = wave->kept;
    qv_id *link = treap_link_of(wave, id);
    qv_id rest = *link;
    *link = id;

    qv_id *open_link[2] = {&kept[id].child[QV_LEFT], &kept[id].child[QV_RIGHT]};
    while (rest != QV_NONE) {
        int inward = side_in_envelope(wave, &kept[rest], &kept[id]);
        int side = qv_other_side(inward);
        *open_link[side] = rest;
        open_link[side] = &kept[rest].child[inward];
        rest = kept[rest].child[inward];
    }
    *open_link[QV_LEFT] = QV_NONE;
    *open_link[QV_RIGHT] = QV_NONE;
}

/* Merges its two subtrees in its place. */
static void treap_remove(qv_wavefront *wave, qv_id id) {
    qv_wavelet *kept = wave->kept;
    qv_id *link = treap_link_of(wave, id);
    qv_id part[2] = {kept[id].child[QV_LEFT], kept[id].child[QV_RIGHT]};

    while (part[QV_LEFT] != QV_NONE && part[QV_RIGHT] != QV_NONE) {
        bool right_is_higher = treap_priority(part[QV_RIGHT]) > treap_priority(part[QV_LEFT]);
        int side = right_is_higher ? QV_RIGHT : QV_LEFT;
        *link = part[side];
        link = &kept[part[side]].child[qv_other_side(side)];
        part[side] = *link;
    }
    *link = part[QV_LEFT] != QV_NONE ? part[QV_LEFT] : part[QV_RIGHT];
}

/* The next member on one side of a wavelet, which need not be a member itself; or QV_NONE. */
static qv_id neighbour_in_envelope(const qv_wavefront *wave, const qv_wavelet *wavelet, int side) {
    int inward = qv_other_side(side);
    qv_id found = QV_NONE;

    for (qv_id id = wave->envelope[wavelet->entry].top; id != QV_NONE;) {
        const qv_wavelet *member = &wave->kept[id];
        bool is_on_that_side =
            member != wavelet && side_in_envelope(wave, member, wavelet) == inward;
        if (is_on_that_side) found = id;
        id = member->child[is_on_that_side ? inward : side];
    }
    return found;
}

const qv_wavelet *qv_envelope_at(const qv_wavefront *wave, qv_id entry, double t) {
    const qv_wavelet *member = &wave->kept[wave->envelope[entry].top];
    for (;;) {
        qv_id next = QV_NONE;
        if (t < member->interval.from)
            next = member->child[QV_LEFT];
        else if (t > member->interval.to)
            next = member->child[QV_RIGHT];

        if (next == QV_NONE) return member;
        member = &wave->kept[next];
    }
}

/* ---- Newcomers ------------------------------------------------------------------------------- */

/* Whether one interval reaches at least as far to one side as another. */
static bool reaches_past(qv_interval one, qv_interval other, int side) {
    return side == QV_LEFT ? one.from <= other.from : one.to >= other.to;
}

static bool yield_on_side(const qv_wavefront *wave, qv_wavelet *wavelet, int side) {
    qv_id id = neighbour_in_envelope(wave, wavelet, side);
    while (id != QV_NONE) {
        const qv_wavelet *rival = &wave->kept[id];
        if (!qv_yield_to_rival(wave, wavelet, rival)) return false;
        if (reaches_past(rival->interval, wavelet->interval, side)) break;
        id = neighbour_in_envelope(wave, rival, side);
    }
    return true;
}

bool qv_yield_to_envelope(const qv_wavefront *wave, qv_wavelet *wavelet) {
    return yield_on_side(wave, wavelet, QV_LEFT) && yield_on_side(wave, wavelet, QV_RIGHT);
}

/* The first neighbour that keeps anything shields those beyond it. */
static void displace_on_side(qv_wavefront *wave, const qv_wavelet *newcomer, int side) {
    for (;;) {
        qv_id id = neighbour_in_envelope(wave, newcomer, side);
        if (id == QV_NONE || qv_yield_to_newcomer(wave, &wave->kept[id], newcomer)) return;

        treap_remove(wave, id);
        wave->kept[id].interval = QV_EMPTY_INTERVAL;
    }
}

void qv_envelope_add(qv_wavefront *wave, qv_id id) {
    const qv_wavelet *newcomer = &wave->kept[id];
    qv_envelope *envelope = &wave->envelope[newcomer->entry];
    QV_ASSERT(!qv_interval_is_empty(newcomer->interval));

    treap_insert(wave, id);
    envelope->newest = id;

    displace_on_side(wave, newcomer, QV_LEFT);
    displace_on_side(wave, newcomer, QV_RIGHT);
}
