#include "launch/signal_relay.h"

#include "host/printable.h"

#include <errno.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

static bool asks_to_stop(int number) {
    return number == SIGINT || number == SIGTERM || number == SIGHUP || number == SIGQUIT;
}

bool relay_open(SignalRelay *relay) {
    static const int relayed[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT,
                                  SIGUSR1, SIGUSR2, SIGALRM, SIGCHLD};
    *relay = (SignalRelay){0};
    sigset_t taken;
    sigemptyset(&taken);
    for (size_t i = 0; i < COUNT_OF(relayed); i++)
        sigaddset(&taken, relayed[i]);
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL}, &relay->original_child_action);
    relay->fd = signalfd(-1, &taken, SFD_CLOEXEC | SFD_NONBLOCK);
    if (relay->fd < 0) {
        complain("cannot watch for signals: %s", strerror(errno));
        return false;
    }
    // A closed pipe or a size limit must not end the command with the program still running.
    sigaddset(&taken, SIGPIPE);
    sigaddset(&taken, SIGXFSZ);
    sigprocmask(SIG_BLOCK, &taken, &relay->original_mask);
    return true;
}

void relay_forward(SignalRelay *relay, pid_t program) {
    struct signalfd_siginfo info;
    while (read(relay->fd, &info, sizeof info) == sizeof info) {
        int number = (int)info.ssi_signo;
        struct sigaction action;
        if (asks_to_stop(number) && sigaction(number, NULL, &action) == 0 &&
            action.sa_handler != SIG_IGN)
            relay->interruption = number;
        // A terminal's keys signal the whole process group, so the program has that one already.
        bool from_keyboard = info.ssi_code == SI_KERNEL && (number == SIGINT || number == SIGQUIT);
        if (!program)
            continue;
        if (number != SIGCHLD && info.ssi_pid != (uint32_t)program &&
            !(from_keyboard && getpgid(program) == getpgrp()))
            kill(program, number);
        // It may be stopped at a deadlock, or have been on its way there when it was asked to end.
        siginfo_t state = {0};
        if (relay->interruption &&
            waitid(P_PID, (id_t)program, &state, WSTOPPED | WNOHANG | WNOWAIT) == 0 && state.si_pid)
            kill(program, SIGCONT);
    }
}

void relay_restore(const SignalRelay *relay) {
    sigaction(SIGCHLD, &relay->original_child_action, NULL);
    sigprocmask(SIG_SETMASK, &relay->original_mask, NULL);
}

void relay_die_by(int number) {
    fflush(NULL);
    prctl(PR_SET_DUMPABLE, 0); // a core of the command would overwrite the program's
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, number);
    signal(number, SIG_DFL);
    sigprocmask(SIG_UNBLOCK, &only, NULL);
    raise(number);
    _exit(128 + number);
}
