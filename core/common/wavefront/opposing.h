/* Compares a wavelet with those that have crossed its portal the other way.
 *
 * The two halves of a wavefront meet behind each hole. Without this test, each would go on right
 * round the hole before it met a rival on its own side of a portal.
 *
 * Opposing wavelets can change the lead more than once, so the ends of an interval do not tell all.
 * Convexity does: a rival's length lies under its chord, and the wavelet's over its two tangents.
 *
 *         a .                 . b    the wavelet, with its tangents at a and b
 *            \.             ./
 *             \ `-._____.-' /        If the rival's chord passes under a, b and the dip, the rival
 *              `-.       .-'         is as short all the way. If it passes under a and b only,
 *                 `-._.-' dip        each half is tried by itself.
 *           ---------------------    the rival's chord                                          */
#ifndef QV_OPPOSING_H
#define QV_OPPOSING_H

#include "common/wavefront/wavefront.h"

/* For a wavelet that has opponents. */
bool qv_is_beaten_by_opponents(const qv_wavefront *wave, const qv_wavelet *wavelet);

/* True only if they are sure to be as short on all of its interval. */
QV_INLINE bool qv_wavelet_is_opposed(const qv_wavefront *wave, const qv_wavelet *wavelet) {
    return wave->envelope[qv_twin(wave->map, wavelet->entry)].top != QV_NONE &&
           qv_is_beaten_by_opponents(wave, wavelet);
}

#endif
