"""Simulates afdc.csv, water.csv, income_tax.csv and labour_supply.csv. Run it in this folder; it needs NumPy and pandas.

Each row maximizes utility on a fine grid of quantities, so the data owes nothing to Flypaper's own choice of segment.
"""

import numpy as np
import pandas as pd

Array = np.ndarray


def accumulated(amount: Array, starts: list[float], rates: list[float]) -> Array:
    """The sum of each bracket's rate times the amount that falls in it."""
    widths = np.diff([*starts, np.inf])
    return sum(rate * np.clip(amount - start, 0, width) for start, width, rate in zip(starts, widths, rates))


def best(quantity: Array, spending: Array, taste: float, beta: float, delta: float, logs: bool) -> float:
    """The quantity with the highest utility, which is V(P, y + P q) at the price P that makes it the demand."""
    price = ((np.log(quantity) if logs else quantity) - taste - delta * spending) / (beta + delta * quantity)
    income = spending + price * quantity
    if logs:
        utility = -np.exp(-delta * income) / delta - np.exp(taste + beta * price) / beta
    else:
        utility = np.exp(-delta * price) * (income + (taste + beta * price + beta / delta) / delta)
    return float(quantity[np.argmax(utility)])


def afdc(random: np.random.Generator) -> pd.DataFrame:
    regions = {"Central": (12, 0), "Northeast": (9, 5.57), "West": (13, -6.56), "Old South": (11, -14.85),
               "Border South": (6, -10.50)}
    quantity = np.arange(0.002, 120, 0.002)
    rows = []
    for region, (count, shift) in regions.items():
        for _ in range(count):
            standard = random.normal()
            income = round(3711.8 + 615.2 * standard)
            share = round(float(np.clip(random.normal(0.040, 0.015), 0.012, None)), 4)
            # Poorer states have higher matching rates.
            s_f = round(float(np.clip(0.56 - 0.11 * standard, 0.5, 0.65)), 3)
            s_m = round(float(np.clip(0.60 - 0.12 * standard, 0.5, 0.83)), 3)
            nonwhite = round(float(np.clip(random.normal(0.47, 0.21), 0.02, 0.98)), 3)
            medicaid = int(len(rows) != 21)
            matched = np.maximum(accumulated(quantity, [0, 18, 32], [0.833, s_f, 0]), medicaid * s_m * quantity)
            taste = 9.90 + shift - 14.45 * nonwhite + 7.66 * random.normal()
            benefit = best(quantity, income - share * (quantity - matched), taste, -271.01, 0.0142, False)
            benefit = round(benefit + 3.08 * random.normal(), 2)
            rows.append((len(rows) + 1, region, benefit, income, share, s_f, s_m, medicaid, nonwhite))
    names = "state region benefit income caseload_share s_f s_m medicaid nonwhite"
    return pd.DataFrame(rows, columns=names.split())


def water(random: np.random.Generator) -> pd.DataFrame:
    quantity = np.arange(0.5, 250, 0.005)
    rows = []
    for utility in range(1, 41):
        second = int(random.choice([8, 10, 12, 15]))
        third = second + int(random.choice([10, 15, 20]))
        prices = np.round(random.uniform(0.7, 2) * np.cumprod([1, *random.uniform(1.25, 1.7, 2)]), 2)
        charge = round(random.uniform(4, 15), 2)
        for _ in range(50):
            income = round(4000 * np.exp(0.35 * random.normal()))
            people = int(random.integers(1, 7))
            garden = int(random.random() < 0.4)
            bill = charge + accumulated(quantity, [0, second, third], list(prices))
            taste = 2.5 + 0.11 * people + 0.3 * garden + 0.35 * random.normal()
            use = best(quantity, income - bill, taste, -0.22, 6e-5, True) * np.exp(0.1 * random.normal())
            rows.append((utility, round(use, 2), income, people, garden, charge, second, third, *prices))
    names = "utility use income people garden charge from_2 from_3 price_1 price_2 price_3"
    return pd.DataFrame(rows, columns=names.split())


def income_tax(random: np.random.Generator) -> pd.DataFrame:
    hours = np.arange(0.25, 5000, 0.25)
    rows = []
    for _ in range(1500):
        wage = round(16 * np.exp(0.35 * random.normal()), 2)
        other = round(random.gamma(2, 2500))
        children = int(random.choice(4, p=[0.35, 0.25, 0.25, 0.15]))
        gross = other + wage * hours
        tax = accumulated(gross - 1500 * children, [0, 12000, 18000, 36000, 55000], [-0.15, 0.1, 0.35, 0.2, 0.35])
        taste = 1350 - 90 * children + 300 * random.normal()
        worked = best(hours, gross - tax, taste, -40, -0.012, False) + 90 * random.normal()
        rows.append((round(worked), wage, other, children))
    return pd.DataFrame(rows, columns=["hours", "wage", "other_income", "children"])


def labour_supply(random: np.random.Generator) -> pd.DataFrame:
    hours = np.arange(0, 5000, 0.25)
    rows = []
    for _ in range(1000):
        wage = round(15 * np.exp(0.35 * random.normal()), 2)
        other = round(random.gamma(2, 2500))
        children = int(random.choice(4, p=[0.3, 0.3, 0.25, 0.15]))
        earnings = wage * hours
        tax = accumulated(other + earnings - 8000, [0], [0.15])
        if children > 0:
            tax += accumulated(earnings, [0, 10000, 18000, 33000], [-0.3, 0, 0.2, 0]) - 2400 * (other + earnings <= 24000)
        spending = other + earnings - tax - (hours > 0) * 500 * (1 + children)
        taste = 500 - 150 * children + 600 * random.normal()
        desired = best(hours, spending, taste, -70, -0.02, False)
        rows.append((round(max(0, desired + 150 * random.normal())) if desired > 0 else 0, wage, other, children))
    return pd.DataFrame(rows, columns=["hours", "wage", "other_income", "children"])


if __name__ == "__main__":
    for simulate in (afdc, water, income_tax, labour_supply):
        simulate(np.random.default_rng(1983)).to_csv(f"{simulate.__name__}.csv", index=False)
