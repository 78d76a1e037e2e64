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

/* Narrows a waiting wavelet's interval by its portal's envelope. Returns false if none is left. */
bool qv_wavelet_narrow(const qv_wavefront *wave, qv_wavelet *wavelet);

/* Puts a kept wavelet in its portal's envelope, and narrows the others by it. One that is left with
 * nothing leaves the envelope and gets an empty interval. It stays kept: its paths are still true.
 */
void qv_envelope_add(qv_wavefront *wave, qv_id id);

/* The wavelet whose interval holds the place t, or is next to it. The envelope must not be empty.
 */
const qv_wavelet *qv_envelope_at(const qv_wavefront *wave, qv_id entry, double t);

#endif
