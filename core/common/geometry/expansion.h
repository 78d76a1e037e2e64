/* Sums and products of doubles with no rounding at all.
 *
 * What a rounded sum or product has lost is itself a double, and a few more operations find it. An
 * expansion keeps all such parts. Adding to one costs O(1) for each term that it has, and the
 * predicates seldom need more than a few. */
#ifndef QV_EXPANSION_H
#define QV_EXPANSION_H

#include <float.h>
#include <stddef.h>

#if FLT_EVAL_METHOD != 0 || defined(__FAST_MATH__)
#error "the exact predicates need each operation rounded once, to a double: see docs/embedding.md"
#endif

enum {
    /* The binary digits of admitted coordinates lie between 2^-219 and 2^167, so those of a sum of
     * their products span under 900 places. Each term holds at least one. */
    QV_MOST_EXPANSION_TERMS = 900
};

/* A sum of doubles that share no binary digit, smallest first, none of them zero. To start one, set
 * `count` to zero; clearing the terms would take longer than using them. */
typedef struct qv_expansion {
    double term[QV_MOST_EXPANSION_TERMS];
    size_t count;
} qv_expansion;

/* What `sum`, the rounded a + b, has lost (Knuth's two-sum). */
static inline double qv_sum_error(double a, double b, double sum) {
    double b_part = sum - a;
    double a_part = sum - b_part;
    return (a - a_part) + (b - b_part);
}

/* The leading 26 binary digits of a number (Veltkamp's split). The rest fits in 26 too, so the
 * product of any two such halves is exact. */
static inline double qv_upper_half(double value) {
    const double splitter = 0x1p27 + 1;
    double spread = splitter * value;
    return spread - (spread - value);
}

/* What `product`, the rounded a b, has lost (Dekker's two-product). */
static inline double qv_product_error(double a, double b, double product) {
    double a_high = qv_upper_half(a), a_low = a - a_high;
    double b_high = qv_upper_half(b), b_low = b - b_high;
    return a_low * b_low - (product - a_high * b_high - a_low * b_high - a_high * b_low);
}

/* Adds a b. */
void qv_expansion_add_product(qv_expansion *sum, double a, double b);

/* Adds (a - b)(c - d). */
void qv_expansion_add_product_of_differences(qv_expansion *sum, double a, double b, double c,
                                             double d);

/* The sum, rounded, with the right sign. */
double qv_expansion_value(const qv_expansion *sum);

#endif
