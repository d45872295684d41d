"""The summary of a run names each skipped case with its reason."""
import os
import subprocess
import sys
import tempfile
import unittest

from summary import summarise

PYTHON_CASES = '''
import unittest
class Cases(unittest.TestCase):
    def test_runs(self): pass
    @unittest.skip("needs a file")
    def test_plain(self): pass
    def test_described(self):
        """A docstring."""
        self.skipTest("needs Kayabol's events")
unittest.main()
'''


def run(*command, **options):
    """Returns what Meson would log of the command."""
    done = subprocess.run(command, capture_output=True, text=True, check=True, **options)
    return {"name": "program", "result": "OK", "stdout": done.stdout, "stderr": done.stderr}


class Summary(unittest.TestCase):
    def test_python_cases(self):
        self.assertEqual(summarise([run(sys.executable, "-c", PYTHON_CASES, "-v")]).splitlines(),
                         ["Skipped cases (2):",
                          "  program: test_described: needs Kayabol's events",
                          "  program: test_plain: needs a file",
                          "1 passed, 0 failed"])

    def test_cmocka_cases(self):
        with tempfile.TemporaryDirectory() as empty:
            program = run(os.environ["SKIPPING_PROGRAM"],
                          env={**os.environ, "POINTPROC_DATA": empty})
        self.assertEqual(summarise([program]).splitlines(),
                         ["Skipped cases (2):",
                          f"  program: lacks_its_file: cannot open {empty}/absent.csv; "
                          "POINTPROC_DATA names the folder",
                          "  program: gives_no_reason: no reason given",
                          "1 passed, 0 failed"])

    def test_totals(self):
        programs = [{"name": name, "result": name} for name in ("OK", "FAIL", "TIMEOUT", "SKIP")]
        self.assertEqual(summarise(programs[:3]), "1 passed, 2 failed")
        self.assertEqual(summarise(programs).splitlines()[1:],
                         ["  SKIP: all of it: no reason given", "1 passed, 2 failed"])


if __name__ == "__main__":
    unittest.main()
