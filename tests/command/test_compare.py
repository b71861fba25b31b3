"""`jostle compare`. Its verdicts are checked, and never its timings."""

import json
import os

from harness import jostle
from harness.case import Case

YES, NO, BLANK = True, False, None
# Mutual exclusion, progress and bounded waiting, under sequential consistency.
TEXTBOOK = {
    **dict.fromkeys(["tas", "ttas", "swap", "cas", "llsc", "pthread", "semaphore-spin", "semaphore-lifo",
                     "pthread-semaphore", "rwlock-readers", "pthread-rwlock"], (YES, YES, NO)),
    **dict.fromkeys(["ticket", "mcs", "peterson", "bakery", "sleep", "peterson-unfenced", "semaphore-fifo",
                     "rwlock-writers"], (YES, YES, YES)),
    **dict.fromkeys(["flag", "peterson-selfish", "bakery-hasty"], (NO, BLANK, BLANK)),
    **dict.fromkeys(["alternation", "two-flags"], (YES, NO, BLANK)),
    **dict.fromkeys(["mesa", "hoare", "pthread-cond"], (BLANK, YES, BLANK)),
}

SEMAPHORE = """
    #include <pthread.h>
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static pthread_cond_t posted = PTHREAD_COND_INITIALIZER;
    static int value;
    void semaphore_init(int initial) {{ value = initial; }}
    void semaphore_wait(void) {{
        pthread_mutex_lock(&lock);
        {loop} (value == 0) pthread_cond_wait(&posted, &lock);
        value--;
        pthread_mutex_unlock(&lock);
    }}
    void semaphore_post(void) {{
        pthread_mutex_lock(&lock);
        if (value++ {test}) pthread_cond_signal(&posted);
        pthread_mutex_unlock(&lock);
    }}
"""


def verdicts(row):
    return row["mutual_exclusion_explored"], row["progress"], row["bounded_waiting"]


class Compare(Case):
    def compare(self, *arguments):
        return jostle.execute([jostle.COMMAND, "compare", *arguments], cwd=self.folder, patience=240)

    def rows(self, *arguments):
        self.outcome = self.compare("--json", "table.json", *arguments)
        self.assertEqual(self.outcome.status, 0, self.outcome.err)
        table = json.loads((self.folder / "table.json").read_text())
        self.assertEqual(table["format"], 1)
        for row in table["primitives"]:
            for replay in row["replays"].values():
                self.assertEqual(jostle.replay(self.folder / replay).status, 66, replay)
        return {row["name"]: row for row in table["primitives"]}

    def own(self, code, name="mine"):
        return self.rows("--with", self.write(f"{name}.c", code), "--html", "page.html", "--", name)[name]

    def test_the_table_agrees_with_the_textbook(self):
        names = [] if os.environ.get("WHOLE_TABLE") else ["tas", "flag", "two-flags", "peterson", "mesa", "hoare"]
        rows = self.rows(*names)
        self.assertEqual({name: verdicts(row) for name, row in rows.items()},
                         {name: TEXTBOOK[name] for name in names or TEXTBOOK})
        self.assertEqual([rows[name]["signalled_runs_next"] for name in ("mesa", "hoare")], [NO, YES])
        for name, row in rows.items():
            self.assertEqual(len(row["replays"]), [*verdicts(row), row["signalled_runs_next"]].count(NO), name)
            self.assertEqual(row["ops_per_second"] is None, row["progress"] is NO, name)
            self.assertIsNone(row["problem"])
            self.assertIn(f"\n{name} ", self.outcome.out)

    def test_a_users_lock_is_judged_by_its_code_and_not_its_name(self):
        row = self.own("""
            volatile int held;
            void lock_acquire(int me) { while (held) continue; held = 1; }
            void lock_release(int me) { held = 0; }
            int main(void) { return 0; }""", name="<ticket>")
        self.assertEqual(verdicts(row), (NO, BLANK, BLANK))
        self.assertIn("<ticket>.c:2 writes held",
                      jostle.replay(self.folder / row["replays"]["mutual_exclusion"]).err)
        page = (self.folder / "page.html").read_text()
        self.assertNotIn("<ticket>", page)
        self.assertRegex(page, r"<text[^>]*>&lt;ticket&gt;</text><rect")

    def test_a_lock_that_favours_low_numbers_has_no_bound(self):
        self.assertEqual(verdicts(self.own("""
            #include <pthread.h>
            static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
            static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
            static unsigned long waiting;
            static int owner = -1;
            void lock_acquire(int me) {
                pthread_mutex_lock(&lock);
                if (owner < 0) owner = me; else waiting |= 1UL << me;
                while (owner != me) pthread_cond_wait(&changed, &lock);
                pthread_mutex_unlock(&lock);
            }
            void lock_release(int me) {
                pthread_mutex_lock(&lock);
                owner = __builtin_ffsl(waiting) - 1;
                waiting &= waiting - 1;
                pthread_cond_broadcast(&changed);
                pthread_mutex_unlock(&lock);
            }""")), (YES, YES, NO))

    def test_a_users_semaphore(self):
        for loop, test, expected in [("while", ">= 0", (YES, YES)), ("if", ">= 0", (NO, BLANK)),
                                     ("while", "== 0", (YES, NO))]:
            self.assertEqual(verdicts(self.own(SEMAPHORE.format(loop=loop, test=test)))[:2], expected)

    def test_a_lock_that_hangs_or_crashes_is_explained(self):
        self.own("""
            _Atomic int held;
            void lock_acquire(int me) { while (held++) held--; }
            void lock_release(int me) { *(volatile int *)0 = me; }""")
        self.assertIn("mine: crash: segmentation fault", self.outcome.out)
        self.own("""
            #include <semaphore.h>
            static sem_t never;
            void lock_acquire(int me) { sem_wait(&never); }
            void lock_release(int me) {}""")
        self.assertIn("mine: it hangs", self.outcome.out)

    def test_listing_needs_no_place_for_replays(self):
        self.write("jostle-replays", "a file in the way")
        self.assertIn("ticket\n", self.compare("--list").out)
        self.assert_refused(self.compare("ticket"), 125, "cannot write replay files")

    def test_what_cannot_be_compared_is_refused(self):
        self.assert_refused(self.compare("tickets"), 125, "no primitive 'tickets'")
        self.assert_refused(self.compare("--with", "absent.c"), 125, "cannot read absent.c")
        self.assert_refused(self.compare("--with", self.write("empty.c", "int x;")), 125, "lock_acquire")
        outcome = self.compare("--with", self.write("wrong.c", "void lock_acquire(int me) { x }"))
        self.assertEqual(outcome.status, 125)
        self.assertRegex(outcome.err, r"(?s)wrong.c does not compile:.*wrong.c:1:")
