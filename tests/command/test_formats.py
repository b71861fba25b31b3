"""SARIF, JUnit, DOT and HTML."""

import json
import os
import signal
from xml.etree import ElementTree

from harness import browser, jostle
from harness.case import DEADLOCKED, PROGRAMS, Case
from suite_project import SuiteCase

FORMATS = ["json", "sarif", "junit", "dot", "html"]
NASTY = "<script>alert(1)</script>&amp;\"']]>\\N{0}"


def every_format(folder):
    return [word for name in FORMATS for word in (f"--{name}", folder / f"out.{name}")]


def read_back(folder):
    """Parses each file with a parser that is not Jostle's."""
    drawn = jostle.execute(["dot", "-Tjson", folder / "out.dot"])
    assert (drawn.status, drawn.err) == (0, ""), drawn.err
    return {"json": json.loads((folder / "out.json").read_text()),
            "sarif": json.loads((folder / "out.sarif").read_text()),
            "junit": ElementTree.parse(folder / "out.junit").getroot(),
            "dot": json.loads(drawn.out), "html": (folder / "out.html").read_text()}


class Contents(SuiteCase):
    def check(self):
        files = read_back(self.folder)
        (finding,), (result,) = files["json"]["findings"], files["sarif"]["runs"][0]["results"]
        self.assertEqual((result["ruleId"], result["level"]), ("lock-order", "warning"))
        self.assertEqual(list(result["partialFingerprints"].values()), [finding["id"]])
        self.assertEqual(result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "src/store.c")
        self.assertEqual([len(flow["locations"]) for flow in result["codeFlows"][0]["threadFlows"]], [2, 2])
        self.assertEqual([failure.get("type") for failure in files["junit"].iter("failure")], ["lock-order"])
        self.assertEqual(sorted(edge.get("color", "") for edge in files["dot"]["edges"]), ["", "red", "red"])
        self.assertIn("NEST(&amp;journal, &amp;table)", files["html"])

    def test_from_run_and_from_report(self):
        self.suite("put flush", "rotate", options=every_format(self.folder))
        self.check()
        saved = (self.folder / "out.json").rename(self.folder / "saved.json")
        jostle.execute([jostle.COMMAND, "report", saved, *every_format(self.folder)])
        self.check()

    def test_a_clean_run_writes_them_too(self):
        self.suite("put", options=every_format(self.folder))
        files = read_back(self.folder)
        self.assertEqual(files["sarif"]["runs"][0]["results"], [])
        self.assertEqual((files["junit"].get("tests"), files["junit"].get("failures")), ("1", "0"))


