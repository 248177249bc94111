"""Prints bivariate_normal.csv: ln P(low < Z <= high, W > offset + slope*Z), by mpmath's quadrature at 60 digits."""
import random

from mpmath import inf, linspace, log, mp, mpf, ncdf, npdf, quad

mp.dps = 60
random.seed(1)


def log_probability(low: float, high: float, offset: float, slope: float) -> mpf:
    def integrand(z: mpf) -> mpf:
        return npdf(z) * ncdf(-(offset + slope * z))

    unit = 1 / mp.sqrt(1 + mpf(slope) ** 2)
    turn = -mpf(offset) / slope if slope else mpf(0)
    anchors = [turn, turn * (slope * unit) ** 2, mpf(0), mpf(low), mpf(high)]
    cuts = {anchor + side * unit * 4**power for anchor in anchors if abs(anchor) < inf for side in (-1, 1) for power in linspace(-20, 16, 37)}
    cuts = sorted({mpf(low), mpf(high)} | {cut for cut in cuts | set(anchors) if low < cut < high and abs(cut) < 1e4})
    peak = max(integrand(cut) for cut in cuts if abs(cut) < inf)
    return log(peak * quad(lambda z: integrand(z) / peak, cuts, method="gauss-legendre", maxdegree=4))


print("low,high,offset,slope,log_probability")
for case in range(120):
    reach = random.choice([1, 1, 6, 40])
    slope = random.choice([-1, 1]) * random.choice([0, 0.01, 0.5, 1, 3, 100, 1e4, 1e7]) * random.uniform(1, 2)
    low = round(random.gauss(0, reach), 2)
    high = low + random.choice([0.001, 0.3, 2, 5000])
    low = random.choice([low, low, -5000])
    offset = random.gauss(0, reach) - slope * random.choice([0, high if high < 1000 else low if low > -1000 else 0])
    print(f"{low!r},{high!r},{offset!r},{slope!r},{mp.nstr(log_probability(low, high, offset, slope), 20)}")
