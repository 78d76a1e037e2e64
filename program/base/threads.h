/* Runs one function on several threads, the caller's among them. */
#ifndef PROGRAM_THREADS_H
#define PROGRAM_THREADS_H

#include <stddef.h>

/* The cores that this process may use. */
size_t cores_available(void);

/* Returns when all have returned. Fewer threads run if the system has no more to give, so `work`
 * must draw its tasks from a common pool. */
void run_on_threads(size_t threads, void *(*work)(void *), void *shared);

#endif
