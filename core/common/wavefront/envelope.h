/* The lower envelope at one side of a portal: the kept wavelets that are shortest somewhere on it.
 *
 *       left |--- A ---|                  Each has an interval. The intervals overlap a little,
 *                    |----- B -----|      and are in the order of qv_wins_on_left. So a newcomer
 *                                |- C -|  need only meet its neighbours in that order, outward,
 *                                  right  until their intervals pass the ends of its own.
 *
 * Most envelopes hold one or two wavelets, but a long portal beside many holes can have thousands.
 * They form a treap: a search tree that random priorities keep O(log n) deep. */
#ifndef QV_ENVELOPE_H
#define QV_ENVELOPE_H

#include "common/wavefront/wavefront.h"

/* The part of qv_wavelet_narrow that is left when there is a rival to meet. */
bool qv_yield_to_envelope(const qv_wavefront *wave, qv_wavelet *wavelet);

/* Narrows a waiting wavelet's interval by its portal's envelope. Returns false if none is left. */
QV_INLINE bool qv_wavelet_narrow(const qv_wavefront *wave, qv_wavelet *wavelet) {
    qv_id newest = wave->envelope[wavelet->entry].newest;
    bool has_met_all = newest == QV_NONE || newest < wavelet->compared_up_to;
    wavelet->compared_up_to = wave->kept_count;
    return has_met_all || qv_yield_to_envelope(wave, wavelet);
}

/* Puts a kept wavelet in an envelope that has others, and narrows those by it. One that is left
 * with nothing leaves the envelope and gets an empty interval. It stays kept: its paths are still
 * true.
 */
void qv_envelope_add(qv_wavefront *wave, qv_id id);

/* Adds a wavelet to those kept, and to its portal's envelope if it is at one. Returns its number,
 * or QV_NONE if there is no memory. */
QV_INLINE qv_id qv_keep_wavelet(qv_wavefront *wave, const qv_wavelet *wavelet) {
    qv_id id = wave->kept_count;
    if (!QV_RESERVE(wave->pool, wave->kept, (size_t)id + 1)) return QV_NONE;

    qv_wavelet *kept = &wave->kept[wave->kept_count++];
    *kept = *wavelet;
    kept->child[QV_LEFT] = kept->child[QV_RIGHT] = QV_NONE;
    if (qv_is_own_slot(wavelet->entry)) return id;

    qv_envelope *envelope = &wave->envelope[wavelet->entry];
    if (envelope->newest == QV_NONE)
        *envelope = (qv_envelope){.top = id, .newest = id};
    else
        qv_envelope_add(wave, id);
    return id;
}

/* The wavelet whose interval holds the place t, or is next to it. The envelope must not be empty.
 */
const qv_wavelet *qv_envelope_at(const qv_wavefront *wave, qv_id entry, double t);

#endif
