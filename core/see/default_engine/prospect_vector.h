/* The prospects of one portal, and steps that work on all eight octants at once.
 *
 * Eight numbers of 16 bits are one register of SSE2, which every x86-64 processor has. Elsewhere
 * they are two words of four, with the same results. The top bit of each number is always clear:
 * SSE2 compares only signed numbers, and in a word it keeps a borrow from the next number. */
#ifndef QV_PROSPECT_VECTOR_H
#define QV_PROSPECT_VECTOR_H

#include "common/geometry/octant.h"

#if defined(__SSE2__) || defined(_M_X64)
#define QV_HAS_SSE2
#include <emmintrin.h>
#endif

enum {
    QV_HOPELESS = INT16_MAX /* the prospect where no walk comes in at all */
};

typedef union qv_prospects {
    int16_t in[QV_OCTANTS]; /* from 0 to QV_HOPELESS */
#ifdef QV_HAS_SSE2
    __m128i all;
#else
    uint64_t word[2];
#endif
} qv_prospects;

#ifndef QV_HAS_SSE2
#define QV_FOUR_ONES UINT64_C(0x0001000100010001)

/* Each of four numbers becomes QV_HOPELESS where the first is less than the second, and else 0. */
QV_INLINE uint64_t qv_four_below(uint64_t one, uint64_t other) {
    const int top_bit = 15;
    const uint64_t tops = QV_FOUR_ONES << top_bit;
    uint64_t borrowed = ~((one | tops) - other) & tops;
    return borrowed - (borrowed >> top_bit);
}
#endif

QV_INLINE qv_prospects qv_all_octants_at(int16_t value) {
#ifdef QV_HAS_SSE2
    return (qv_prospects){.all = _mm_set1_epi16(value)};
#else
    return (qv_prospects){.word = {QV_FOUR_ONES * (uint64_t)value, QV_FOUR_ONES * (uint64_t)value}};
#endif
}

QV_INLINE qv_prospects qv_lesser_prospects(qv_prospects one, qv_prospects other) {
#ifdef QV_HAS_SSE2
    one.all = _mm_min_epi16(one.all, other.all);
#else
    one.word[0] ^= (one.word[0] ^ other.word[0]) & qv_four_below(other.word[0], one.word[0]);
    one.word[1] ^= (one.word[1] ^ other.word[1]) & qv_four_below(other.word[1], one.word[1]);
#endif
    return one;
}

/* A mask is 0 in the octants that stay, and QV_HOPELESS in those that become so. */
QV_INLINE qv_prospects qv_masked(qv_prospects prospects, qv_prospects mask) {
#ifdef QV_HAS_SSE2
    prospects.all = _mm_or_si128(prospects.all, mask.all);
#else
    prospects.word[0] |= mask.word[0];
    prospects.word[1] |= mask.word[1];
#endif
    return prospects;
}

/* The octants in which the first is less than the second. */
QV_INLINE qv_octant_set qv_octants_below(qv_prospects one, qv_prospects other) {
#ifdef QV_HAS_SSE2
    __m128i is_less = _mm_cmpgt_epi16(other.all, one.all);
    return (qv_octant_set)_mm_movemask_epi8(_mm_packs_epi16(is_less, is_less));
#else
    /* The product sums a word's four numbers in its top 16 bits. */
    const qv_prospects bit = {{1, 2, 4, 8, 16, 32, 64, 128}};
    uint64_t bits = (qv_four_below(one.word[0], other.word[0]) & bit.word[0]) |
                    (qv_four_below(one.word[1], other.word[1]) & bit.word[1]);
    return (qv_octant_set)(bits * QV_FOUR_ONES >> 48);
#endif
}

QV_INLINE int16_t qv_least_prospect(qv_prospects prospects) {
#ifdef QV_HAS_SSE2
    /* The register is folded in half three times. The shifts count bytes. */
    __m128i least = _mm_min_epi16(prospects.all, _mm_srli_si128(prospects.all, 8));
    least = _mm_min_epi16(least, _mm_srli_si128(least, 4));
    return (int16_t)_mm_cvtsi128_si32(_mm_min_epi16(least, _mm_srli_si128(least, 2)));
#else
    int16_t least = QV_HOPELESS;
    for (int k = 0; k < QV_OCTANTS; k++)
        if (prospects.in[k] < least) least = prospects.in[k];
    return least;
#endif
}

#endif
