"""Detect as an estimator of scikit-learn, and without it."""
import inspect
import re
import unittest
import warnings

import numpy as np
from numpy.testing import assert_array_equal

import pointproc
from patterns import band, catalogue, optional, run_python

WITH_NUMPY_ALONE = """
import pickle, sys
sys.modules.update(dict.fromkeys(["sklearn", "scipy", "pandas", "matplotlib", "shapely"]))
import pointproc
points = pointproc.simulate.minefield(n=400, contrast=20).points
estimator = pointproc.Detect(**pointproc.Detect().set_params(error_rate=0.01).get_params())
labels = estimator.fit_predict(points)
print(estimator, sorted(set(labels.tolist())))
print((pickle.loads(pickle.dumps(estimator)).predict(points) == labels).all())
try:
    estimator.result_.to_frame()
except ImportError as error:
    print(error)
"""

# What detect says of the 4 to 30 columns that many checks use.
TOO_MANY_COLUMNS = re.compile(r"detect .*(2 or 3|two or three)")


def failed_checks(estimator):
    """The exception of each check that fails, by name, and the number of checks that ran."""
    checks = optional("sklearn.utils.estimator_checks")
    if hasattr(checks, "estimator_checks_generator"):
        pairs = list(checks.estimator_checks_generator(estimator))
    else:
        pairs = list(checks.check_estimator(estimator, generate_only=True))
    failures = {}
    for instance, check in pairs:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                check(instance)
        except unittest.SkipTest:
            pass
        except Exception as failure:
            while hasattr(check, "func"):
                check = check.func
            failures[check.__name__] = failure
    return failures, len(pairs)


def root_cause(failure):
    while failure.__cause__ or failure.__context__:
        failure = failure.__cause__ or failure.__context__
    return failure


class Conventions(unittest.TestCase):
    def test_scikit_learns_checks_pass_on_two_columns(self):
        failures, count = failed_checks(pointproc.Detect(columns=(0, 1)))
        self.assertGreater(count, 35)
        self.assertEqual(failures, {})

    def test_by_default_they_fail_only_for_having_over_three_columns(self):
        failures, _ = failed_checks(pointproc.Detect())
        self.assertEqual({name: failure for name, failure in failures.items()
                          if not TOO_MANY_COLUMNS.search(str(root_cause(failure)))}, {})

    def test_a_clone_works_in_a_pipeline(self):
        scaler = optional("sklearn.preprocessing").StandardScaler()
        pipeline = optional("sklearn.pipeline").make_pipeline(scaler, pointproc.Detect())
        pipeline = optional("sklearn.base").clone(pipeline.set_params(detect__error_rate=0.01))
        labels = pipeline.fit_predict(band())
        self.assertEqual(pipeline[-1].error_rate, 0.01)
        self.assertGreater(np.mean(labels == np.where(np.arange(450) < 150, 0, -1)), 0.95)
        assert_array_equal(pipeline.predict([[0.5, 0.5], [0.2, 0.9]]), [0, -1])

    def test_it_works_with_numpy_alone(self):
        self.assertEqual(run_python("-c", WITH_NUMPY_ALONE).splitlines(),
                         ["Detect(error_rate=0.01) [-1, 0]", "True",
                          "to_frame needs pandas: install it with pip"])

    def test_it_has_every_option_of_the_function_with_its_default(self):
        elsewhere = {"X", "seed", "threads", "weights", "errors", "marks", "leave_out"}
        keywords = {name: keyword.default
                    for name, keyword in inspect.signature(pointproc.detect).parameters.items()
                    if name not in elsewhere}
        self.assertEqual(pointproc.Detect().get_params(),
                         {**keywords, "random_state": None, "n_jobs": None})


class Attributes(unittest.TestCase):
    def test_they_are_the_functions_fields_counted_from_zero(self):
        frame = optional("pandas").DataFrame(catalogue())
        fitted = pointproc.Detect(depth=True, random_state=7, n_jobs=-1).fit(frame)
        found = pointproc.detect(frame, depth=True, seed=7)
        assert_array_equal([fitted.labels_ + 1, fitted.parts_ + 1, fitted.probabilities_],
                           [found.label, found.part, found.probability])
        assert_array_equal(fitted.predict(frame.to_numpy()), fitted.labels_)

    def test_scores_are_a_density_whatever_the_weights(self):
        centres = (np.arange(200) + 0.5) / 200
        grid = np.stack(np.meshgrid(centres, centres), axis=-1).reshape(-1, 2)
        fitted = pointproc.Detect(window=[(0, 1), (0, 1)]).fit(band(), sample_weight=[3] * 450)
        self.assertAlmostEqual(np.exp(fitted.score_samples(grid)).mean(), 1, delta=0.02)


if __name__ == "__main__":
    unittest.main()
