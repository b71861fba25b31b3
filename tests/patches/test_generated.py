"""Seeded random programs print the same patched and unpatched, and are not accused.

FIRST and PROGRAMS in the environment choose the seeds.
"""

import os

from generator import generate
from harness import jostle
from harness.case import Case

FIRST = int(os.environ.get("FIRST", 0))
PROGRAMS = int(os.environ.get("PROGRAMS", 10))

# The lengths share no factor, so that successive seeds go through every combination.
COMPILERS = ["gcc", "clang"]
LEVELS = ["-O0", "-O1", "-O2", "-O3", "-Os"]
LINKING = [["-g"], ["-g", "-fno-pie", "-no-pie"], ["-s"]]
EXTRAS = [[], ["-march=native"], ["-fcf-protection"], [], ["-fstack-protector-all"], ["-fno-plt"],
          ["-fno-omit-frame-pointer"]]


class Generated(Case):
    def check(self, seed):
        flags = [LEVELS[seed % 5], *LINKING[seed % 3], *EXTRAS[seed % 7], "-w"]
        source = generate(seed)
        program = self.build(self.write("generated.c", source), *flags, compiler=COMPILERS[seed % 2])
        native = jostle.execute([program])
        self.assertEqual((native.status, native.out.count("\n")), (0, 2))
        patched = jostle.run([program], ["--races", "on", "--seed", seed])
        self.assert_clean(patched)
        self.assertEqual(patched.out, native.out)
        coverage, = patched.report["coverage"]
        # Beside a computed goto, a jump table may lead anywhere, so the shortest instructions stay in place.
        self.assertGreater(coverage["watched"], (0.9 if "goto *" in source else 0.95) * coverage["accesses"])
        explored = jostle.explore([program], ["--runs", 3, "--expect-output", native.out], cwd=self.folder)
        self.assert_clean(explored)


for number in range(FIRST, FIRST + PROGRAMS):
    setattr(Generated, f"test_seed_{number}", lambda self, seed=number: self.check(seed))
