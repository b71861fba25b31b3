"""What `jostle explore` does around the program."""

import glob
import os
import pty
import re
import signal
import subprocess

from harness import jostle
from harness.case import PROGRAMS, SAMPLES, Case

BANK = SAMPLES / "bank" / "broken.c"
IF_FOR_WHILE = PROGRAMS / "search" / "if-for-while.c"

TWO_PRINTERS = """
    static void *say(void *word) { puts(word); return NULL; }
    int main(void) {
        pthread_t other;
        pthread_create(&other, NULL, say, "b");
        say("a");
        pthread_join(other, NULL);
    }
"""


class ExploreCase(Case):
    def explore(self, arguments, *options, **keywords):
        return jostle.explore(arguments, options, cwd=self.folder, **keywords)

    def outputs(self, arguments, *options, **keywords):
        outcome = self.explore(arguments, "--outcomes", "--runs", "12", *options, **keywords)
        self.assert_clean(outcome)
        return sorted(entry["stdout"] for entry in outcome.report["outcomes"])


class Search(ExploreCase):
    def test_a_clean_summary_claims_no_proof_and_shows_no_output(self):
        outcome = self.explore([self.program(TWO_PRINTERS)], "--runs", "20")
        self.assert_clean(outcome)
        self.assertEqual((outcome.out, outcome.report["runs"], outcome.report["complete"]), ("", 20, False))
        self.assertIn("not a proof", outcome.err)
        self.assertFalse((self.folder / "jostle-replays").exists())

    def test_the_result_does_not_depend_on_the_jobs(self):
        program = self.build(IF_FOR_WHILE, "-g")
        results = set()
        for jobs in (1, 2, 5):
            outcome = self.explore([program], "--seed", "4", "--faults", "none", "--jobs", jobs)
            self.assert_found(outcome, "crash")
            results.add((outcome.report["runs"], (self.folder / outcome.findings[0]["replay"]).read_text()))
        self.assertEqual(len(results), 1)

    def test_a_failure_is_shrunk_explained_and_ends_with_the_replay_command(self):
        outcome = self.explore([self.build(BANK)], "--out", "a b/c")
        self.assert_found(outcome, "deadlock")
        self.assertRegex(outcome.err, r"with [1-3] switches \(1 preemptive\)")
        self.assertRegex(outcome.err, r"thread 1 \(teller\) +thread 2 \(auditor\)")
        self.assertRegex(outcome.err, r"\n  > .* at broken.c:\d+; thread \d goes next: this is the switch that matters")
        self.assertIn(f"  replay: jostle replay '{outcome.findings[0]['replay']}'\n\njostle: 1 error", outcome.err)

    def test_output_is_judged_and_shown_for_the_failing_run_only(self):
        program = self.program(TWO_PRINTERS)
        for option, value in [("--expect-output", "a  \r\nb"), ("--check", "head -1 | grep -q a")]:
            outcome = self.explore([program], option, value)
            self.assert_found(outcome, "bad-result")
            self.assertEqual(outcome.out, "b\na\n")
            self.assert_found(jostle.replay(self.folder / outcome.findings[0]["replay"]), "bad-result")
        self.assert_clean(self.explore([program], "--check", "grep -q a", "--runs", "20"))

    def test_keep_going_reports_each_bug_once(self):
        program = self.program("""
            static pthread_mutex_t lock;
            static int order;
            static void *mark(void *digit) {
                pthread_mutex_lock(&lock), order = 10 * order + (long)digit, pthread_mutex_unlock(&lock);
                return NULL;
            }
            int main(void) {
                pthread_t other;
                pthread_create(&other, NULL, mark, (void *)2), mark((void *)1), pthread_join(other, NULL);
                assert(order == 12);
                return 3;
            }""")
        self.assert_found(self.explore([program]), "bad-result")
        outcome = self.explore([program], "--keep-going", "--runs", "30")
        self.assert_found(outcome, "bad-result", "crash")
        self.assertEqual(sum(finding["count"] for finding in outcome.findings), 30)

    def test_outcomes_have_counts_and_replays(self):
        outcome = self.explore([self.program(TWO_PRINTERS)], "--exhaustive", "--outcomes")
        self.assertTrue(outcome.report["complete"])
        self.assertIn("complete, assuming", outcome.err)
        self.assertEqual(len(outcome.report["outcomes"]), 2)
        for entry in outcome.report["outcomes"]:
            replayed = jostle.replay(self.folder / entry["replay"])
            self.assertEqual((replayed.status, replayed.out, entry["count"]), (0, entry["stdout"], 1))

    def test_a_search_gets_past_a_livelock(self):
        program = self.build(PROGRAMS / "endless" / "two-flags-yield-forever.c")
        outcome = self.explore([program], "--exhaustive", "--ignore", "livelock", "--max-steps", "500")
        self.assertEqual((outcome.report["complete"], outcome.report["unfinished"]), (True, 0))

    def test_a_search_that_is_cut_short_is_not_complete(self):
        program = self.program(TWO_PRINTERS)
        for options, words in [(["--runs", "1"], "Not every"), (["--budget", "0.000001"], "budget"),
                               (["--max-steps", "3"], "step bound")]:
            outcome = self.explore([program], "--exhaustive", *options)
            self.assert_clean(outcome)
            self.assertFalse(outcome.report["complete"])
            self.assertIn(words, outcome.err)

    def test_a_run_that_hangs_unseen_times_out(self):
        outcome = self.explore([self.program("int main(void) { pause(); }")], "--timeout", "0.3")
        self.assert_found(outcome, "timeout")
        self.assertEqual(outcome.findings[0]["stacks"][0]["frames"][-1]["function"], "main")


