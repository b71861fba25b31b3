"""Building test programs and running them under Jostle."""

import json
import os
import re
import signal
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("JOSTLE_BUILD", ROOT / "build")).resolve()
COMMAND = BUILD / "bin" / "jostle"
LIBRARY = BUILD / "lib" / "libjostle.so"

# Only a hung test gets near this.
PATIENCE = 60

# Every fourth seed, from 3, has spurious wake-ups.
SPURIOUS_SEED = 3
QUIET_SEED = 1

# A background job inherits an ignored SIGINT, and would pass that on to the commands that tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)


@dataclass
class Outcome:
    status: int
    out: str
    err: str
    report: dict = None

    @property
    def findings(self):
        return self.report["findings"]

    @property
    def kinds(self):
        return sorted(finding["kind"] for finding in self.findings)


def environment(**extra):
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("JOSTLE_", "LD_PRELOAD"))}
    return {**kept, **{name: str(value) for name, value in extra.items()}}


def start(arguments, **options):
    """Starts a command in a process group of its own, so that `finish` can end all of it."""
    defaults = dict(stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                    env=environment(), start_new_session=True)
    return subprocess.Popen([os.fspath(a) if isinstance(a, (Path, bytes)) else str(a)
                             for a in arguments], **{**defaults, **options})


def finish(process, input=None, patience=PATIENCE):
    try:
        out, err = process.communicate(input, timeout=patience)
    except subprocess.TimeoutExpired:
        os.killpg(process.pid, signal.SIGKILL)
        out, err = process.communicate()
        raise AssertionError(f"{process.args} hung:\n{(err or b'').decode(errors='replace')}")
    outcome = Outcome(process.returncode, *((b or b"").decode(errors="replace") for b in (out, err)))
    assert not re.search("ERROR: AddressSanitizer|runtime error: ", outcome.err), outcome.err
    return outcome


def execute(arguments, input=None, patience=PATIENCE, **options):
    if input is not None:
        options["stdin"] = subprocess.PIPE
    return finish(start(arguments, **options), input, patience)


def execute_measured(arguments, **options):
    """Also returns the peak resident kilobytes of the largest process."""
    with tempfile.NamedTemporaryFile("r") as peak:
        outcome = execute(["time", "--quiet", "--format", "%M", "--output", peak.name, *arguments], **options)
        return outcome, int(peak.read())


def _with_report(run_with_path):
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory) / "report.json"
        outcome = run_with_path(path)
        outcome.report = json.loads(path.read_text()) if path.exists() else None
        return outcome


def command(name, arguments, options=(), **keywords):
    return _with_report(lambda path: execute(
        [COMMAND, name, "--json", path, *options, "--", *arguments], **keywords))


def run(arguments, options=(), **keywords):
    return command("run", arguments, options, **keywords)


def explore(arguments, options=(), **keywords):
    return command("explore", arguments, options, **keywords)


def replay(file, options=(), **keywords):
    return _with_report(lambda path: execute([COMMAND, "replay", file, "--json", path, *options],
                                             **keywords))


def preload(arguments, options="", **keywords):
    return _with_report(lambda path: execute(
        arguments, env=environment(LD_PRELOAD=LIBRARY, JOSTLE_OPTIONS=f"json={path} {options}"),
        **keywords))


def build(source, output, flags=("-g", "-O0"), compiler="gcc", hooks=False):
    if Path(source).suffix == ".cpp":
        driver = [{"gcc": "g++", "clang": "clang++"}[compiler], "-std=c++20"]
    else:
        driver = [compiler, "-D_GNU_SOURCE"]
    chosen = environment(JOSTLE_CC=driver[0], JOSTLE_CXX=driver[0])
    if hooks:
        driver[0:1] = [COMMAND, "c++" if Path(source).suffix == ".cpp" else "cc"]
    outcome = execute([*driver, "-pthread", "-I", ROOT / "tests" / "programs", "-I", BUILD / "include",
                       source, "-o", output, *flags, BUILD / "lib" / "libjostle-sync.a"], env=chosen)
    if outcome.status != 0:
        raise AssertionError(f"{source} did not compile:\n{outcome.err}")
    return Path(output)
