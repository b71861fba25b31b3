#include "host/parallel.h"

#include "host/memory.h"
#include "host/processors.h"

#include <pthread.h>
#include <stdlib.h>

typedef struct {
    size_t count;
    size_t next;
    void (*job)(void *context, size_t index);
    void *context;
} Jobs;

static void *work(void *argument) {
    Jobs *jobs = argument;
    for (size_t index;
         (index = __atomic_fetch_add(&jobs->next, 1, __ATOMIC_RELAXED)) < jobs->count;)
        jobs->job(jobs->context, index);
    return NULL;
}

void parallel_for(size_t count, size_t threads, void (*job)(void *context, size_t index),
                  void *context) {
    Jobs jobs = {count, 0, job, context};
    threads = min_u64(threads ? threads : processors_available(), count);
    pthread_t *helpers = must(calloc(threads + 1, sizeof *helpers));
    size_t started = 0;
    while (started + 1 < threads && pthread_create(&helpers[started], NULL, work, &jobs) == 0)
        started++;
    work(&jobs);
    while (started > 0)
        pthread_join(helpers[--started], NULL);
    free(helpers);
}
