#!/usr/bin/env python3
"""Prints resamples.csv: the resamples of format version 1, from a second implementation of their definition."""
from bisect import bisect_right
from itertools import accumulate
from math import exp, log, sqrt

MASK, GOLDEN = 2**64 - 1, 0x9E3779B97F4A7C15
CLUSTERS, STRATA, COUNTS = "aabcccde", [0, 0, 0, 1, 1, 1, 1, 1], [1, 2, 3, 40, 1, 1, 5, 2]


def mix(z: int) -> int:
    z &= MASK
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 & MASK
    z = (z ^ z >> 27) * 0x94D049BB133111EB & MASK
    return z ^ z >> 31


def child(parent: int, number: int) -> int:
    return mix(mix(parent + GOLDEN) + number * 0xD1B54A32D192ED03)


class Stream:
    def __init__(self, key: int) -> None:
        self.state = key

    def bits(self) -> int:
        self.state += GOLDEN
        return mix(self.state)

    def below(self, bound: int) -> int:
        return (self.bits() >> 1) * bound >> 63

    def uniform(self) -> float:
        return ((self.bits() >> 12) + 0.5) / 2**52

    def normal(self) -> float:
        x, y = 2 * self.uniform() - 1, 2 * self.uniform() - 1
        radius = x * x + y * y
        return x * sqrt(-2 * log(radius) / radius) if radius < 1 else self.normal()

    def gamma(self, shape: int) -> float:
        if shape == 1:
            return -log(self.uniform())
        d, z = shape - 1 / 3, self.normal()
        v = (1 + z / sqrt(9 * d)) ** 3
        return d * v if v > 0 and log(self.uniform()) < z * z / 2 + d * (1 - v + log(v)) else self.gamma(shape)

    def binomial(self, n: int, p: float) -> int:
        if n <= 16:
            return sum(self.uniform() < p for _ in range(n))
        rank = 1 + n // 2
        low = self.gamma(rank)
        median = low / (low + self.gamma(n + 1 - rank))
        return rank + self.binomial(n - rank, (p - median) / (1 - median)) if median < p else self.binomial(rank - 1, p / median)

    def poisson(self, mean: float) -> int:
        if mean > 16:
            n = int(0.875 * mean)
            time = self.gamma(n)
            return n + self.poisson(mean - time) if time < mean else self.binomial(n - 1, mean / time)
        u, count, mass = self.uniform(), 0, exp(-mean)
        while u > mass:
            u, count = u - mass, count + 1
            mass *= mean / count
        return count


def pairs(kind: str, stream: Stream, sizes: list[int]) -> list[float]:
    if "millions" in kind:
        left, taken = sum(sizes), [0] * 8
        for i in range(8):
            taken[i] = left if i == 7 else stream.binomial(left, sizes[i] / sum(sizes[i:]))
            left -= taken[i]
        return list(taken)
    names = CLUSTERS if "clusters" in kind else "01234567"
    drawn = dict.fromkeys(names, 0)
    for stratum in (0, 1):
        members = {names[i]: sizes[i] for i in range(8) if (STRATA[i] if "strata" in kind else 0) == stratum}
        ends = list(accumulate(members.values()))
        for _ in range(sum(members.values())):
            drawn[list(members)[bisect_right(ends, stream.below(ends[-1]))]] += 1
    return [drawn[name] for name in names]


def resample(kind: str, key: int) -> list[float]:
    stream, scheme = Stream(key), kind.split()[0]
    sizes = [10**6 * c for c in COUNTS] if "millions" in kind else COUNTS if "counts" in kind else [1] * 8
    keys = [child(key, mix(1 + GOLDEN + ord(CLUSTERS[i])) if "clusters" in kind else i + 1) for i in range(8)]
    if scheme == "pairs":
        return pairs(kind, stream, sizes)
    if scheme == "wild":
        return [-1 if (k if "clusters" in kind else stream.bits()) >> 63 else 1 for k in keys]
    if scheme == "normal":
        return [stream.normal() for _ in keys]
    return [Stream(k).poisson(n) if scheme == "poisson" else Stream(k).gamma(n) for k, n in zip(keys, sizes)]


def main() -> None:
    print("kind,seed,replicate,weights")
    for kind in ("pairs", "pairs clusters", "pairs strata", "pairs clusters strata", "pairs counts", "pairs millions", "poisson",
                 "poisson clusters", "poisson counts", "bayesian", "bayesian counts", "wild", "wild clusters", "normal"):
        for seed, replicate in ((1, 1), (1, 2), (2, 1), (-7, 1000000)):
            print(kind, seed, replicate, " ".join(map(repr, resample(kind, child(seed, replicate)))), sep=",")


main()
