#!/usr/bin/env python3
"""The CPU time of one job beside another's. From the project's root: bench/ratios.py [written|grids|welfare|release]...

The study `release` needs FLYPAPER_RELEASE, the folder of a checkout of commit cae4625.
"""
import os
import random
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path.cwd()
TARIFF = 'income = income, tariff = [{ from = 0, price = p }, { from = 10, price = "%s * p" }, { from = 25, price = "%s * p" }]'
TRUTH = 'fixed { "(intercept)" = 2.7, size = 0.1, "demand:price" = -0.25, "demand:income" = 7e-5, "sigma:taste" = 0.4, "sigma:noise" = 0.12 }'


def flypaper(*words: object, home: Path = HERE) -> float:
    """The CPU seconds of a command."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run([home / "bin/flypaper", *map(str, words)], capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(done.stderr)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def run(job: Path, out: Path, replicates: int, keys: str = "", home: Path = HERE) -> float:
    return flypaper("run", job, "--overwrite", "--out", out, "--set", f"bootstrap.replicates = {replicates}, {keys}".rstrip(", "), home=home)


def replicate(job: Path, out: Path, replicates: int, keys: str = "", home: Path = HERE) -> float:
    """Milliseconds, from the difference between a run and one a fifth as long."""
    short = run(job, out, replicates // 5, keys, home)
    return 1000 * (run(job, out, replicates, keys, home) - short) / (replicates - replicates // 5)


def simulated(work: Path, columns: dict[str, list[float]], model: str, truth: str) -> Path:
    rows = [list(columns), *zip(*columns.values())]
    (work / "x.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    (work / "truth.conf").write_text(f"data.path = x.csv, model {{ {model}, {truth} }}")
    flypaper("simulate", work / "truth.conf", "--out", work / "data.csv")
    (work / "job.conf").write_text(f"data.path = data.csv, model {{ {model} }}")
    return work / "job.conf"


def households(work: Path, rows: int, prices: tuple[float, float]) -> Path:
    """Semilog demand under three blocks, whose second and third prices are these multiples of the first."""
    random.seed(1)
    columns = {name: [round(random.uniform(low, high), 2) for _ in range(rows)] for name, low, high in (("p", 0.8, 2), ("income", 2000, 6000), ("size", 1, 5))}
    return simulated(work, columns, f"type = kinked-budget, outcome = q, form = semilog, x = [size], budget {{ {TARIFF % prices} }}", TRUTH)


def written(work: Path) -> None:
    twin = "model { form = null, demand { scale = log, terms = [P, M] } }"
    for shape, prices, counts in (("convex", (1.6, 2.4), (20_000, 20_000)), ("non-convex", (1.6, 0.7), (5000, 1000))):
        job = households(work, 4000, prices)
        named, own = (replicate(job, work / "out", count, keys) for count, keys in zip(counts, ("", twin)))
        print(f"written demand, {shape}: {own:.2f} ms beside {named:.2f} ms, {own / named:.1f} times", flush=True)


def grids(work: Path) -> None:
    """Specifications that have seeds of their own share no resamples, and so are not compared."""
    random.seed(1)
    columns = {f"x{j}": [round(random.gauss(0, 1), 3) for _ in range(10_000)] for j in range(20)}
    slopes = ", ".join(f"x{j} = {0.18 * (-1) ** j}" for j in range(20))
    job = simulated(work, columns, f"type = ordered-probit, outcome = y, levels = [1, 2, 3], x = [{', '.join(columns)}]", f'fixed {{ {slopes}, "cut:1|2" = 0, "cut:2|3" = 1 }}')

    def grid(count: int, replicates: int, compared: bool) -> float:
        choices = ", ".join(f"s{k} {{ model.fixed.x0 = {0.17 + 0.02 * k / count}, bootstrap.seed = {1 if compared else k} }}" for k in range(count))
        return run(job, work / "out", replicates, f"grid.slope {{ {choices} }}" + (", compare = [x1]" if compared else ""))

    apart, together = grid(50, 1999, False), grid(50, 1999, True)
    print(f"50 specifications: {together:.1f} s compared, {apart:.1f} s not, {together / apart:.2f} times", flush=True)
    for replicates in (499, 1999):
        many, one = grid(500, replicates, True), run(job, work / "out", 500 * replicates, "model.fixed.x0 = 0.18")
        print(f"500 specifications of {replicates} replicates: {many:.1f} s beside {one:.1f} s for one, {many / one:.2f} times", flush=True)


def welfare(work: Path) -> None:
    for rows, count in ((2000, 1), (2000, 4), (8000, 1)):
        job = households(work, rows, (1.6, 2.4))
        scenarios = ", ".join(f's{k}.budget.tariff = [{{ from = 0, price = "{1 + k / 10} * p" }}]' for k in range(count))
        cost = replicate(job, work / "out", 2_000_000 // (rows * count), f"model {{ welfare = true, scenarios {{ {scenarios} }} }}")
        print(f"welfare, {rows} rows and {count} scenarios: {cost:.1f} ms a replicate, {1000 * cost / rows / count:.1f} µs for each row and scenario", flush=True)


def release(work: Path) -> None:
    homes = {"release": Path(os.environ["FLYPAPER_RELEASE"]), "now": HERE}
    times: dict[str, list[float]] = {name: [] for name in homes}
    for _ in range(6):
        for name, home in homes.items():
            began = time.monotonic()
            run(HERE / "jobs/anes.conf", work / name, 1999, home=home)
            times[name].append(time.monotonic() - began)
    print("jobs/anes.conf, wall seconds:", {name: round(statistics.median(each[1:]), 2) for name, each in times.items()}, flush=True)
    for job, count, keys in ((households(work, 10_000, (1.6, 2.4)), 6000, ""), (homes["release"] / "jobs/afdc.conf", 2200, "bootstrap.seed = 2")):
        costs = {name: replicate(job, work / name, count, keys, home) for name, home in homes.items()}
        print(f"{job.name}: {costs['now']:.2f} ms beside the release's {costs['release']:.2f} ms, {costs['now'] / costs['release']:.2f} times", flush=True)
    subprocess.run(["bench/java.sh", "dev.flypaper.bench.SearchComparison", work / "now", work / "release"], check=True)


def main() -> None:
    studies = {study.__name__: study for study in (written, grids, welfare, release)}
    with tempfile.TemporaryDirectory() as work:
        flypaper("run", "jobs/anes.conf", "--out", Path(work) / "first")
        for name in sys.argv[1:] or studies:
            studies[name](Path(work))


main()
