#include "host/processors.h"

#include "base/compiler.h"

#include <sched.h>

unsigned processors_available(void) {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (unsigned)CPU_COUNT(&allowed) : 1;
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
