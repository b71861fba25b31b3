"""Large programs with their own runtimes, allocators and preloads: same output, and only the listed findings."""

import getpass
import json
import random
import re
import shutil
import signal
from pathlib import Path

from harness import jostle, workloads
from harness.case import Case

HERE = Path(__file__).parent
SYSTEM = Path("/usr/lib/x86_64-linux-gnu")
FFMPEG = ["ffmpeg", "-nostdin", "-v", "error", "-f", "lavfi", "-i", "testsrc=d=1:s=640x240", "-threads", 4]
SETTINGS = [["--seed", jostle.QUIET_SEED], ["--seed", jostle.SPURIOUS_SEED, "--noise", "heavy"]]


class LargePrograms(Case):
    def check(self, command, findings=(), view=lambda out: out, threads=2, **extra):
        """`findings` has the reasons that may come; docs/real-programs.md says which are real."""
        options = dict(cwd=self.folder, env=jostle.environment(**extra), patience=300)
        native = jostle.execute(command, **options)
        self.assertEqual(native.status, 0, native.err)
        self.assertTrue(view(native.out))
        for settings in SETTINGS:
            outcome = jostle.run(command, settings, **options)
            self.assert_as_listed(outcome, findings, threads)
            self.assertEqual(view(outcome.out), view(native.out))

    def assert_as_listed(self, outcome, findings, threads):
        self.assertEqual(outcome.status, 0, outcome.err)
        self.assertLessEqual({finding["reason"] for finding in outcome.findings}, {*findings, "unchecked-wakeup"},
                             outcome.err)
        self.assertGreaterEqual(int(re.search(r"watched (\d+) thread", outcome.err)[1]), threads)

    def text(self, megabytes=6):
        return workloads.write_text(self.folder / "text", megabytes)

    def shell(self, script):
        outcome = jostle.execute(["sh", "-ec", script], cwd=self.folder)
        self.assertEqual(outcome.status, 0, outcome.err)

    def test_git(self):
        self.text()
        self.shell("git init -q; split -l 200 text; git add .; git -c user.name=t -c user.email=t commit -qm t")
        self.check(["git", "grep", "--threads", 4, "-c", "tao"])
        self.check(["sh", "-c", "git repack -adfq --threads=4 && git fsck && git ls-tree HEAD"])

    def test_sqlite3(self):
        self.check(["sqlite3", ":memory:", """pragma threads = 4; pragma cache_size = 50;
            create table t as select hex(value * 7919 % 100003) || zeroblob(40) as x from generate_series(1, 400000);
            create index i on t(x); select count(distinct x), max(hex(x)) from t"""])

    def test_python3_with_processes(self):
        self.check(["python3", HERE / "pools.py"])

    def test_perl(self):
        self.check(["perl", HERE / "queue.pl"])

    def test_node(self):
        self.check(["node", HERE / "workers.js"])

    def test_java(self):
        self.check(["java", "-XX:+UseG1GC", HERE / "Pools.java"], ["library-ended-holding"])

    def test_x264(self):
        (self.folder / "in.yuv").write_bytes(random.Random(1).randbytes(176 * 144 * 3 // 2 + 7) * 200)
        self.check(["sh", "-c", "x264 --quiet --no-progress --threads 4 --input-res 176x144 -o - in.yuv | cksum"])

    def test_ruby(self):
        self.check(["ruby", "-W0", HERE / "threads.rb"])

    def test_mono(self):
        self.shell(f"mcs -out:tasks.exe '{HERE}/Tasks.cs'")
        self.check(["mono", "tasks.exe"])

    def test_erlang(self):
        self.check(["erl", "-noshell", "-eval", """Me = self(), Numbers = lists:seq(1, 2000),
            [spawn(fun() -> Me ! lists:sum(lists:seq(1, N)) end) || N <- Numbers],
            io:write(lists:sum([receive Sum -> Sum end || _ <- Numbers])), halt()."""])

    def test_ffmpeg(self):
        self.check([*FFMPEG, "-c:v", "libvpx-vp9", "-row-mt", 1, "-deadline", "realtime", "-f", "md5", "-"])

    def test_x265_is_sound_but_for_spurious_wake_ups(self):
        command = [*FFMPEG, "-c:v", "libx265", "-x265-params", "log-level=0", "-f", "md5", "-"]
        outcome = jostle.run(command, ["--faults", "none", "--noise", "heavy"], patience=300)
        self.assert_clean(outcome)
        self.assertEqual(outcome.out, jostle.execute(command).out)

    def test_the_race_in_plzip_is_found(self):
        self.assert_found(jostle.explore(["plzip", "-n", 3, "-c", __file__], cwd=self.folder), "data-race")

    def test_openmp(self):
        self.check([self.build(HERE / "openmp.c", "-O2", "-fopenmp")], OMP_NUM_THREADS=4)

    def test_rust(self):
        self.text()
        self.shell("split -l 200 text")
        self.check(["rg", "-j", 4, "-c", "tao", "."], view=lambda out: sorted(out.splitlines()))

    def test_sysbench(self):
        for test in (["threads", "--events=2000"], ["mutex", "--mutex-locks=20000", "--mutex-loops=10"]):
            self.check(["sysbench", *test, "--threads=4", "--time=0", "run"],
                       view=lambda out: re.findall(r"total number of events: +(\d+)", out))

    def test_mariadb(self):
        common = ["--no-defaults", f"--datadir={self.folder}/data", f"--user={getpass.getuser()}",
                  "--innodb-log-file-size=8M"]
        self.assertEqual(jostle.execute(["mariadb-install-db", *common,
                                         "--auth-root-authentication-method=normal"], patience=300).status, 0)
        for settings in SETTINGS:
            port, report = workloads.free_port(), self.folder / "report.json"
            server = self.start([jostle.COMMAND, "run", "--json", report, "--log", self.folder / "log",
                                 *settings, "--", shutil.which("mariadbd") or "/usr/sbin/mariadbd", *common,
                                 "--bind-address=127.0.0.1", f"--port={port}", f"--socket={self.folder}/socket"])
            self.read_until(server.stderr, "ready for connections")
            self.shell(f"""
                load='sysbench oltp_read_write --mysql-host=127.0.0.1 --mysql-port={port} --mysql-user=root
                      --mysql-db=test --table-size=2000 --threads=4 --events=400 --time=0'
                $load prepare; $load run
                test $(mariadb --no-defaults -NS socket -u root -e 'select count(*) from test.sbtest1') = 2000
                $load cleanup""")
            server.send_signal(signal.SIGTERM)
            outcome = jostle.finish(server)
            outcome.report, outcome.err = json.loads(report.read_text()), (self.folder / "log").read_text()
            self.assert_as_listed(outcome, [], 8)

    def test_address_sanitizer(self):
        for compiler in ("gcc", "clang"):
            self.check([self.build(HERE / "allocations.cpp", "-g", "-fsanitize=address", compiler=compiler)])

    def test_other_allocators(self):
        for library in ("libtcmalloc_minimal.so.4", "libjemalloc.so.2"):
            program = self.build(HERE / "allocations.cpp", "-g", f"-l:{library}")
            self.check([program])
            self.assert_clean(jostle.run([program], ["--races", "on"]))
            self.assert_clean(jostle.explore([program], ["--runs", 5], cwd=self.folder))
            self.check([self.build(HERE / "allocations.cpp")], LD_PRELOAD=SYSTEM / library)

    def test_a_second_preloaded_library(self):
        self.check(["python3", "-c", workloads.PYTHON_THREADS + "import time; print(time.gmtime().tm_year)", 300],
                   LD_PRELOAD=SYSTEM / "faketime" / "libfaketimeMT.so.1", FAKETIME="@2001-02-03 04:05:06",
                   FAKETIME_DONT_FAKE_MONOTONIC=1)

    def test_go_is_not_called_clean(self):
        outcome = jostle.run(["fzf", "--filter", "b"], input=b"abc\nxyz\n")
        self.assert_found(outcome, "unwatched")
        self.assertEqual(outcome.out, "abc\n")
