#!/usr/bin/env python3
"""Writes health_survey.csv beside this file. health_survey.md describes it."""
import math
import random
from pathlib import Path


def main() -> None:
    random.seed(1)
    lines = ["stratum,psu,weight,age,sex,income,health"]
    for psu in range(1, 81):
        wealth, surroundings = random.gauss(0, 0.3), random.gauss(0, 0.25)
        for _ in range(random.randint(15, 25)):
            age = random.randint(20, 85)
            male = random.random() < 0.5
            log_income = 10.5 + wealth + random.gauss(0, 0.5)
            index = -0.02 * (age - 50) + (0.4 + 0.2 * male) * (log_income - 10.5) + surroundings + random.gauss(0, 1)
            health = "poor" if index < -1 else "fair" if index < 0 else "good"
            weight = round(random.uniform(800, 1600) * (0.6 if age >= 65 else 1))
            lines.append(f"{(psu + 1) // 2},{psu},{weight},{age},{'male' if male else 'female'},{round(math.exp(log_income), -2):.0f},{health}")
    Path(__file__).with_suffix(".csv").write_text("\n".join(lines) + "\n")


main()