class Surroundings(ExploreCase):
    def test_programs_that_a_run_starts_draw_different_numbers(self):
        program = self.program("""
            #include <sys/random.h>
            int main(void) { long random; getrandom(&random, sizeof random, 0); printf("%ld\\n", random); }""")
        outcome = jostle.explore(["sh", "-c", '"$0"; "$0"; true', program], ["--runs", 3, "--outcomes"], cwd=self.folder)
        [drawn] = outcome.report["outcomes"]
        self.assertEqual(len(set(drawn["stdout"].split())), 2)

    def test_memory_may_be_locked_within_a_small_limit(self):
        program = self.program("""
            #include <sys/mman.h>
            int main(void) {
                setrlimit(RLIMIT_MEMLOCK, &(struct rlimit){8 << 20, 8 << 20});
                if (!geteuid())
                    setuid(65534);
                return mlockall(MCL_CURRENT) != 0 || mlockall(0) == 0;
            }""")
        self.assert_clean(jostle.explore([program], ["--runs", 1], cwd=self.folder))

    def test_every_run_has_the_same_layout_clock_and_random_numbers(self):
        program = self.program("""
            #include <sys/random.h>
            static void *allocate(void *unused) { return malloc(10); }
            int main(void) {
                pthread_t thread;
                void *block;
                unsigned random;
                getrandom(&random, sizeof random, 0);
                pthread_create(&thread, NULL, allocate, NULL), pthread_join(thread, &block);
                printf("%p %p %lx|%u %ld", &block, block, thread, random, time(NULL));
            }""")
        first, = self.outputs([program], "--jobs", "3")
        self.assertEqual(self.outputs([program], env=jostle.environment(LONGER="x" * 99)), [first])
        other, = self.outputs([program], "--seed", "2")
        self.assertEqual([a == b for a, b in zip(first.split("|"), other.split("|"))], [True, False])

    def test_every_run_gets_the_input(self):
        self.assertEqual(self.outputs(["cat"], input=b"piped"), ["piped"])
        with open(self.write("input", "filed")) as file:
            self.assertEqual(self.outputs(["cat"], stdin=file), ["filed"])

    def test_an_open_pipe_is_waited_for_only_if_it_is_read(self):
        reader, writer = os.pipe()
        self.assertEqual(self.outputs(["echo", "deaf"], stdin=reader), ["deaf\n"])
        process = self.start([jostle.COMMAND, "explore", "--runs", "2", "--expect-output", "late", "sh", "-c",
                              "echo up >gate; cat"], stdin=reader, cwd=self.folder)
        while not (self.folder / "gate").exists():
            os.sched_yield()
        os.write(writer, b"late")
        os.close(writer)
        os.close(reader)
        self.assertEqual(jostle.finish(process).status, 0)

    def test_a_wrapper_script_is_followed(self):
        script = self.write("wrapper", f"#!/bin/sh\nsleep 100\n{self.build(BANK)}\necho done\n", 0o755)
        outcome = self.explore([script])
        self.assert_found(outcome, "deadlock")
        self.assert_found(jostle.replay(self.folder / outcome.findings[0]["replay"]), "deadlock")

    def test_runs_that_collide_on_a_file_are_not_accused(self):
        outcome = self.explore([self.program("""
            int main(void) {
                if (mkdir("lock", 0700) != 0) return 1;
                for (long i = 0; i < 3000000; i++) __asm__ volatile("");
                return rmdir("lock");
            }""", "-include", "sys/stat.h")], "--jobs", "4", "--runs", "20")
        self.assert_clean(outcome)

    def test_named_semaphores_are_private_and_removed(self):
        before = glob.glob("/dev/shm/sem.*")
        self.assertEqual(self.outputs([self.program("""
            int main(void) { printf("%d", sem_open("/left", O_CREAT | O_EXCL, 0600, 0) != SEM_FAILED); }
            """)], "--jobs", "3"), ["1"])
        self.assertEqual(glob.glob("/dev/shm/sem.*"), before)

    def test_the_program_sees_all_the_processors(self):
        self.assertEqual(self.outputs(["nproc"]), [jostle.execute(["nproc"]).out])

    def test_an_interruption_reports_and_leaves_no_process(self):
        reader, writer = os.pipe()
        process = self.start([jostle.COMMAND, "explore", "--timeout", "100", "bash", "-c",
                              f"(setsid tail -f /dev/null &); echo up >&{writer}; tail -f /dev/null"],
                             pass_fds=[writer])
        os.close(writer)
        with open(reader, "rb") as pipe:
            self.read_until(pipe, "up")
            process.send_signal(signal.SIGINT)
            outcome = jostle.finish(process)
            os.set_blocking(reader, False)
            self.assertEqual(pipe.read(), b"")  # every holder of the pipe has gone
        self.assertEqual(outcome.status, -signal.SIGINT)
        self.assertIn("interrupted", outcome.err)

    def test_progress_shows_on_a_terminal(self):
        reader, terminal = pty.openpty()
        self.start([jostle.COMMAND, "explore", "--runs", "1000000", "true"], stderr=terminal,
                   stdout=subprocess.DEVNULL, env=jostle.environment(TERM="xterm"))
        self.assertRegex(os.read(reader, 4096), rb"jostle: \d+ runs? in")
        os.close(reader)
        os.close(terminal)

    def test_refusals(self):
        static = self.program("int main(void) { return 0; }", "-static")
        for arguments, status, cause in [
            (["explore", static], 126, "statically"),
            (["explore", "absent"], 127, "not found"),
            (["explore", "--out", "/dev/null/x", "true"], 125, "cannot write replay files"),
            (["explore", "--outcomes=yes", "true"], 125, "takes no value"),
            (["run", "--exhaustive", "true"], 125, "option of jostle explore"),
            (["replay"], 125, "one file"),
            (["replay", "absent"], 125, "cannot read absent"),
        ]:
            self.assert_refused(jostle.execute([jostle.COMMAND, *arguments]), status, cause)


