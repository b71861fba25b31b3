#include "runtime/intercept/diverted/kill_calls.h"

#include "runtime/intercept/diverted/around.h"
#include "runtime/intercept/diverted/diverted.h"
#include "runtime/intercept/memory/touch.h"
#include "runtime/serial/company.h"
#include "runtime/state/roster.h"

static const Actor *actor_with(pid_t tid) {
    const Actor *found = NULL;
    guard_take(&company.guard);
    FOR_EACH_THREAD (thread)
        if (thread->actor->tid == tid)
            found = thread->actor;
    guard_drop(&company.guard);
    return found;
}

void kill_announce(const FrameRecord *frame, pthread_t handle, pid_t tid, int number) {
    Event event;
    if (number > 0 && number < NSIG && company.has_had_threads && diverted_enter(&event, frame)) {
        schedule_point(&event, POINT_BEFORE_INTERRUPT);
        serial_poke(handle ? roster_actor_of(handle) : actor_with(tid), signal_bit(number));
        runtime_leave(event.thread);
    }
    touch_release(&touch_signal_key);
}

// These name no thread, so the scheduler finds the signal pending.
// clang-format off
SENDS(int, kill, touch_release(&touch_signal_key), (pid, number), pid_t pid, int number)
SENDS(int, sigqueue, touch_release(&touch_signal_key), (pid, number, value), pid_t pid, int number, union sigval value)
// clang-format on

DIVERT(int, tgkill, pid_t pid, pid_t tid, int number) {
    kill_announce(THIS_FRAME(), 0, tid, number);
    return REAL(tgkill)(pid, tid, number);
}

DIVERT(int, pthread_sigqueue, pthread_t handle, int number, union sigval value) {
    kill_announce(THIS_FRAME(), handle, 0, number);
    return REAL(pthread_sigqueue)(handle, number, value);
}

DIVERT(int, pthread_kill, pthread_t handle, int number) {
    kill_announce(THIS_FRAME(), handle, 0, number);
    return REAL(pthread_kill)(handle, number);
}

// A program linked before glibc 2.34 gets ESRCH for a thread that has ended.
DIVERT(int, jostle_old_pthread_kill, pthread_t handle, int number) {
    kill_announce(THIS_FRAME(), handle, 0, number);
    return REAL(jostle_old_pthread_kill)(handle, number);
}

__asm__(".symver jostle_old_pthread_kill, pthread_kill@GLIBC_2.2.5, remove");
