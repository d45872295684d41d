"""Every allocation of the program failed in turn, and a sweep of limits on its address space."""
import importlib
import pathlib
import sys

from harness import BUILD, PROGRAM, print_table

# The harness and its commands are those of the tests.
sys.path.append(str(pathlib.Path(__file__).resolve().parents[1] / "tests" / "cli"))
shortage = importlib.import_module("shortage")
COMMANDS = importlib.import_module("shortage_cases").COMMANDS

ALLOCATOR = BUILD / "tests" / "cli" / "preload" / "libfailing_allocator.so"

# Bytes above the least that loads: finely at first, and then past several of OpenBLAS's buffers.
EXTRAS = [*range(0, 8 << 20, 64 << 10), *range(8 << 20, 512 << 20, 16 << 20)]


def measure(command: str) -> list[str]:
    with shortage.Trial(PROGRAM, ALLOCATOR, command) as trial:
        failed = trial.fail_allocations()
        least = trial.least_address_space()
        limited = trial.limit_address_space(least + extra for extra in EXTRAS)
    return [command, *map(str, [failed[0], failed[1], limited[0], limited[1]])]


def run() -> None:
    print_table("Runs that gave the whole answer, or said that memory ran out",
                ["command", "allocation failed: whole", "said so", "space limited: whole",
                 "said so"], map(measure, COMMANDS))
