/* A short run spends a third of its time in page faults. This asks glibc to keep the memory that is
 * freed, and Linux to back it with large pages. Both are only advice; elsewhere it does nothing. */
#ifndef PROGRAM_HEAP_H
#define PROGRAM_HEAP_H

/* Before any other thread starts. */
void heap_prepare(void);

#endif
