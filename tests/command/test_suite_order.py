"""Lock order across the processes of a test suite, and a declared order."""

import re

from harness import jostle
from suite_project import STORE, SuiteCase


class AcrossProcesses(SuiteCase):
    def test_two_tests_that_disagree(self):
        for flags in ("-g -O0", "-g -O2", "-O2 -s"):
            outcome = self.suite("put", "rotate", checkout=self.check_out(flags, flags=flags.split()))
            self.assert_found(outcome, "lock-order")
            if "-g" in flags:
                self.assertEqual(sorted(outcome.findings[0]["objects"]), ["journal", "table"])

    def test_three_tests_make_one_cycle(self):
        self.assert_found(self.suite("put", "flush", "fill"), "lock-order")
        self.assert_clean(self.suite("put", "flush", "refill"))

    def test_heap_locks_go_by_where_they_are_made(self):
        self.assert_found(self.suite("insert", "evict"), "lock-order")

    def test_a_library_without_debug_information(self):
        self.build(self.write("store.c", STORE.replace("int main", "int dispatch")), "-shared", "-fPIC", name="libstore.so")
        tests = [self.program(f"""int dispatch(int, char **);
            int main(void) {{ dispatch(2, (char *[]){{"", "{name}"}}); }}""", self.folder / "libstore.so", name=name)
                 for name in ("insert", "evict")]
        self.assert_found(jostle.run(["sh", "-c", '"$0"; "$1"', *tests]), "lock-order")

    def test_a_test_may_itself_be_an_exploration(self):
        self.assert_clean(jostle.run(["sh", "-c", '"$0" explore --runs 2 -- ./store put; exit', jostle.COMMAND],
                                     cwd=self.checkout))

    def test_near_misses(self):
        for tests in (["chain", "chain"], ["gated_put", "gated_rotate"], ["put", "try_rotate"],
                      ["look", "walk"], ["insert evict"]):
            with self.subTest(tests):
                self.assert_clean(self.suite(*tests))

    def test_a_gate_on_one_side_is_none(self):
        self.assert_found(self.suite("gated_put", "gated_rotate", "rotate"), "lock-order")

    def test_a_cycle_that_one_process_shows_is_told_once(self):
        self.assert_found(self.suite("put rotate", "put", "rotate"), "lock-order")

    def test_files_are_merged(self):
        files = [self.saved("one.json", "put"),
                 self.saved("two.json", "rotate", checkout=self.check_out("elsewhere", flags=["-g", "-O2"]))]
        self.assert_clean(jostle.command("report", files[:1]))
        merged = jostle.command("report", files)
        self.assert_found(merged, "lock-order")
        self.assertEqual(merged.findings[0]["id"], self.suite("put", "rotate").findings[0]["id"])

    def test_merging_in_stages_changes_nothing(self):
        first = self.folder / "first.json"
        jostle.command("report", [self.saved("1.json", "put"), self.saved("2.json", "flush")], ["--json", first])
        self.assert_found(jostle.command("report", [first, self.saved("3.json", "fill"), first]), "lock-order")

    def test_a_namesake_in_another_program_is_another_lock(self):
        other = self.check_out("other", STORE + "int unrelated;")
        self.assert_clean(jostle.command("report", [self.saved("one.json", "put"),
                                                    self.saved("two.json", "rotate", checkout=other)]))


class DeclaredOrder(SuiteCase):
    def declared(self, text, *tests):
        return self.suite(*tests, options=["--order", self.write("locks.order", text)])

    def test_one_wrong_acquisition_fails(self):
        for text in ("table < journal", "# outer first\ntable\n\njournal\n", "tab* -> cache\ncache -> journal"):
            self.assert_clean(self.declared(text, "put"))
            outcome = self.declared(text, "rotate")
            self.assert_found(outcome, "lock-order")
            self.assertIn("locks.order:", outcome.findings[0]["message"])

    def test_it_applies_to_saved_results_and_to_explore(self):
        options = ["--order", self.write("locks.order", "table < journal")]
        self.assert_found(jostle.command("report", [self.saved("r.json", "rotate")], options), "lock-order")
        self.assert_found(jostle.explore([self.checkout / "store", "rotate"], options, cwd=self.folder),
                          "lock-order")

    def test_a_name_that_never_came_is_pointed_out(self):
        self.assertIn("'jurnal'", self.declared("table < jurnal", "rotate").err)

    def test_a_templates_brackets_are_part_of_a_name(self):
        for text, names in (("Pool<int>::lock -> log", ["Pool<int>::lock", "log"]),
                            ("Pool<int>::lock < queue->lock", ["Pool<int>::lock", "queue->lock"]),
                            ("Map<int, Box<int> >::lock < log", ["Map<int, Box<int> >::lock", "log"]),
                            ("a<Pool<Box<int>>::lock<b->c", ["a", "Pool<Box<int>>::lock", "b->c"])):
            self.assertEqual(re.findall("is called '(.*)', as", self.declared(text, "put").err), names)

    def test_bad_files(self):
        self.assert_refused(self.declared("a > b", "put"), 125, "not 'a > b'")
        self.assert_refused(self.declared("Pool<int>::a, b", "put"), 125, "locks.order:1")
        self.assert_refused(self.declared("# nothing", "put"), 125, "names no lock")
        self.assert_refused(self.declared("a < b\nb < c\nc < a", "put"), 125, "locks.order:3")
        self.assert_refused(self.declared("a < b\na < < c", "put"), 125, "locks.order:2")
