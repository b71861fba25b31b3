"""jostle grade: specs, results and fairness."""

import json
import os
import re
import shutil
import signal
from xml.etree import ElementTree

from grading import COUNTER, RACY, RIGHT, SPEC, GradingCase
from harness import browser, jostle
from harness.case import SAMPLES

EXAMPLE = SAMPLES / "assignment"


class Results(GradingCase):
    def test_the_example_scores_as_its_files_say(self):
        outcome = jostle.execute([jostle.COMMAND, "grade", EXAMPLE / "spec.ini", *EXAMPLE.glob("submissions/*"),
                                  "--out", self.folder / "out"])
        self.assertEqual(outcome.status, 0, outcome.err)
        self.assertEqual(self.scores(), {
            folder.name: re.search(r"It scores (\d+)", next(folder.rglob("*.c")).read_text())[1]
            for folder in EXAMPLE.glob("submissions/*")})
        headings = browser.evaluate(self.folder / "out" / "index.html",
                                    "[...document.querySelectorAll('h2')].map(e => e.textContent)")
        self.assertEqual(headings, ["data-race (1)", "lost-signal (1)", "wrong output (1)", "Scores"])

    def test_the_example_autograder(self):
        shutil.copytree(EXAMPLE, self.folder / "source")
        shutil.copytree(EXAMPLE / "submissions" / "no-lock", self.folder / "submission")
        (self.folder / "results").mkdir()
        jostle.execute([EXAMPLE / "gradescope" / "run_autograder"], env=jostle.environment(
            AUTOGRADER=self.folder, PATH=f"{jostle.COMMAND.parent}:{os.environ['PATH']}"))
        results = json.loads((self.folder / "results" / "results.json").read_text())
        self.assertEqual([(test["score"], test["max_score"]) for test in results["tests"]], [(4, 4), (0, 6)])
        self.assertIn("data race on `total`", results["tests"][1]["output"])

    def test_a_replay_works_on_the_students_own_build(self):
        home = self.submit("racy", RACY)
        self.grade("")
        (replay,) = self.folder.glob("out/submissions/racy/*.replay")
        self.assertIn(f"jostle replay {replay.name}", replay.with_name("feedback.txt").read_text())
        self.assert_refused(jostle.replay(replay, cwd=home), 125, "build it")
        jostle.execute(["sh", "-c", "gcc -g -pthread *.c -o prog"], cwd=home)
        self.assert_found(jostle.replay(replay, cwd=home), "data-race")
        jostle.execute(["sh", "-c", "gcc -O2 -g -pthread *.c -o prog"], cwd=home)
        self.assert_refused(jostle.replay(replay, cwd=home), 125, "is not the code")

    def test_names_stay_text(self):
        names = ["Zoë O'Neil, \"Z\"", "=1+1", "@x;-2", " +y", "<b>&#?"]
        for name in names:
            self.submit(name, "#error <script>\x1b[2J")
        self.submit("deep/a b/hw", RIGHT)
        self.write("class/deep/README", "see below")
        self.write("class/notes.txt", "not a folder")
        self.grade()
        self.assertEqual(self.scores(), {names[0]: "0", "'=1+1": "0", "'@x;'-2": "0", "' +y": "0", "<b>&#?": "0",
                                         "deep": "10"})
        out = self.folder / "out"
        self.assertTrue((out / "grades.csv").read_bytes().startswith(b"\xef\xbb\xbfsubmission,score,max_score,"))
        self.assertEqual({suite.get("name") for suite in ElementTree.parse(out / "junit.xml").getroot()},
                         {*names, "deep"})
        self.assertIn('href="submissions/%3Cb%3E%26%23%3F/feedback.html', (out / "index.html").read_text())
        self.assertIn("&lt;script&gt;", (out / "submissions/=1+1/feedback.html").read_text())
        self.assertNotIn("\x1b", (out / "submissions/=1+1/feedback.txt").read_text())

    def test_folders_of_one_name_are_told_apart(self):
        folders = [self.submit("ann/hw", RIGHT), self.submit("bob/hw", "")]
        jostle.execute([jostle.COMMAND, "grade", self.write("s.ini", SPEC + "runs = 1"), *folders, "--out", "out"],
                       cwd=self.folder)
        self.assertEqual(self.scores(), {"ann/hw": "10", "bob/hw": "0"})

    def test_resuming_redoes_only_what_is_missing_or_changed(self):
        for name in "abcd":
            self.submit(name, COUNTER)
        process = self.start(self.command("runs = 100", "--jobs", 1), cwd=self.folder)
        self.read_until(process.stderr, "[2/4] b")
        os.killpg(process.pid, signal.SIGINT)
        jostle.finish(process)
        self.submit("b", RACY)
        outcome = self.grade("runs = 100")
        self.assertNotIn("] a:", outcome.err)
        self.assertEqual(self.scores(), {"a": "10", "b": "0", "c": "10", "d": "10"})
        self.assertIn("] a:", self.grade("runs = 2").err)

    def test_shards_and_jobs_change_no_result(self):
        for name, code in (("a", COUNTER), ("b", RACY), ("c", COUNTER.replace("pthread_join(b, NULL)", "0"))):
            self.submit(name, code)
        self.grade("runs = 20", "--jobs", 3, out="whole")
        self.grade("runs = 20", "--shard", "2/2", "--jobs", 1)
        self.assertEqual(self.scores(), {"b": "0"})
        self.grade("runs = 20", "--shard", "1/2", "--jobs", 1)
        for name in ("grades.csv", "junit.xml", "submissions/c/feedback.txt"):
            self.assertEqual((self.folder / "out" / name).read_text(), (self.folder / "whole" / name).read_text())


