#!/usr/bin/env python3
"""Prints intervals.csv: ln P and both density ratios of normal intervals, from mpmath at 500 digits."""
from mpmath import inf, log, mp, mpf, ncdf, npdf, nstr

mp.dps = 500


def main() -> None:
    print("lower,upper,log_probability,lower_ratio,upper_ratio")
    for edge in (-45.0, -40.0, -37.5, -20.0, -8.25, -3.0, -0.5, 0.0, 0.015625, 1.5, 6.0, 19.0, 38.5, 40.0):
        bounds = [(edge, edge + width) for width in (2.0**-30, 2.0**-10, 2.0**-5, 0.5, 7.0)]
        for lower, upper in bounds + [(-inf, edge), (edge, inf)]:
            p = ncdf(mpf(upper)) - ncdf(mpf(lower))
            values = [nstr(v, 20) for v in (log(p), npdf(mpf(lower)) / p, npdf(mpf(upper)) / p)]
            print(",".join([repr(float(lower)), repr(float(upper))] + values).replace("inf", "Infinity"))


main()