class Replays(ExploreCase):
    def saved(self, arguments, **keywords):
        outcome = self.explore(arguments, "--faults", "none", **keywords)
        self.assertEqual(outcome.status, 66, outcome.err)
        return self.folder / outcome.findings[0]["replay"], outcome.findings[0]

    def test_a_replay_repeats_under_load_and_from_elsewhere(self):
        file, finding = self.saved([f"./{self.build(IF_FOR_WHILE, '-g').name}"])
        self.assertLess(file.stat().st_size, 2000)
        for _ in range(os.cpu_count()):
            self.start(["sh", "-c", "while :; do :; done"])
        for _ in range(25):
            outcome = jostle.replay(file, cwd="/")
            self.assertEqual((outcome.status, outcome.findings[0]["id"]), (66, finding["id"]))

    def test_the_file_holds_odd_arguments_and_input(self):
        file, _ = self.saved(["sh", "-c", 'printf %s "$0" | od -An -tx1; od -An -tx1; exit 1', b"\xff\n"],
                             input=b"\0\xfe")
        self.assertEqual(jostle.replay(file).out.split(), ["ff", "0a", "00", "fe"])

    def test_the_file_survives_an_editor(self):
        file, _ = self.saved([self.build(BANK)])
        text = file.read_text()
        for saved_as in (b"\xef\xbb\xbf" + text.replace("\n", " \r\n").encode(), text.encode("utf-16")):
            file.write_bytes(saved_as)
            self.assert_found(jostle.replay(file), "deadlock")

    def test_a_damaged_or_newer_file_is_named(self):
        file, _ = self.saved([self.build(BANK)])
        text = file.read_text()
        for changed, cause in [(text[:200], "damaged"), (re.sub(r"T1:\d+", "T1:99", text), "damaged"), ("", "damaged"),
                               ("{}", "not a replay"), (text.replace('"format": 1', '"format": 2'), "version 2")]:
            file.write_text(changed)
            self.assert_refused(jostle.replay(file), 125, cause)

    def test_a_changed_program_is_named(self):
        file, _ = self.saved([self.build(BANK)])
        program = self.build(BANK, "-O2")
        self.assert_refused(jostle.replay(file), 125, f"{program} has changed")
        program.unlink()
        self.assert_refused(jostle.replay(file), 125, "is missing")

    def test_a_diverging_run_is_named(self):
        file, _ = self.saved(["sh", "-c", f"test -e fixed || {self.build(BANK)}"])
        self.write("fixed", "")
        outcome = jostle.replay(file)
        self.assertEqual(outcome.status, 125)
        self.assertIn("diverged", outcome.err)

    def test_gdb_finds_the_threads_in_place(self):
        file, _ = self.saved([self.build(BANK)])
        outcome = jostle.replay(file, ["--gdb"], input=b"print accounts[0].balance\n")
        self.assert_found(outcome, "deadlock")
        self.assertRegex(outcome.out, r"(?s)in auditor.*in teller.*= 100|in teller.*in auditor.*= 100")
        self.assertNotIn("schedule_consider", outcome.out)
