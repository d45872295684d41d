"""Links, pipes, signals and failing disks."""
import os
import pty
import resource
import signal
import subprocess
import unittest

from program import PROGRAM, ProgramTest, as_csv, band_in_clutter

FAILING_SYNC = os.environ.get("FAILING_SYNC")


class Paths(ProgramTest):
    def test_two_outputs_may_not_be_one_file(self):
        self.write("old", "old")
        os.link(self.folder / "old", self.folder / "hard")
        (self.folder / "below").mkdir()
        for link, target in [("soft", "old"), ("below/ahead", "../new"), ("far", "below/ahead"),
                             ("here", ".")]:
            (self.folder / link).symlink_to(target)
        for a, b in [("old", "hard"), ("soft", "old"), ("new", "far"), ("below/ahead", "far"),
                     ("here/new", "new"), ("-", "/dev/stdout")]:
            done = self.call("hull", "in.csv", "--points", a, "--geojson", b, status=2)
            self.assertIn("two outputs", done.stderr)
        self.call("hull", "in.csv", "--points", "far", "--geojson", "below/new")
        self.assertEqual(len(self.rows("new")), 600)

    def test_standard_output_may_not_be_the_input(self):
        with open(self.folder / "in.csv", "a") as appended:
            self.call("hull", "in.csv", "--points", "-", stdout=appended, status=2)

    def test_standard_output_by_another_name_holds_only_the_rows(self):
        rows = self.call("hull", "in.csv", "--points", "-").stdout
        for name in "/dev/stdout", "/dev/fd/1":
            done = self.call("hull", "in.csv", "--points", name)
            self.assertEqual(done.stdout, rows)
            self.assertIn("600 points", done.stderr)
            self.call("hull", "in.csv", "--points", name, "--json", status=2)
        with open(self.folder / "out.csv", "w") as redirected:
            self.call("hull", "in.csv", "--points", "out.csv", stdout=redirected)
        self.assertEqual((self.folder / "out.csv").read_text(), rows)

    def test_the_null_device_takes_any_number_of_outputs(self):
        self.call("hull", "in.csv", "--points", "/dev/null", "--json", stdout=subprocess.DEVNULL)

    def test_a_closed_pipe_ends_it_quietly_once_the_files_are_written(self):
        reading, writing = os.pipe()
        os.close(reading)
        self.addCleanup(os.close, writing)
        for command in ["simulate uniform", "--help", "hull in.csv", "hull in.csv --json",
                        "hull in.csv --points - --plot out.svg"]:
            done = self.call(*command.split(), stdout=writing, status=-signal.SIGPIPE)
            self.assertEqual(done.stderr, "")
        self.assertIn("</svg>", (self.folder / "out.svg").read_text())


@unittest.skipUnless(FAILING_SYNC, "nothing can be preloaded under a sanitizer")
class Writing(ProgramTest):
    def write_over_old_file(self, status, number=None, action=signal.SIG_DFL):
        def prepare():
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            signal.signal(number or signal.SIGHUP, action)

        self.write("out.csv", "old")
        raised = {"SIGNAL_AT_SYNC": str(int(number))} if number else {}
        self.call("hull", "in.csv", "--points", "out.csv", status=status, preexec_fn=prepare,
                  env={"LD_PRELOAD": FAILING_SYNC, **raised})
        self.assertEqual(sorted(os.listdir(self.folder)), ["in.csv", "out.csv"])
        return (self.folder / "out.csv").read_text()

    def test_a_file_that_cannot_be_synced_does_not_replace_the_old(self):
        self.assertEqual(self.write_over_old_file(1), "old")

    def test_a_signal_leaves_only_the_old_file(self):
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT, signal.SIGXCPU:
            self.assertEqual(self.write_over_old_file(-number, number), "old")

    def test_an_ignored_signal_stays_ignored(self):
        self.assertIn("x,y", self.write_over_old_file(0, signal.SIGHUP, signal.SIG_IGN))


class Interruption(ProgramTest):
    def interrupt(self, *arguments):
        """The progress bar shows that the fit has begun."""
        self.write("in.csv", as_csv(band_in_clutter(20000)))
        terminal, its_end = pty.openpty()
        self.addCleanup(os.close, terminal)
        with subprocess.Popen([PROGRAM, *arguments, "in.csv", "--threads", "1"], cwd=self.folder,
                              stdout=subprocess.PIPE, stderr=its_end, text=True) as child:
            os.close(its_end)
            try:
                self.assertIn(b"%", os.read(terminal, 4096))
                child.send_signal(signal.SIGINT)
                report = child.communicate(timeout=30)[0]
            finally:
                child.kill()
        self.assertEqual(child.returncode, 0)
        self.assertIn("finished early", report)
        return report

    def test_uniformity_keeps_the_simulations_that_it_has(self):
        self.assertIn("clustered", self.interrupt("uniformity", "--simulations", "100000"))

    def test_lines_stops_searching(self):
        self.interrupt("lines")
        self.interrupt("lines", "--search", "grid", "--grid-size", "700", "--u", "50")


class Labels(ProgramTest):
    def test_a_character_that_cannot_be_drawn_is_replaced(self):
        def picture(name):
            self.write("in.csv", as_csv(band_in_clutter(20), f"a{name}b,y"))
            self.call("hull", "in.csv", "--plot", "out.svg")
            return (self.folder / "out.svg").read_text()

        replaced = picture("\ufffd")
        for forbidden in "\uffff\ufffe\ufdd0\U0001ffff\x7f":
            self.assertTrue(picture(forbidden) == replaced, ascii(forbidden))
        self.assertTrue(picture("é") != replaced)
        for shift in range(3):  # one of them is cut inside a character
            self.assertIn("</svg>", picture("a" * shift + "€" * 300))


if __name__ == "__main__":
    unittest.main()
