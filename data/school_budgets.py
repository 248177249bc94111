"""Simulates school_budgets.csv. From the project's root: python3 data/school_budgets.py"""
import numpy as np
import pandas as pd

DISTRICTS = 105
YEARS = [1965, 1966, 1970, 1971, 1972, 1973, 1974]
ROWS = 732
# Mean spending for each pupil, and its elasticities by price and by property value.
CATEGORIES = {
    "teachers": (433.55, -0.53, 0.19),
    "principals": (40.66, -0.27, 0.15),
    "superintendent": (13.78, 0.19, 0.43),
    "textbooks": (8.40, 0.26, 0.08),
    "libraries": (8.31, -0.36, 0.32),
    "audiovisual": (2.87, -0.63, 0.44),
    "guidance": (17.09, -0.51, 0.37),
    "psychological": (1.64, -0.21, 0.47),
    "television": (0.22, 0.63, 0.10),
    "administration": (19.49, -0.85, 0.40),
    "services": (45.97, -0.91, 0.34),
    "plant": (83.36, -0.56, 0.33),
    "fixed_charges": (4.35, -0.86, 0.39),
    "community": (2.90, -1.60, 0.33),
}

random = np.random.default_rng(1977)


def shock(lasting: float) -> np.ndarray:
    """Standard normal, with this share of its variance staying with the district."""
    stays = np.repeat(random.normal(size=DISTRICTS), len(YEARS))
    return np.sqrt(lasting) * stays + np.sqrt(1 - lasting) * random.normal(size=stays.size)


def main() -> None:
    data = pd.DataFrame({"district": np.repeat(np.arange(1, DISTRICTS + 1), len(YEARS)), "year": YEARS * DISTRICTS})
    data["income"] = 12 * np.exp(0.2 * shock(0.9))
    data["value"] = 2.2 * data.income * np.exp(0.2 * shock(0.9))
    matched = data.year >= 1970
    data["price"] = np.where(matched, np.clip(0.55 + 0.008 * data.value + 0.1 * shock(0.7), 0.5, 1), 1)
    data["block_grant"] = np.where(data.price == 1, 60 * np.exp(0.3 * shock(0.5)), 0)
    data["residential"] = 0.7 + 0.08 * shock(0.95)
    data["pupil_growth"] = 2 + 1.5 * shock(0.4)
    price, value, income = (data[name] / data[name].mean() - 1 for name in ("price", "value", "income"))
    for name, (mean, by_price, by_value) in CATEGORIES.items():
        level = 1 + by_price * price + by_value * value + 0.2 * income - 0.01 * (data.pupil_growth - 2)
        data[name] = mean * (level + 0.0004 * (data.block_grant - data.block_grant.mean()) + 0.15 * shock(0.5))
    data.sample(ROWS, random_state=random).sort_index().to_csv("data/school_budgets.csv", index=False, float_format="%.4g")


main()
