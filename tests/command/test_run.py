"""What `jostle run` does around the program: status, input, signals, children and repeats."""

import os
import re
import signal
import subprocess
from pathlib import Path

from harness import jostle
from harness.case import DEADLOCKED, PREDICTED, SAMPLES, Case

INVERTING_SERVER = """
    static pthread_mutex_t a, b;
    static void nest(pthread_mutex_t *outer, pthread_mutex_t *inner) {
        pthread_mutex_lock(outer), pthread_mutex_lock(inner);
        pthread_mutex_unlock(inner), pthread_mutex_unlock(outer);
    }
    int main(void) {
        sigset_t stop;
        int number;
        sigemptyset(&stop), sigaddset(&stop, SIGINT), sigaddset(&stop, SIGTERM);
        sigprocmask(SIG_BLOCK, &stop, NULL);
        nest(&a, &b), nest(&b, &a);
        sigwait(&stop, &number);
        printf("stopped by %d", number);
    }
"""


class Transparency(Case):
    def test_a_clean_run_leaves_input_output_and_status_alone(self):
        outcome = jostle.run(["sh", "-c", "cat; exit 7"], input=b"in\0put")
        self.assert_clean(outcome, status=7)
        self.assertEqual(outcome.out, "in\0put")
        self.assertRegex(outcome.err, r"no findings in 1 run \(seed \d+\)")

    def test_a_kill_is_passed_on_and_is_no_crash(self):
        for number in (signal.SIGTERM, signal.SIGPIPE, signal.SIGKILL):
            self.assert_clean(jostle.run(["sh", "-c", f"kill -{number} $$"]), status=-number)
        outcome = jostle.run(["sh", "-c", "ulimit -c 0; env kill -SEGV $$"])
        self.assert_clean(outcome, status=-signal.SIGSEGV)

    def test_the_program_gets_no_descriptor_mask_or_thread_of_ours(self):
        script = "ls /proc/self/fd /proc/self/task | wc -l; grep -E 'Sig(Blk|Ign)' /proc/self/status"
        self.assertEqual(jostle.run(["sh", "-c", script]).out, jostle.execute(["sh", "-c", script]).out)

    def test_nothing_is_left_in_the_temporary_directory(self):
        program = self.build(DEADLOCKED)
        self.assert_found(jostle.run([program], env=jostle.environment(TMPDIR=self.folder)), "deadlock")
        self.assertEqual(list(self.folder.iterdir()), [program])

    def test_another_preloaded_library_still_sees_the_calls(self):
        program = self.build(PREDICTED)
        for handle in ("RTLD_NEXT", 'dlopen("libc.so.6", RTLD_LAZY)'):
            counter = self.program("""
                int pthread_mutex_unlock(pthread_mutex_t *mutex) {
                    int (*next)(pthread_mutex_t *) = dlsym(HANDLE, "pthread_mutex_unlock");
                    return write(1, "U", 1) == 1 ? next(mutex) : EIO;
                }""", "-shared", "-fPIC", f"-DHANDLE={handle}")
            outcome = jostle.execute([jostle.COMMAND, "run", program], env=jostle.environment(LD_PRELOAD=counter))
            self.assertEqual(outcome.status, 66)
            self.assertIn("UUUU", outcome.out)