class Fairness(GradingCase):
    def test_a_prediction_costs_nothing(self):
        self.submit("a", COUNTER.replace("pthread_t a, b;", """pthread_t a, b;
            static pthread_mutex_t other;
            pthread_mutex_lock(&lock), pthread_mutex_lock(&other), pthread_mutex_unlock(&lock);
            pthread_mutex_lock(&lock), pthread_mutex_unlock(&other), pthread_mutex_unlock(&lock);"""))
        self.grade("runs = 20\nfail-on = note")
        self.assertEqual(self.scores(), {"a": "10"})
        self.assertIn("costs no points", (self.folder / "out/submissions/a/feedback.txt").read_text())

    def test_a_long_or_polling_program_is_not_an_endless_one(self):
        self.submit("long", COUNTER.replace("i < 10", "i < 600000").replace(", total)", ", total / 60000)"))
        self.submit("polls", COUNTER.replace("pthread_join(a, NULL),", """
            for (int seen = 0; seen < 20; pthread_mutex_unlock(&lock))
                pthread_mutex_lock(&lock), seen = total;
            pthread_join(a, NULL),""").replace("for (int i", "sleep(2); for (int i"))
        self.grade("runs = 50\ntimeout = 60\ntotal-steps = 1000000")
        self.assertEqual(self.scores(), {"long": "10", "polls": "10"})

    def test_a_program_must_finish_unless_it_runs_forever(self):
        self.submit("a", COUNTER.replace("i < 10", "1"))
        self.grade("max-steps = 20000\n[test server]\ncommand = ./prog\nruns-forever = yes\nruns = 5")
        row = self.rows()["a"]
        self.assertEqual((row["score"], row["test server"], row["repeatable"]), ("1", "1", "yes"))
        self.assertIn("does not finish", row["reason"])

    def test_what_jostle_cannot_judge_is_not_a_zero(self):
        self.submit("a", RIGHT)
        for spec in (SPEC.replace("gcc", "gcc -static"), SPEC.replace("gcc", "no-such-compiler"),
                     SPEC + "check = no-such-checker"):
            self.grade("", spec=spec, status=125)
            self.assertEqual([(row["score"], row["status"]) for row in self.rows().values()], [("", "not graded")])
            self.assertNotIn("score", json.loads((self.folder / "out" / "results.json").read_text()))

    def test_a_failure_is_classed_by_its_cause_and_not_by_the_output(self):
        cases = {"status": ('puts("the program wrote more than"); return 3;', "wrong exit status", True),
                 "signal": ('puts("the program exited"); raise(SIGTERM);', "wrong exit status", False),
                 "output": ('puts("the program exited with status 3, and wrote more");', "wrong output", False),
                 "flood": ('for (;;) puts("exited");', "too much output", False)}
        for name, (code, _, _) in cases.items():
            self.submit(name, f"int main(void) {{ {code} }}")
        self.grade("runs = 1\nmax-file-size = 1")
        for name, (_, bug, has_hint) in cases.items():
            (mark,) = json.loads((self.folder / "out" / "submissions" / name / "grade.json").read_text())["tests"]
            self.assertEqual((mark["bug"], "void main" in mark["text"]), (bug, has_hint), name)

    def test_processes_on_named_semaphores(self):
        code = """
            int main(void) {
                sem_t *turn = sem_open("/turn", O_CREAT | O_EXCL, 0600, 0);
                if (fork() == 0)
                    return printf("total "), fflush(stdout), sem_post(turn);
                sem_wait(turn), puts("20"), wait(NULL);
                return sem_unlink("/turn");
            }"""
        self.submit("right", code)
        self.submit("stuck", code.replace("sem_post(turn)", "sem_wait(turn)"))
        self.grade("runs = 10\ntimeout = 1")
        self.assertEqual(self.scores(), {"right": "10", "stuck": "0"})
        self.assertEqual(self.rows()["right"]["repeatable"], "no")

    def test_shared_memory_starts_afresh_and_may_not_repeat(self):
        self.submit("a", """
            #include <sys/mman.h>
            int main(void) {
                int fd = shm_open("/left-behind", O_CREAT | O_RDWR, 0600);
                int *total = ftruncate(fd, 4) ? NULL : mmap(NULL, 4, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
                if (fork() == 0)
                    return *total += 20;
                wait(NULL), printf("total %d\\n", *total);
            }""")
        self.grade("runs = 3")
        self.assertEqual([(row["score"], row["repeatable"]) for row in self.rows().values()], [("10", "no")])


