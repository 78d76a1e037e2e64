/* Hints to the compiler. None of them changes a result, and each has a plain form for compilers
 * that do not know it. */
#ifndef QV_COMPILER_H
#define QV_COMPILER_H

#if defined(__GNUC__)

/* Under MinGW, "printf" means an old library's, which has no %zu. C11 gets MinGW's own. */
#if defined(__MINGW32__) && !defined(__clang__)
#define QV_PRINTF(text, first) __attribute__((format(gnu_printf, text, first)))
#else
#define QV_PRINTF(text, first) __attribute__((format(printf, text, first)))
#endif

/* For the steps of an inner loop, which are functions only so that the loop can be read. */
#define QV_INLINE static inline __attribute__((always_inline))

/* Starts to load memory that will be read soon. The empty statement keeps gcc from deleting a loop
 * or a function that only prefetches. */
#define QV_PREFETCH(address)                                                                       \
    do {                                                                                           \
        __builtin_prefetch(address);                                                               \
        __asm__ volatile("");                                                                      \
    } while (0)

#define QV_USUALLY(condition) __builtin_expect(condition, 1)
#define QV_RARELY(condition) __builtin_expect(condition, 0)

#else

#define QV_PRINTF(text, first)
#define QV_INLINE static inline
#define QV_PREFETCH(address) ((void)0)
#define QV_USUALLY(condition) (condition)
#define QV_RARELY(condition) (condition)

#endif

#endif
