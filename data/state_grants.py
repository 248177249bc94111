"""Simulates state_grants.csv from McGuire's Model III. From the project's root: python3 data/state_grants.py"""
import numpy as np
import pandas as pd

STATES = 48
YEARS = np.arange(1965, 1972)
# For education and for everything else.
PROPENSITY = np.array([0.021, 0.067])
SUBSISTENCE = np.array([173.0, 196.0])
MEAN_GRANT = np.array([52.8, 26.5])
MEAN_OWN = np.array([122.7, 224.1])
FLYPAPER = 9.5

random = np.random.default_rng(1978)


def shock(lasting: float) -> np.ndarray:
    """Standard normal, with this share of its variance staying with the state."""
    stays = np.repeat(random.normal(size=STATES), YEARS.size)
    return np.sqrt(lasting) * stays + np.sqrt(1 - lasting) * random.normal(size=stays.size)


def main() -> None:
    year = np.tile(YEARS, STATES)
    fungible = np.select([year <= 1966, year <= 1968], [0.55, 0.63], 0.79)[:, None]
    income = 2628 * np.exp(0.15 * shock(0.9))
    students = 250 + 20 * shock(0.9)
    grants = MEAN_GRANT * np.exp(0.4 * np.column_stack([shock(0.8), shock(0.8)]) - 0.08)
    minimum = SUBSISTENCE + np.outer(students - 250, [0.5, 0.2])
    errors = np.column_stack([0.2 * shock(0.3), 0.4 * shock(0.3)])
    own = np.tile(MEAN_OWN, (year.size, 1))
    for _ in range(200):  # Spending sets the matching ratio, and so the price that it answers to.
        cost = (1 + (fungible - 1) * grants / (own + grants)) * minimum
        spare = income + FLYPAPER * (fungible * grants).sum(axis=1) - cost.sum(axis=1)
        own = np.outer(spare, PROPENSITY) + cost - fungible * grants + errors
        own += MEAN_OWN - own.mean(axis=0)
    columns = {"state": np.repeat(np.arange(1, STATES + 1), YEARS.size), "year": year, "income": income, "students": students}
    for sector, name in enumerate(["educ", "other"]):
        columns |= {f"own_{name}": own[:, sector], f"grant_{name}": grants[:, sector]}
    pd.DataFrame(columns).to_csv("data/state_grants.csv", index=False, float_format="%.2f")


main()
