#include "base/heap.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
#include <malloc.h>

enum {
    KEPT = 64 << 20,       /* address space; only what is touched becomes memory */
    OWN_MAPPING = 4 << 20, /* a block of this size goes back to the system when it is freed */
    USUAL_PAD = 128 << 10
};

void heap_prepare(void) {
    mallopt(M_MMAP_THRESHOLD, OWN_MAPPING);
    mallopt(M_TRIM_THRESHOLD, 2 * KEPT);
    mallopt(M_TOP_PAD, KEPT);
    char *start = sbrk(0);
    void *volatile beyond_the_top = malloc(OWN_MAPPING / 2);
    free(beyond_the_top);
    mallopt(M_TOP_PAD, USUAL_PAD);
    start -= (uintptr_t)start % (uintptr_t)sysconf(_SC_PAGESIZE);
    (void)madvise(start, (size_t)((char *)sbrk(0) - start), MADV_HUGEPAGE);
}
#else
void heap_prepare(void) {
}
#endif
