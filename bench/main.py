"""Runs the studies that are named, or all of them. Start it with ./run bench."""
import sys

import dcm
import detection
import families
import geometry
import intensity
import lines
import mixture
import segment
import uncertainty
import uniformity

STUDIES = {study.__name__: study.run for study in [
    detection, mixture, families, uncertainty, dcm, segment, intensity, lines, uniformity,
    geometry]}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(STUDIES):
        sys.exit(f"Choose from: {', '.join(STUDIES)}")
    for name in sys.argv[1:] or STUDIES:
        STUDIES[name]()