class Specs(GradingCase):
    def test_every_way_to_state_a_result(self):
        self.submit("a", RACY.replace('printf("total %d \\\\r\\\\n\\\\n", total);', "").replace(
            "pthread_t a, b;", "pthread_t a, b; int x, y; scanf(\"%d %d\", &x, &y); printf(\"x; %d\\n%d\\n\", x, y);")
            .replace("pthread_join(b, NULL);", "pthread_join(b, NULL); return x == 7 ? 3 : 0;"))
        self.write("class/a/check.sh", "exit 0")
        self.write("check.sh", "grep -qx 2")
        (self.folder / "in.txt").write_bytes("1\r\n2\r\n".encode("utf-8-sig"))
        (self.folder / "want.txt").write_bytes("x; 1 \r\n2\r\n".encode("utf-16"))
        tests = {"lines": "expect-output = x; 1\n  2", "file": "stdin-file = in.txt\nexpect-output-file = want.txt",
                 "pattern": "expect-pattern = ^x; [0-9]$", "check": "check = sh check.sh",
                 "status": "stdin = 7 2\nexpect-status = 3 ; as agreed", "shell": "command = ./prog < /dev/null | true",
                 "bad lines": "expect-output = x; 1", "bad pattern": "expect-pattern = ^3",
                 "bad check": "stdin = 1 3\ncheck = sh check.sh", "bad status": "expect-status = 3",
                 "bad race": "fail-on = data-race"}
        self.grade("".join(f"[test {name}]\n{keys}\n" for name, keys in tests.items()), spec="""
            [assignment]
            build = gcc -g -w -pthread *.c -o prog
            files = check.sh
            command = ./prog
            stdin = 1 2
            points = 0.5
            runs = 3
            fail-on = deadlock, misuse
            """)
        row = self.rows()["a"]
        self.assertEqual({name: row[f"test {name}"] for name in tests},
                         {name: "0" if "bad" in name else "0.5" for name in tests})

    def test_as_people_save_it(self):
        self.submit("a", RIGHT)
        for encoding in ("utf-8-sig", "utf-16"):
            (self.folder / "spec.ini").write_bytes((SPEC.replace("total 20", '"total 20"') + "Runs=1").replace("\n", " \r\n").encode(encoding))
            self.grade(spec=None)
            self.assertEqual(self.scores(), {"a": "10"})

    def test_files_match_in_a_folder_with_brackets_in_its_name(self):
        folder = self.submit("a", '#include "given.h"\nint main(void) { puts(TOTAL); }')
        (folder / "given.h" / "in the way").mkdir(parents=True)
        (self.folder / "cs [fall]").mkdir()
        self.write("cs [fall]/given.h", '#define TOTAL "total 20"')
        spec = self.write("cs [fall]/spec.ini", SPEC.replace("build =", "files = *.h\n    runs = 1\n    build ="))
        outcome = jostle.execute([jostle.COMMAND, "grade", spec, "class/a", "--out", "out"], cwd=self.folder)
        self.assertEqual(outcome.status, 0, outcome.err)
        self.assertEqual(self.scores(), {"a": "10"})

    def test_expected_output_in_a_code_page_is_pointed_out(self):
        self.submit("a", RIGHT)
        for encoding in ("utf-8", "cp1252"):
            (self.folder / "spec.ini").write_bytes((SPEC.replace("total", "Größe") + "runs = 1").encode(encoding))
            self.assertEqual("spec.ini:8: the text of expect-output is not UTF-8" in self.grade(spec=None).err,
                             encoding == "cp1252")

    def test_a_blank_command_is_refused(self):
        self.submit("a", RIGHT)
        outcome = self.grade(spec=SPEC.replace("./prog 2", '" "'), status=125)
        self.assert_refused(outcome, 125, "spec.ini:5: command takes a command")

    def test_a_bad_line_is_named_before_anything_runs(self):
        self.submit("a", RIGHT)
        for line, cause in (("expect-ouput = 1", "did you mean 'expect-output'"), ("runs = many", "runs takes"),
                            ("points = 3", "already at line 6"), ("[tests]", "neither"), ("[test b]", "no command"),
                            ("build = make", "belongs under"), ("stdin-file = gone", "gone"), ("runs", "KEY = VALUE"),
                            ("expect-pattern = (", "pattern"), ("fail-on = never", "fail-on takes")):
            outcome = self.grade(line, status=125)
            self.assert_refused(outcome, 125, "spec.ini:8: ")
            self.assertIn(cause, outcome.err)
        self.assertFalse((self.folder / "out").exists())
