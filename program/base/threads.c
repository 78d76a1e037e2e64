#include "base/threads.h"

#include "base/message.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

size_t cores_available(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return (size_t)CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (size_t)online : 1;
}

void run_on_threads(size_t threads, void *(*work)(void *), void *shared) {
    pthread_t *others = reallocate(NULL, threads, sizeof(pthread_t));
    size_t started = 0;
    while (started + 1 < threads && pthread_create(&others[started], NULL, work, shared) == 0)
        started++;

    work(shared);

    while (started > 0) pthread_join(others[--started], NULL);
    free(others);
}
