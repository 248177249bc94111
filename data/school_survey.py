#!/usr/bin/env python3
"""Prints school_survey.csv. See school_survey.md."""
import random
from math import exp, log

ROWS = 945
SIGMA, LAMBDA, THRESHOLD, SORTING_SIGMA = 1 / 1.74, 1.0, log(1.65), 0.1


def respondent() -> list[object]:
    price, income = round(exp(random.gauss(-0.2, 0.7)), 3), round(exp(random.gauss(9.7, 0.65)), -2)
    black, college, female, retired, smsa = (int(random.random() < share) for share in (0.1, 0.17, 0.52, 0.18, 0.7))
    young, pupils = (0 if retired else random.choices(range(3), (0.7, 0.2, 0.1))[0] for _ in range(2))
    city, growth = int(smsa and random.random() < 0.3), round(random.gauss(0.1, 0.06), 3)
    x = [log(price) + 0.2, log(income) - 9.7, black, young, pupils, college, female, retired]
    demand = [-0.11, 0.10, 0.65, 0.10, 0.09, 0.12, 0.09, -0.27]
    matching = [0.07, -0.08, -0.63, -0.12, -0.09, -0.09, -0.08, 0.27]
    mean = 7.3 + sum(b * v for b, v in zip(demand, x))
    sorting = random.gauss(0, SORTING_SIGMA)
    spending = round(exp(mean - 0.2 + sum(g * v for g, v in zip(matching, x)) + 1.11 * growth + 0.08 * city + 0.06 * smsa + sorting))
    gap = mean + LAMBDA * sorting + random.gauss(0, SIGMA) - log(spending)
    answer = "more" if gap > THRESHOLD else "less" if gap < -THRESHOLD else "same"
    return [answer, spending, price, int(income), black, young, pupils, college, female, retired, growth, city, smsa]


def main() -> None:
    random.seed(1986)
    print("answer,spending,tax_price,income,black,under_6,aged_6_to_11,college,female,retired,spending_growth,central_city,metropolitan")
    for _ in range(ROWS):
        print(*respondent(), sep=",")


main()
