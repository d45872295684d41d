"""How a call behaves in its host: errors, warnings, threads, Ctrl-C, and other libraries."""
import contextlib
import io
import pickle
import signal
import threading
import time
import unittest
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import pointproc
from patterns import band, optional, run_python

FOR_MINUTES = {"min_moves": 10**7, "max_moves": 10**7}

SHORT_OF_MEMORY = """
import resource, numpy, pointproc
points = numpy.zeros((20_000_000, 2))
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 100_000_000, resource.RLIM_INFINITY))
try:
    pointproc.hull(points)
except MemoryError as error:
    print(type(error).__name__)
"""


class Errors(unittest.TestCase):
    def test_bad_data_has_the_librarys_message_and_row(self):
        with self.assertRaisesRegex(ValueError, "row 1 .*NaN") as caught:
            pointproc.detect([[0, 0], [1, np.nan]])
        self.assertEqual(pickle.loads(pickle.dumps(caught.exception)).row, 1)

    def test_a_bad_place_is_counted_among_all_the_rows(self):
        with self.assertRaises(ValueError) as caught:
            pointproc.hull([[np.nan, 0], [1, 1], [2, 95]], degrees=True, leave_out=[1, 0, 0])
        self.assertEqual(caught.exception.row, 2)

    def test_bad_options_are_pythons_usual_errors(self):
        for kind, words, options in [(TypeError, "error_rate", {"eror_rate": 0.1}),
                                     (TypeError, "error_rate", {"error_rate": "low"}),
                                     (TypeError, "error_rate", {"error_rate": [0.1, 0.2]}),
                                     (TypeError, "progress", {"progress": "yes"}),
                                     (ValueError, "error_rate", {"error_rate": 2}),
                                     (ValueError, "seed", {"seed": 2**64 + 1}),
                                     (ValueError, "NUL", {"window": "box\0"})]:
            with self.subTest(options), self.assertRaisesRegex(kind, words) as caught:
                pointproc.detect(band(30), **options)
            self.assertIsInstance(caught.exception, pointproc.Error)

    def test_a_lack_of_memory_is_a_memory_error(self):
        self.assertEqual(run_python("-c", SHORT_OF_MEMORY), "OutOfMemoryError\n")

    def test_warnings_point_at_the_callers_line(self):
        with self.assertWarns(pointproc.DataWarning) as caught:
            found = pointproc.knn(np.vstack([band(), [500, 500]]))
        self.assertEqual((str(caught.warning), caught.filename), (found.warnings[0], __file__))


class LongCalls(unittest.TestCase):
    def test_another_thread_runs_and_its_ctrl_c_cancels(self):
        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
        started = time.process_time()
        with self.assertRaises(KeyboardInterrupt):
            timer.start()
            pointproc.intensity(band(), **FOR_MINUTES)
        timer.join()
        self.assertLess(time.process_time() - started, 5)
        self.assertEqual(threading.active_count(), 1)

    def test_progress_rises_on_the_calling_thread_and_its_exception_cancels(self):
        reports = []

        def report(stage, share):
            self.assertIs(threading.current_thread(), threading.main_thread())
            reports.append(share)
            if len(set(reports)) == 3:
                raise TimeoutError(stage)

        with self.assertRaises(TimeoutError):
            pointproc.intensity(band(), progress=report, min_moves=10**6, max_moves=10**6)
        self.assertEqual(reports, sorted(reports))

    def test_the_bar_is_shown_only_when_asked_for(self):
        for progress, shown in [(False, "^$"), (True, r"\[#{30}\] 100 % done *\n$")]:
            with contextlib.redirect_stderr(io.StringIO()) as stream:
                pointproc.knn(band(), progress=progress)
            self.assertRegex(stream.getvalue(), shown)

    def test_threads_give_the_serial_result(self):
        patterns = [band(n) for n in (300, 330, 360)]
        with ThreadPoolExecutor(3) as pool:
            for points, found in zip(patterns, pool.map(pointproc.detect, patterns)):
                alone = pointproc.detect(points, threads=2)
                assert_array_equal(found.probability, alone.probability)


class OtherLibraries(unittest.TestCase):
    """Above three dimensions the library calls BLAS and LAPACK."""

    def test_scipys_qhull_and_numpys_blas_work_beside_ours(self):
        spatial = optional("scipy.spatial")
        points = np.random.default_rng(1).normal(size=(400, 5)) * [1, 2, 3, 4, 5]

        def ours(_):
            gaussian = pointproc.mixture(points, min_features=1, max_features=1, clutter=False,
                                         covariance="unconstrained")
            return [pointproc.hull(points).volume, *np.sort(gaussian.variances[0])]

        def theirs():
            return [spatial.ConvexHull(points).volume,
                    *np.linalg.eigvalsh(np.cov(points.T, bias=True))]

        with ThreadPoolExecutor(2) as pool:
            for found in pool.map(ours, range(4)):
                assert_allclose(found, theirs(), rtol=1e-6)


if __name__ == "__main__":
    unittest.main()
