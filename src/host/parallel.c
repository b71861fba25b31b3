#include "host/parallel.h"

#include "host/memory.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

typedef struct {
    size_t count;
    size_t next;
    void (*job)(void *context, size_t index);
    void *context;
} Jobs;

unsigned processors_available(void) {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (unsigned)CPU_COUNT(&allowed) : 1;
}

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

static int first_processor = -1;

void processors_begin_at(int processor) {
    first_processor = processor;
}

int processor_in_turn(unsigned index) {
    cpu_set_t allowed;
    int unset = -1;
    COMPARE_EXCHANGE(first_processor, unset, sched_getcpu());
    int processor = LOAD_RELAXED(first_processor);
    if (processor < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return -1;
    for (index %= (unsigned)CPU_COUNT(&allowed); !CPU_ISSET(processor, &allowed) || index-- > 0;)
        processor = (processor + 1) % CPU_SETSIZE;
    return processor;
}
