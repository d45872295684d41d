"""Runs the studies that are named, or all of them. Start it with ./run bench."""
import sys

import detection
import geometry
import intensity
import lines
import mixture
import segment
import uniformity

STUDIES = {"detection": detection.run, "mixture": mixture.run, "segment": segment.run,
           "intensity": intensity.run, "lines": lines.run, "uniformity": uniformity.run,
           "geometry": geometry.run}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(STUDIES):
        sys.exit(f"Choose from: {', '.join(STUDIES)}")
    for name in sys.argv[1:] or STUDIES:
        STUDIES[name]()
