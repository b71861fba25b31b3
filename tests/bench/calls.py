"""Times Jostle beside native, ThreadSanitizer and Helgrind, and prints ratios.

usage: calls.py [PART_OF_NAME...]

Contenders take turns, round after round, and each one's best time counts, so that a busy moment on
the machine does not favour any.
"""

import signal
import sys
import tempfile
import time
from pathlib import Path

from harness import jostle, workloads
from timing import HELGRIND, SANITIZED, time_command

ROUNDS = 5
PAIR_ROUNDS = 50_000_000
SHORT_PROCESSES = "for i in $(seq 1000); do /bin/true; done"
CONTENDERS = {"native": [], "noise off": [jostle.COMMAND, "run", "--noise", "off", "--"],
              "default": [jostle.COMMAND, "run", "--"]}


def time_server(server, prefix):
    port = workloads.free_port()
    process = jostle.start([*prefix, *server.command(port)])
    try:
        workloads.connect(port).close()
        began = time.perf_counter()
        workloads.load(server, port, batches=900)
        return time.perf_counter() - began
    finally:
        process.send_signal(signal.SIGTERM)
        jostle.finish(process)


def print_row(name, measure, peers=None):
    rounds = [[measure(prefix) for prefix in CONTENDERS.values()] for _ in range(ROUNDS)]
    native, *others = map(min, zip(*rounds))
    ratios = [f"{seconds / native:.2f}x" for seconds in others]
    ratios += [f"{seconds / native:.0f}x" for seconds in (peers() if peers else [])]
    print(f"{name:14}{native:9.2f} s", *(f"{ratio:>16}" for ratio in ratios), sep="", flush=True)


def bench_pairs(folder):
    source = Path(__file__).with_name("nested-pairs.c")
    plain = jostle.build(source, folder / "plain", ["-O2"])
    sanitized = jostle.build(source, folder / "sanitized", ["-O2", "-fsanitize=thread"])

    def scaled(command, divisor):
        """A peer gets less work, and its start-up is taken off."""
        return (time_command([*command, PAIR_ROUNDS // divisor]) - time_command([*command, 0])) * divisor

    print_row("nested pairs", lambda prefix: time_command([*prefix, plain, PAIR_ROUNDS]),
              lambda: [scaled([*SANITIZED, sanitized], 5), scaled([*HELGRIND, plain], 100)])


def main(filters):
    def is_wanted(name):
        return not filters or any(part in name for part in filters)

    print(f"{'':14}{'native':>11}", *(f"{name:>16}" for name in
                                      ["noise off", "default", "ThreadSanitizer", "Helgrind"]), sep="")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if is_wanted("nested pairs"):
            bench_pairs(folder)
        for name, command in workloads.batch_commands(folder / "text", 40000).items():
            if is_wanted(name):
                if not (folder / "text").exists():
                    workloads.write_text(folder / "text", 128)
                print_row(name, lambda prefix: time_command([*prefix, *command]))
        if is_wanted("processes"):
            print_row("processes", lambda prefix: time_command([*prefix, "sh", "-c", SHORT_PROCESSES]))
        for name, server in workloads.SERVERS.items():
            if is_wanted(name):
                print_row(name, lambda prefix: time_server(server, prefix))


if __name__ == "__main__":
    main(sys.argv[1:])
