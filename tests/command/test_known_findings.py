"""Baselines and suppressions."""

from harness import jostle
from harness.case import DEADLOCKED, SAMPLES
from suite_project import STORE, SuiteCase


class Baselines(SuiteCase):
    def test_only_a_new_finding_fails(self):
        options = ["--baseline", self.saved("known.json", "put rotate")]
        known = self.suite("put rotate", options=options)
        self.assert_clean(known)
        self.assertEqual(known.report["suppressed"], 1)
        new = self.suite("put rotate", "fill refill", options=options)
        self.assert_found(new, "lock-order")
        self.assertEqual(sorted(new.findings[0]["objects"]), ["cache", "table"])

    def test_it_survives_moved_lines_another_path_and_another_build(self):
        for tests in (["put rotate"], ["put", "rotate"], ["insert", "evict"]):
            moved = self.check_out(f"moved {tests}", "    int added;\n\n\n" + STORE,
                                   ["-g", "-O2", "-fno-optimize-sibling-calls"])
            self.assert_clean(self.suite(*tests, options=["--baseline", self.saved("known.json", *tests)],
                                         checkout=moved))

    def test_a_report_made_with_a_baseline_can_replace_it(self):
        known = self.saved("known.json", "put rotate")
        for _ in range(2):
            self.assertEqual(self.suite("put rotate", options=["--baseline", known, "--json", known]).status, 0)

    def test_explore_searches_past_a_known_failure(self):
        program, known = self.build(DEADLOCKED), self.folder / "known.json"
        self.assertEqual(jostle.explore([program], ["--json", known], cwd=self.folder).status, 66)
        outcome = jostle.explore([program], ["--baseline", known, "--runs", 40], cwd=self.folder)
        self.assert_clean(outcome)
        self.assertEqual((outcome.report["runs"], outcome.report["suppressed"]), (40, 1))

    def test_damaged_and_newer_files_are_refused_by_name(self):
        whole = self.saved("whole.json", "put rotate").read_text()
        for text, cause in ((whole[:300], "bad.json"), ("", "bad.json"), ("[]", "bad.json"),
                            (whole.replace('"format": 1', '"format": 2'), "bad.json has format 2"),
                            (whole.replace('"id": "', '"id": "x'), "bad.json is damaged")):
            bad = self.write("bad.json", text)
            self.assert_refused(self.suite("put", options=["--baseline", bad]), 125, cause)
            self.assert_refused(jostle.command("report", [self.folder / "whole.json", bad]), 125, cause)


class Suppressions(SuiteCase):
    def suppressed(self, text, *tests):
        return self.suite(*tests or ["put rotate"], options=["--suppressions", self.write("s.supp", text)])

    def test_what_matches(self):
        for line in ("deadlock:rotate", "deadlock:^rot*e$", "deadlock:store.c", "deadlock:src/st*",
                     "lock-order:journal", "deadlock:*", "  deadlock : put  # why", "deadlock:put\t# why"):
            with self.subTest(line):
                self.assert_clean(self.suppressed(line))

    def test_what_does_not_is_listed(self):
        for line in ("race:rotate", "mutex:put", "deadlock:^otate", "deadlock:flush", "thread:*"):
            outcome = self.suppressed(f"# a comment\n{line}")
            self.assert_found(outcome, "lock-order")
            self.assertRegex(outcome.err, r"s\.supp:2")

    def test_races_and_misuse(self):
        racy = self.build(SAMPLES / "counter" / "no-lock.c")
        misused = self.program("pthread_mutex_t m; void drop(void) { pthread_mutex_unlock(&m); }"
                               "int main(void) { drop(); }")
        for program, line in ((racy, "race:no-lock.c"), (misused, "mutex:drop")):
            outcome = jostle.run([program], ["--races", "on", "--suppressions", self.write("s.supp", line)])
            self.assertEqual(outcome.findings, [])
            self.assertGreater(outcome.report["suppressed"], 0)

    def test_the_printed_suppression_works(self):
        outcome = self.suite("put", "rotate", options=["--print-suppressions"])
        line = outcome.findings[0]["suppression"]
        self.assertIn(f"suppress: {line}\n", outcome.err)
        for text in (line, "id:" + outcome.findings[0]["id"]):
            self.assert_clean(self.suppressed(text, "put", "rotate"))

    def test_files_as_people_save_them(self):
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be"):
            path = self.folder / "s.supp"
            path.write_bytes("# bekannt: größer\r\n\r\ndeadlock:rotate \t\r\n".encode(encoding))
            self.assert_clean(self.suite("put rotate", options=["--suppressions", path]))

    def test_a_bad_line_is_named(self):
        for line in ("dedlock:put", "deadlock", "deadlock:"):
            self.assert_refused(self.suppressed(f"race:x\n\n{line}"), 125, "s.supp:3")

    def test_a_bare_preload_takes_them_too(self):
        path = self.write("s.supp", "deadlock:put")
        self.assert_clean(jostle.preload([self.checkout / "store", "put", "rotate"], f"suppressions={path}"))
