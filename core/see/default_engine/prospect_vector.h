/* The prospects of one portal, and steps that work on all eight octants at once.
 *
 * Eight numbers of 16 bits are one register of SSE2, which every x86-64 processor has. Elsewhere
 * they are an array, with the same results. */
#ifndef QV_PROSPECT_VECTOR_H
#define QV_PROSPECT_VECTOR_H

#include "common/geometry/octant.h"

#if defined(__SSE2__) || defined(_M_X64)
#define QV_HAS_SSE2
#include <emmintrin.h>
#endif

enum {
    QV_HOPELESS = UINT16_MAX /* the prospect where no walk comes in at all */
};

typedef union qv_prospects {
    uint16_t in[QV_OCTANTS];
#ifdef QV_HAS_SSE2
    __m128i all;
#endif
} qv_prospects;

#ifdef QV_HAS_SSE2

QV_INLINE qv_prospects qv_all_octants_at(uint16_t value) {
    return (qv_prospects){.all = _mm_set1_epi16((short)value)};
}

/* SSE2 has no minimum of unsigned numbers, but it has a difference that stops at 0. */
QV_INLINE qv_prospects qv_lesser_prospects(qv_prospects one, qv_prospects other) {
    return (qv_prospects){.all = _mm_sub_epi16(one.all, _mm_subs_epu16(one.all, other.all))};
}

/* A mask is 0 in the octants that stay, and QV_HOPELESS in those that become so. */
QV_INLINE qv_prospects qv_masked(qv_prospects prospects, qv_prospects mask) {
    return (qv_prospects){.all = _mm_or_si128(prospects.all, mask.all)};
}

/* The first where it is less than the second, and hopeless elsewhere. */
QV_INLINE qv_prospects qv_only_below(qv_prospects one, qv_prospects other) {
    __m128i is_not_less = _mm_cmpeq_epi16(_mm_subs_epu16(other.all, one.all), _mm_setzero_si128());
    return (qv_prospects){.all = _mm_or_si128(one.all, is_not_less)};
}

QV_INLINE bool qv_is_all_hopeless(qv_prospects prospects) {
    const int all_bytes = 0xffff;
    return _mm_movemask_epi8(_mm_cmpeq_epi16(prospects.all, _mm_set1_epi16(-1))) == all_bytes;
}

/* Folds the register in half three times. The shifts count bytes. */
QV_INLINE uint16_t qv_least_prospect(qv_prospects least) {
    least = qv_lesser_prospects(least, (qv_prospects){.all = _mm_srli_si128(least.all, 8)});
    least = qv_lesser_prospects(least, (qv_prospects){.all = _mm_srli_si128(least.all, 4)});
    least = qv_lesser_prospects(least, (qv_prospects){.all = _mm_srli_si128(least.all, 2)});
    return (uint16_t)_mm_cvtsi128_si32(least.all);
}

#else

QV_INLINE qv_prospects qv_all_octants_at(uint16_t value) {
    qv_prospects all;
    for (int k = 0; k < QV_OCTANTS; k++) all.in[k] = value;
    return all;
}

QV_INLINE qv_prospects qv_lesser_prospects(qv_prospects one, qv_prospects other) {
    for (int k = 0; k < QV_OCTANTS; k++)
        one.in[k] = one.in[k] < other.in[k] ? one.in[k] : other.in[k];
    return one;
}

QV_INLINE qv_prospects qv_masked(qv_prospects prospects, qv_prospects mask) {
    for (int k = 0; k < QV_OCTANTS; k++) prospects.in[k] |= mask.in[k];
    return prospects;
}

QV_INLINE qv_prospects qv_only_below(qv_prospects one, qv_prospects other) {
    for (int k = 0; k < QV_OCTANTS; k++) one.in[k] |= one.in[k] < other.in[k] ? 0 : QV_HOPELESS;
    return one;
}

QV_INLINE uint16_t qv_least_prospect(qv_prospects prospects) {
    uint16_t least = QV_HOPELESS;
    for (int k = 0; k < QV_OCTANTS; k++) least = prospects.in[k] < least ? prospects.in[k] : least;
    return least;
}

QV_INLINE bool qv_is_all_hopeless(qv_prospects prospects) {
    return qv_least_prospect(prospects) == QV_HOPELESS;
}

#endif
#endif