class Robustness(Case):
    def test_report_repeats_what_explore_said(self):
        first = jostle.explore([self.build(DEADLOCKED)], every_format(self.folder), cwd=self.folder)
        again = jostle.command("report", [self.folder / "out.json"])
        self.assertEqual(again.findings, read_back(self.folder)["json"]["findings"])
        self.assertIn(again.err.partition("jostle: ")[0], first.err)

    def test_report_folds_a_recursion_too(self):
        program = self.program("""
            pthread_mutex_t lock;
            void descend(int depth) {
                if (depth)
                    descend(depth - 1);
                pthread_mutex_unlock(&lock);
                exit(0);
            }
            int main(void) { descend(4); }""")
        saved = self.folder / "saved.json"
        for outcome in (jostle.run([program], ["--json", saved]), jostle.command("report", [saved])):
            self.assertIn("descend program.c:4 (4 times)", outcome.err)

    def test_the_page_words_a_step_as_the_text_does(self):
        program = self.program("""
            pthread_once_t once = PTHREAD_ONCE_INIT;
            void begin(void) { pthread_once(&once, begin); }
            int main(void) { pthread_once(&once, begin); }""")
        outcome = jostle.run([program], ["--html", self.folder / "out.html"])
        (sentence,) = [line.strip() for line in outcome.err.splitlines() if "runs the initialiser" in line]
        self.assertIn(f"<h3>{sentence}</h3>", (self.folder / "out.html").read_text())

    def test_the_page_and_the_text_name_the_faults_before_a_finding(self):
        program = self.build(PROGRAMS / "faults" / "interrupted-wait-unchecked.c")
        outcome = jostle.explore([program], ["--faults", "eintr", "--html", "out.html"], cwd=self.folder)
        for text in (outcome.err, (self.folder / "out.html").read_text()):
            self.assertRegex(text, r"(?s)injected 1 fault.*EINTR from a semaphore wait, in thread.*--faults none")

    def test_any_bytes_stay_text(self):
        place = self.folder / (NASTY.replace("/", "") + "\x1b[1m\n" + os.fsdecode(b"\xff"))
        place.mkdir()
        source = place / "a&<b>\".c"
        source.write_text("#include <stdio.h>\n" + DEADLOCKED.read_text() + f"""
            __attribute__((constructor)) void greet(void) {{
                fputs({json.dumps(NASTY)} "\\1\\377\\357\\277\\277", stdout), fflush(stdout);
            }}""")
        program = jostle.build(source, place / "<img src=x>")
        jostle.explore([program, NASTY], every_format(self.folder), cwd=self.folder)
        files = read_back(self.folder)
        self.assertIn(NASTY, next(files["junit"].iter("failure")).text)
        self.assertNotRegex(json.dumps(files["sarif"]), r'"uri": "[^"]*[ <>\\]')
        text, intruders, lanes = browser.evaluate(self.folder / "out.html", """[document.body.innerText,
            document.querySelectorAll('script, img, [src], link, a:not([href^="#"])').length - 1,
            document.querySelectorAll('.lanes th').length]""")
        self.assertIn(NASTY, text)
        self.assertEqual(intruders, 0)
        self.assertGreaterEqual(lanes, 2)

    def test_a_killed_command_leaves_whole_files(self):
        program = self.program("""
            pthread_mutex_t first, second;
            void again(void) { pthread_mutex_unlock(&second); }
            int main(void) { pthread_mutex_unlock(&first); again(); pause(); }""")
        process = self.start([jostle.COMMAND, "run", *every_format(self.folder), "--", program])
        self.read_until(process.stderr, "`second`")
        os.killpg(process.pid, signal.SIGKILL)
        jostle.finish(process)
        self.assertEqual(read_back(self.folder)["sarif"]["runs"][0]["results"][0]["ruleId"], "misuse")

    def test_a_thousand_locks_stay_readable(self):
        program = self.program("""
            pthread_mutex_t locks[1000];
            void nest(int a, int b) {
                pthread_mutex_lock(&locks[a]), pthread_mutex_lock(&locks[b]);
                pthread_mutex_unlock(&locks[b]), pthread_mutex_unlock(&locks[a]);
            }
            int main(void) {
                for (int i = 1; i < 1000; i++)
                    nest(i / 3, i);
                nest(777, 86);
            }""")
        self.assert_found(jostle.run([program], ["--html", self.folder / "out.html"]), "lock-order")
        boxes, marked, overflow = browser.evaluate(self.folder / "out.html", """[
            [...document.querySelectorAll('.lock text')].map(e => e.getBoundingClientRect().toJSON()),
            [...document.querySelectorAll('.lock.cycle text')].map(e => e.textContent),
            document.documentElement.scrollWidth - innerWidth]""")
        self.assertEqual(set(marked), {"locks[86]", "locks[259]", "locks[777]"})
        self.assertLessEqual(overflow, 0)
        self.assertGreaterEqual(min(box["height"] for box in boxes), 10)
        for i, a in enumerate(boxes):
            for b in boxes[:i]:
                self.assertTrue(a["right"] <= b["left"] or b["right"] <= a["left"] or
                                a["bottom"] <= b["top"] or b["bottom"] <= a["top"], (a, b))