class Thresholds(Case):
    def test_fail_on_and_ignore(self):
        program = self.build(PREDICTED)
        self.assert_found(jostle.run([program], ["--fail-on", "error"]), "potential-deadlock")
        self.assert_found(jostle.run([program], ["--fail-on", "never"]), "potential-deadlock", status=0)
        self.assert_clean(jostle.run([program], ["--ignore", "crash,potential-deadlock"]))

    def test_an_ignored_deadlock_is_left_to_hang(self):
        outcome = jostle.run([self.build(DEADLOCKED)], ["--ignore", "deadlock", "--timeout", "1"])
        self.assert_found(outcome, "timeout")

    def test_a_stuck_process_never_seems_to_succeed(self):
        outcome = jostle.run([self.build(DEADLOCKED)], ["--fail-on", "never"])
        self.assert_found(outcome, "deadlock", status=-signal.SIGKILL)

    def test_on_deadlock_core_aborts(self):
        outcome = jostle.run(["sh", "-c", f"ulimit -c 0; {self.build(DEADLOCKED)}; echo $?"],
                             ["--on-deadlock", "core"])
        self.assert_found(outcome, "deadlock")
        self.assertEqual(outcome.out, "134\n")

    def test_on_deadlock_stop_keeps_the_process_for_a_debugger(self):
        process = self.start([jostle.COMMAND, "run", "--on-deadlock", "stop", self.build(DEADLOCKED)])
        pid = int(self.read_until(process.stderr, "gdb -p").split()[-1])
        while ") T " not in Path(f"/proc/{pid}/stat").read_text():
            os.sched_yield()
        process.send_signal(signal.SIGTERM)
        self.assertEqual(jostle.finish(process).status, 66)

    def test_a_ready_made_library_may_end_a_thread_that_holds_a_lock(self):
        code = "pthread_mutex_t world; void *stop(void *unused) { pthread_mutex_lock(&world); return unused; }"
        library = self.program(code, "-shared", "-fPIC", name="runtime")
        program = self.program("""
            void *stop(void *);
            int main(void) {
                pthread_t thread;
                pthread_create(&thread, NULL, stop, NULL), pthread_join(thread, NULL);
            }""", library)
        self.assert_found(jostle.run([program]), "misuse")
        for shipping in (["--add-gnu-debuglink", program], ["--strip-all"]):
            self.program(code, "-shared", "-fPIC", name="runtime")
            jostle.execute(["objcopy", *shipping, library])
            self.assert_found(jostle.run([program]), "misuse", status=0)


class Servers(Case):
    def test_findings_come_at_once_and_signals_are_passed_on(self):
        server = self.program(INVERTING_SERVER)
        for number in (signal.SIGINT, signal.SIGTERM):
            process = self.start([jostle.COMMAND, "run", server])
            self.read_until(process.stderr, "inconsistent lock order")
            process.send_signal(number)
            outcome = jostle.finish(process)
            self.assertEqual((outcome.status, outcome.out), (66, f"stopped by {number}"))

    def test_a_timeout_says_where_every_thread_is(self):
        program = self.program("""
            static pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
            static void *spin(void *unused) { for (;;) continue; }
            static void *queue(void *unused) { pthread_mutex_lock(&gate); return unused; }
            int main(void) {
                sigset_t all;
                pthread_t thread;
                sigfillset(&all), pthread_sigmask(SIG_BLOCK, &all, NULL);
                pthread_mutex_lock(&gate);
                pthread_create(&thread, NULL, spin, NULL);
                pthread_create(&thread, NULL, queue, NULL);
                pause();
            }""")
        for outcome in (jostle.run([program], ["--timeout", "1"]), jostle.preload([program], "timeout=1")):
            self.assert_found(outcome, "timeout")
            seen = [(stack["thread"], stack["role"], stack["frames"][-1]["line"])
                    for stack in outcome.findings[0]["stacks"]]
            self.assertEqual(seen, [("T0", "is here", 11), ("T1", "is here", 2), ("T2", "waits for gate", 3)])

    def test_a_timeout_ends_every_process(self):
        # Each of them holds the output pipe, so the call would hang if one were left.
        outcome = jostle.run(["sh", "-c", "(setsid sleep 1000 &); sleep 1000"], ["--timeout", "0.5"])
        self.assert_found(outcome, "timeout")


