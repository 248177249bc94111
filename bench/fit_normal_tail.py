#!/usr/bin/env python3
"""Prints the coefficients in numeric/Normal.java and ordered/RoughProbitRows.java, and their largest relative errors. Needs mpmath.

Fits exp(x^2/2) Q(x) on [0, limit] by a ratio of polynomials of degrees n and n + 1, with
Sanathanan-Koerner iterations: linear least squares, reweighted by the last denominator.
"""
from mpmath import cos, erfc, exp, matrix, mp, mpf, pi, polyval, qr_solve, sqrt

mp.dps = 60
NODES = 160


def scaled_tail(x: mpf) -> mpf:
    return erfc(x / sqrt(2)) / 2 * exp(x * x / 2)


def node(index: int, count: int, limit: int) -> mpf:
    """Chebyshev nodes in x / (x + 4), where the function is nearly polynomial."""
    t = (1 - cos(pi * index / (count - 1))) / 2 * limit / (limit + 4)
    return 4 * t / (1 - t)


def fit(degree: int, limit: int) -> None:
    xs = [node(i, NODES, limit) for i in range(1, NODES)]
    top, bottom = [mpf(1) / 2], [mpf(1)]
    for _ in range(6):
        rows, sides = [], []
        for x in xs:
            f = scaled_tail(x)
            weight = 1 / (f * polyval(bottom[::-1], x))
            rows.append([weight * x**k for k in range(1, degree + 1)] + [-weight * f * x**k for k in range(1, degree + 2)])
            sides.append(weight * (f - top[0]))
        solution = list(qr_solve(matrix(rows), matrix(sides))[0])
        top, bottom = top[:1] + solution[:degree], bottom[:1] + solution[degree:]
    top, bottom = [mpf(float(c)) for c in top], [mpf(float(c)) for c in bottom]
    print([float(c) for c in top], [float(c) for c in bottom], sep="\n")
    checks = [node(i, 2000, limit) for i in range(2000)]
    print(float(max(abs(polyval(top[::-1], x) / polyval(bottom[::-1], x) / scaled_tail(x) - 1) for x in checks)))


fit(9, 40)
fit(3, 8)
