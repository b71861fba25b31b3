#include "report/fault_list.h"

#include "host/memory.h"
#include "report/console.h"
#include "report/stacks.h"

#include <inttypes.h>

const char fault_list_remark[] = "The API allows such results; --faults none leaves them out.";

static const char *const results[FAULT_COUNT] = {
    [FAULT_SPURIOUS] = "a spurious wake-up",
    [FAULT_TIMEOUT] = "a timeout, by holding the other threads back",
    [FAULT_EINTR] = "EINTR from a semaphore wait",
    [FAULT_TRYLOCK] = "a spurious failure of mtx_trylock",
    [FAULT_CREATE] = "EAGAIN from thread creation",
};

static bool is_repeat(const Finding *finding, const Deed *fault) {
    for (const Deed *earlier = finding->faults; earlier < fault; earlier++)
        if (earlier->role == fault->role && earlier->thread == fault->thread &&
            stacks_are_same(earlier->stack, fault->stack))
            return true;
    return false;
}

FaultList fault_list_of(Region *region, const Finding *finding) {
    FaultList list = {
        .heading = keep_format(region, "Jostle injected %" PRIu64 " fault%s%s",
                               finding->faults_injected, plural(finding->faults_injected),
                               finding->faults_injected > finding->fault_count ? ", lately" : "")};
    for (size_t i = 0; i < finding->fault_count; i++) {
        const Deed *fault = &finding->faults[i];
        if (!is_repeat(finding, fault))
            *APPEND(region, list.lines, list.count) = keep_format(
                region, "%s: %s, in %s at %s", fault_names[fault->role], results[fault->role],
                step_thread_name(region, fault), frame_location(region, stack_site(fault->stack)));
    }
    return list;
}
