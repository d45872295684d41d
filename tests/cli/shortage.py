"""Runs the program short of memory, and judges each run against one that had enough."""
import collections
import os
import pathlib
import re
import subprocess
import tempfile

from shortage_cases import FILES, PREPARATION

MIB = 1 << 20
HANG_SECONDS = 30
LOADER_FAILED = 127  # the status when the system cannot map the program's libraries

Run = collections.namedtuple("Run", "status printed errors files allocations held")


def undated(content):
    return re.sub(rb"/CreationDate \(.*?\)", b"", content)


class Trial:
    """One command, in a folder of its own. A sweep raises AssertionError at the first bad run."""

    def __init__(self, program, allocator, command):
        self.program, self.allocator, self.command = program, allocator, command
        self.keeper = tempfile.TemporaryDirectory()
        self.folder = pathlib.Path(self.keeper.name)
        for name, content in FILES.items():
            (self.folder / name).write_bytes(content.encode() if isinstance(content, str)
                                             else content)
        if command.startswith("predict"):
            subprocess.run([program, *PREPARATION.split()], cwd=self.folder, check=True,
                           capture_output=True)
        self.inputs = set(os.listdir(self.folder))
        self.whole = self.run_failing(0)
        assert self.whole.status == 0, f"{command}: {self.whole.errors}"

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.keeper.cleanup()

    def run(self, prefix=(), flags=(), **variables):
        done = subprocess.run([*prefix, self.program, *self.command.split(), *flags],
                              cwd=self.folder, env={**os.environ, **variables},
                              capture_output=True, timeout=HANG_SECONDS)
        files = {}
        for name in set(os.listdir(self.folder)) - self.inputs:
            files[name] = undated((self.folder / name).read_bytes())
            (self.folder / name).unlink()
        allocations, held = map(int, files.pop("report", b"0 0").split())
        return Run(done.returncode, done.stdout, done.stderr.decode(errors="replace"), files,
                   allocations, held)

    def threads(self, count):
        return [] if self.command.startswith("predict") else ["--threads", str(count)]

    def run_failing(self, allocation):
        """With one thread, the allocations come in the same order every time."""
        return self.run(flags=self.threads(1), LD_PRELOAD=self.allocator,
                        ALLOCATION_REPORT="report", FAILED_ALLOCATION=str(allocation))

    def run_within(self, limit):
        return self.run(["prlimit", f"--as={limit}"], self.threads(2))

    def judge(self, run, whole, shortage):
        """A file that a failed run leaves must be whole too."""
        case = f"{self.command}, with {shortage}: status {run.status}, {run.errors!r}"
        if run.status == 0:
            assert run[:4] == whole[:4], f"the answer changed: {case}"
        else:
            assert run.status == 1 and "memory" in run.errors, case
            assert run.files.items() <= whole.files.items(), f"left {set(run.files)}: {case}"
        assert run.held <= whole.held, f"{run.held - whole.held} blocks leaked: {case}"

    def fail_allocations(self, first=1, most=None):
        """Fails each in turn from `first`, or `most` that are evenly spread. Returns the number of
        runs with each status."""
        numbers = range(first, self.whole.allocations + 1)
        statuses = collections.Counter()
        for number in numbers[::-(-len(numbers) // most) if most else 1]:
            run = self.run_failing(number)
            self.judge(run, self.whole, f"allocation {number} failed")
            statuses[run.status] += 1
        return statuses

    def limit_address_space(self, limits):
        """Returns the number of runs with each status."""
        whole = self.run_within("unlimited")
        statuses = collections.Counter()
        for limit in limits:
            run = self.run_within(limit)
            if run.status != LOADER_FAILED:
                self.judge(run, whole, f"{limit} bytes of address space")
            statuses[run.status] += 1
        return statuses

    def least_address_space(self):
        """The limit, to a page, under which the system cannot load the program."""
        low, high = 16 * MIB, 1024 * MIB
        while high - low > 4096:
            middle = (low + high) // 2
            if self.run_within(middle).status == LOADER_FAILED:
                low = middle
            else:
                high = middle
        return high
