"""Prints a simulated earthquake catalogue as CSV, for trying the tutorial without a file.

Two faults cross among scattered events. The longer one strikes 320 and dips 80 degrees, and the
shorter one strikes 45 and dips 70.
"""
import math
import random
from typing import Iterator

KM_PER_DEGREE = 111.195
LONGITUDE, LATITUDE, DEPTH = -117.55, 35.75, 7.0  # of the middle of both faults
SCATTER = 0.2  # of the events about a fault, in km

Event = tuple[float, float, float]  # km east, north and down


def fault(draw: random.Random, count: int, strike: float, dip: float,
          length: float) -> Iterator[Event]:
    """A rectangle 10 km wide, which dips to the right of its strike."""
    s, d = math.radians(strike), math.radians(dip)
    for _ in range(count):
        along, down = draw.uniform(-length / 2, length / 2), draw.uniform(-5, 5)
        yield (draw.gauss(along * math.sin(s) + down * math.cos(d) * math.cos(s), SCATTER),
               draw.gauss(along * math.cos(s) - down * math.cos(d) * math.sin(s), SCATTER),
               draw.gauss(DEPTH + down * math.sin(d), SCATTER))


def main() -> None:
    draw = random.Random(1)
    events = [*fault(draw, 1200, 320, 80, 40), *fault(draw, 500, 45, 70, 20)]
    events += [(draw.triangular(-35, 35), draw.triangular(-35, 35), draw.triangular(0, 15))
               for _ in range(1300)]
    draw.shuffle(events)
    km_per_longitude = KM_PER_DEGREE * math.cos(math.radians(LATITUDE))
    print("longitude,latitude,depth,mag")
    for east, north, depth in events:
        print(f"{LONGITUDE + east / km_per_longitude:.5f},{LATITUDE + north / KM_PER_DEGREE:.5f},"
              f"{depth:.3f},{1 + draw.expovariate(math.log(10)):.1f}")


if __name__ == "__main__":
    main()
