"""Too little memory, threads out of sight, and what is left on disk."""

import resource

from harness import jostle, shapes
from harness.case import SAMPLES, Case, needs_plain_build


class Shortages(Case):
    def test_out_of_memory_the_program_goes_on(self):
        program = self.build(shapes.SOURCE)
        for kilobytes in (30_000, 45_000):
            outcome = jostle.run(["sh", "-c", f'ulimit -v {kilobytes}; exec "$0" live 150000', program])
            self.assertEqual((outcome.out, set(outcome.kinds)), ("done\n", {"unwatched"}), outcome.err)
            self.assertIn("ran out of memory and stopped checking", outcome.err)

    @needs_plain_build
    def test_a_limit_on_the_command_too(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))

        program = self.build(shapes.SOURCE)
        self.assert_clean(jostle.run([program, "relay", 10], preexec_fn=limit))
        outcome = jostle.run([program, "relay", 10], ["--races", "on"], preexec_fn=limit)
        self.assertEqual((outcome.out, set(outcome.kinds)), ("done\n", {"unwatched"}), outcome.err)

    def test_a_graph_that_outgrows_a_schedule_says_so(self):
        program = self.program("""
            pthread_mutex_t locks[1500];
            int main(int count, char **arguments) {
                for (int i = 1; i < atoi(arguments[1]); i++)
                    if (fork())
                        wait(NULL), exit(0);
                    else
                        for (int j = 1; j < 1500; j++) {
                            pthread_mutex_lock(&locks[j - 1]), pthread_mutex_lock(&locks[j]);
                            pthread_mutex_unlock(&locks[j]), pthread_mutex_unlock(&locks[j - 1]);
                        }
            }""")
        for processes, is_left_out in ((2, False), (40, True)):
            outcome = jostle.explore([program, processes], ["--runs", 1, "--races", "off"], cwd=self.folder)
            self.assert_clean(outcome)
            self.assertEqual(outcome.report["edges_left_out"], is_left_out)


class OutOfSight(Case):
    def test_a_raw_thread_that_has_ended(self):
        program = self.program("""
            #include <sched.h>
            char stack[65536];
            volatile int alive = 1;
            int body(void *unused) { for (volatile int i = 0; i < 1000000; i++) continue; return 0; }
            int main(void) {
                int tid = clone(body, stack + sizeof stack, CLONE_VM | CLONE_SIGHAND | CLONE_THREAD | CLONE_CHILD_CLEARTID,
                                NULL, NULL, NULL, &alive);
                while (alive || tgkill(getpid(), tid, 0) == 0)
                    sched_yield();
            }""")
        self.assert_found(jostle.run([program]), "unwatched")

    def test_programs_built_with_a_sanitizer(self):
        def build(sanitizer):
            return self.build(SAMPLES / "bounded-buffer" / "two-conditions.c", "-g", f"-fsanitize={sanitizer}")

        outcome = jostle.run(["setarch", "-R", build("thread")])
        self.assert_found(outcome, "unwatched")
        self.assertNotIn("WARNING", outcome.err)
        self.assert_clean(jostle.explore([build("address")], ["--runs", 3, "--races", "off"], cwd=self.folder))

    def test_threads_before_an_exec_do_not_count(self):
        program = self.program("""
            void *spin(void *unused) { for (volatile int i = 0; i < 9000000; i++) continue; return unused; }
            int main(void) {
                pthread_t thread;
                pthread_create(&thread, NULL, spin, NULL), pthread_join(thread, NULL);
                execlp("true", "true", NULL);
            }""")
        self.assert_clean(jostle.run([program]))

    def test_threads_with_no_visible_lock_are_pointed_out(self):
        program = self.program("""
            void *idle(void *unused) { return unused; }
            int main(void) { pthread_t thread; pthread_create(&thread, NULL, idle, NULL); pthread_join(thread, NULL); }""")
        outcome = jostle.run([program])
        self.assert_clean(outcome)
        self.assertIn("no lock was checked", outcome.err)


class TemporaryFiles(Case):
    def test_they_are_private_and_removed(self):
        scratch = self.folder / "tmp"
        scratch.mkdir()
        options = dict(env=jostle.environment(TMPDIR=scratch), cwd=self.folder)
        seen = jostle.run(["sh", "-c", 'stat -c %a "$TMPDIR"/*'], **options)
        self.assertEqual(seen.out, "711\n")
        program = self.build(shapes.SOURCE)
        jostle.run([program, "relay", 2], ["--races", "on"], **options)
        jostle.explore([program, "relay", 2], ["--runs", 2], **options)
        self.assertEqual(list(scratch.iterdir()), [])
