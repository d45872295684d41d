"""Short of memory, a run gives the whole answer or says why not. These tests sample the
allocations of the longer commands, and `./run bench shortage_sweep` fails every one."""
import os
import unittest

from program import PROGRAM
from shortage import MIB, Trial
from shortage_cases import COMMANDS

ALLOCATOR = os.environ.get("FAILING_ALLOCATOR")
MOST_RUNS = 25  # of one command, so that all take some seconds


@unittest.skipUnless(ALLOCATOR, "a sanitizer has its own allocator, and terabytes of addresses")
class Shortage(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        with Trial(PROGRAM, ALLOCATOR, "--version") as trial:
            cls.at_start = trial.whole.allocations
            cls.least = trial.least_address_space()

    def test_any_allocation_may_fail(self):
        for command in COMMANDS:
            first = 1 if command == "--version" else self.at_start + 1
            with self.subTest(command), Trial(PROGRAM, ALLOCATOR, command) as trial:
                self.assertGreater(trial.fail_allocations(first, MOST_RUNS)[1], 0)

    def test_qhull_leaks_nothing(self):
        for command in "hull fault.csv --depth", "voronoi events.csv":
            with self.subTest(command), Trial(PROGRAM, ALLOCATOR, command) as trial:
                self.assertGreater(trial.fail_allocations(self.at_start + 1)[1], 0)

    def test_any_limit_on_address_space_is_survived(self):
        limits = [self.least + extra * MIB // 8 for extra in (1, 6, 8, 12, 64, 1024, 4096)]
        refusals = 0
        for command in COMMANDS:
            with self.subTest(command), Trial(PROGRAM, ALLOCATOR, command) as trial:
                statuses = trial.limit_address_space(limits)
                self.assertGreater(statuses[0], 0)
                refusals += statuses[1]
        self.assertGreater(refusals, 0)


if __name__ == "__main__":
    unittest.main()