class Children(Case):
    def test_findings_under_make_reach_the_command(self):
        self.write("Makefile", f"check:\n\tcc -g -pthread {PREDICTED} -o test\n\t./test\n\trm test\n")
        outcome = jostle.run(["make", "-s", "check"], cwd=self.folder)
        self.assert_found(outcome, "potential-deadlock")
        self.assertIn("accounts[0].lock", outcome.findings[0]["objects"])

    def test_one_bug_in_many_children_is_one_finding(self):
        program = self.build(PREDICTED)
        self.assert_found(jostle.run(["sh", "-c", f"{program} & {program}; wait"]), "potential-deadlock")

    def test_a_child_that_is_left_behind_still_counts(self):
        self.assert_found(jostle.run(["sh", "-c", f"{self.build(DEADLOCKED)} &"]), "deadlock")

    def test_a_daemon_that_outlives_the_command_reports_on_its_own(self):
        script = f"exec 3<&0; (read go <&3; exec {self.build(PREDICTED)}) &"
        process = self.start([jostle.COMMAND, "run", "sh", "-c", script], stdin=subprocess.PIPE)
        self.read_until(process.stderr, "1 process outlived the command")
        self.assertEqual(process.wait(), 0)
        self.assertIn("accounts[0].lock", jostle.finish(process, b"go\n").err)

    def test_a_crashed_child_is_an_error_only_if_the_command_fails(self):
        crasher = self.program("int main(void) { abort(); }")
        for ending, level, status in [("true", "note", 0), ("exit 2", "error", 66)]:
            for run in (jostle.run, jostle.preload):
                outcome = run(["sh", "-c", f"ulimit -c 0; {crasher}; {ending}"])
                self.assert_found(outcome, "crash", status=status)
                self.assertEqual(outcome.findings[0]["level"], level)

    def test_a_crash_that_no_handler_can_see_is_still_a_crash(self):
        outcome = jostle.run([self.program("""
            int main(void) {
                sigset_t all;
                sigfillset(&all), sigprocmask(SIG_BLOCK, &all, NULL);
                return *(volatile int *)0;
            }""")], cwd=self.folder)
        self.assert_found(outcome, "crash")

    def test_a_finding_gets_out_when_no_descriptor_is_free(self):
        program = self.program("""
            int main(void) {
                static pthread_mutex_t free_lock;
                setrlimit(RLIMIT_NOFILE, &(struct rlimit){16, 16});
                while (dup(0) >= 0) continue;
                pthread_mutex_unlock(&free_lock);
            }""")
        self.assert_found(jostle.run([program]), "misuse")
        self.assert_found(jostle.preload([program]), "misuse")

    def test_a_finding_that_cannot_get_out_leaves_no_clean_report(self):
        outcome = jostle.run([self.program("""
            int main(void) {
                static pthread_mutex_t free_lock;
                setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, 0});
                pthread_mutex_unlock(&free_lock);
            }""")])
        self.assertEqual((outcome.status, [finding["reason"] for finding in outcome.findings]),
                         (66, ["unwatched-reports"]))
        self.assertIn("jostle: misuse", outcome.err)

    def test_one_file_for_each_process(self):
        program = self.build(PREDICTED)
        outcome = jostle.execute([jostle.COMMAND, "run", "--json", "%p.json", "--log", "%p.log", "sh", "-c",
                                  f"echo $$; {program} >/dev/null & echo $!; wait"], cwd=self.folder)
        shell, child = outcome.out.split()
        self.assertIn("potential-deadlock", (self.folder / f"{child}.json").read_text())
        self.assertIn("potential deadlock", (self.folder / f"{child}.log").read_text())
        self.assertIn('"findings": []', (self.folder / f"{shell}.json").read_text())


class Repeats(Case):
    def test_runs_are_counted_and_show_progress(self):
        outcome = jostle.run([self.build(PREDICTED)], ["--runs", "5", "--seed", "10"])
        self.assert_found(outcome, "potential-deadlock")
        self.assertEqual((outcome.report["runs"], outcome.findings[0]["count"]), (5, 5))
        self.assertIn("4 of 5 runs done", outcome.err)
        self.assertIn("5 of 5 runs, first with --seed 10", outcome.err)

    def test_every_run_gets_the_same_input(self):
        text = b"x" * 300000
        self.assertEqual(jostle.run(["wc", "-c"], ["--runs", "3"], input=text).out, "300000\n" * 3)
        with open(self.write("input", "abc")) as file:
            self.assertEqual(jostle.run(["cat"], ["--runs", "3"], stdin=file).out, "abc" * 3)

    def test_the_first_failure_is_the_status(self):
        outcome = jostle.run(["sh", "-c", "mkdir once || exit 0; exit 9"], ["--runs", "3"], cwd=self.folder)
        self.assert_clean(outcome, status=9)
        self.assertIn("failed by itself in 1 of 3 runs", outcome.err)

    def test_an_interruption_ends_the_series(self):
        process = self.start([jostle.COMMAND, "run", "--runs", "100", "sh", "-c", "echo up; exec sleep 1000"])
        self.read_until(process.stdout, "up")
        process.send_signal(signal.SIGINT)
        outcome = jostle.finish(process)
        self.assertEqual(outcome.status, -signal.SIGINT)
        self.assertIn("in 1 run ", outcome.err)

    def test_spurious_wake_ups_come_in_a_minority_of_seeds(self):
        outcome = jostle.run([self.build(SAMPLES / "join" / "no-flag.c")],
                             ["--runs", "8", "--seed", "1", "--noise", "off"])
        self.assertEqual(re.search(r"; injected (\d+) fault", outcome.err)[1], "2")
