"""Runs detect on the longitudes, latitudes and depths of a simulated catalogue of earthquakes."""
import numpy as np

import pointproc

KM_PER_DEGREE = 111

# Every other event is moved to a fault 0.4 km thick, which strikes east and dips at 60 degrees.
events = pointproc.simulate.uniform(window=[(-118, -117.5), (35.5, 36), (0, 15)]).points.copy()
km_north = (7.5 - events[::2, 2]) / np.tan(np.radians(60)) + (events[::2, 1] - 35.75)
events[::2, 1] = 35.75 + km_north / KM_PER_DEGREE

fit = pointproc.detect(events, degrees=True, depth=True)
for kind, centre, strike, dip in zip(fit.part_kinds, fit.part_centres, fit.strikes, fit.dips):
    print(f"a {kind} at longitude {centre[0]:.2f}, latitude {centre[1]:.2f}, "
          f"depth {centre[2]:.1f} km: strike {strike:.0f}, dip {dip:.0f}")
