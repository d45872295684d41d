"""Patterns whose truth is known, made without the library, and what the tests share."""
import importlib
import os
import pathlib
import subprocess
import sys
import unittest

import numpy as np

ROOT = pathlib.Path(__file__).resolve().parents[2]
KM_PER_DEGREE = 111.0


def optional(module):
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError:
        raise unittest.SkipTest(f"{module} is not installed") from None


def real_file(name):
    path = pathlib.Path(os.environ.get("POINTPROC_DATA", "absent"), name)
    if not path.exists():
        raise unittest.SkipTest(f"POINTPROC_DATA has no {name}")
    return path


def run_python(*arguments):
    """The output of another Python process, which must succeed."""
    done = subprocess.run([sys.executable, "-B", *arguments], capture_output=True, text=True,
                          timeout=200)
    if done.returncode != 0:
        raise AssertionError(done.stderr)
    return done.stdout


def band(n=450):
    """The first third of the points lie along y = 0.5, from x = 0.2 to 0.8."""
    draw = np.random.default_rng(1)
    points = draw.random((n, 2))
    points[:n // 3] = np.column_stack([draw.uniform(0.2, 0.8, n // 3),
                                       draw.normal(0.5, 0.008, n // 3)])
    return points


def catalogue(n=600, longitude=-117.5):
    """The first half of the events lie on a fault that strikes east and dips 60 degrees south."""
    draw = np.random.default_rng(2)
    east, north, depth = draw.uniform([-20, -20, 0], [20, 20, 15], (n, 3)).T
    on_fault = np.arange(n) < n // 2
    east[on_fault] /= 2
    north[on_fault] = ((7.5 - depth) / np.tan(np.radians(60)) + draw.normal(0, 0.1, n))[on_fault]
    degrees_east = east / (KM_PER_DEGREE * np.cos(np.radians(35.5)))
    return {"mag": draw.uniform(1, 4, n).round(1),
            "latitude": (35.5 + north / KM_PER_DEGREE).round(4),
            "longitude": ((longitude + degrees_east + 180) % 360 - 180).round(4),
            "depth": depth.round(2),
            "horizontalError": draw.uniform(-0.01, 0.1, n).round(3),
            "depthError": draw.uniform(0.02, 0.1, n).round(3)}
