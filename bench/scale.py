#!/usr/bin/env python3
"""Whole-command time and memory. From the project's root: bench/scale.py [start|rows|replicates|executors]..."""
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

COLUMNS = [f"x{j}" for j in range(1, 21)]
MODEL = f"model {{ type = ordered-probit, outcome = answer, levels = [1, 2, 3], x = [{', '.join(COLUMNS)}] }}\n"
SMALL_DRIVER = ["--conf", "spark.driver.memory=1g"]


class Usage(NamedTuple):
    seconds: float
    megabytes: float


def measure(*command: object) -> Usage:
    """Wall time and peak resident memory."""
    with tempfile.TemporaryFile() as log:
        began = time.monotonic()
        child = subprocess.Popen([str(word) for word in command], stdout=log, stderr=log, env={**os.environ, "SPARK_LOCAL_IP": "127.0.0.1"})
        _, status, usage = os.wait4(child.pid, 0)
        if status not in (0, 2 << 8) or (status and "check" not in command):
            log.seek(0)
            sys.exit(log.read().decode()[-2000:])
        return Usage(time.monotonic() - began, usage.ru_maxrss / 1024)


def run(label: str, work: Path, job: Path, *flags: str) -> dict[str, float]:
    usage = measure("bin/flypaper", "run", job, "--overwrite", "--out", work / "out", *flags)
    record = json.loads((work / "out/run.json").read_text())
    print(f"{label}: {usage.seconds:.1f} s, {usage.megabytes:.0f} MB, {record['mode']}, {record['timings_seconds']}", flush=True)
    return record["timings_seconds"]


def simulated_job(work: Path, rows: int) -> Path:
    """Answers drawn for copies of 10,000 rows of regressors."""
    random.seed(1)
    lines = [COLUMNS] + [[f"{random.gauss(0, 1):.3f}" for _ in COLUMNS] for _ in range(10_000)]
    (work / "x.csv").write_text("".join(",".join(line) + "\n" for line in lines))
    slopes = ", ".join(f"{name} = {0.18 * (-1) ** j}" for j, name in enumerate(COLUMNS))
    (work / "truth.conf").write_text(f'data.path = x.csv\n{MODEL}model.fixed {{ {slopes}, "cut:1|2" = 0, "cut:2|3" = 1 }}')
    measure("bin/flypaper", "simulate", work / "truth.conf", "--out", work / "data.csv", "--rows", rows)
    (work / "job.conf").write_text(f"data.path = data.csv\n{MODEL}")
    return work / "job.conf"


def start(work: Path) -> None:
    example = ["run", "jobs/anes.conf", "--overwrite", "--out", work / "out"]
    plain = ["java", "@conf/jvm.options", "-cp", "target/flypaper.jar:target/spark/jars/*"]
    commands = {
        "bin/flypaper": ["bin/flypaper", *example],
        "spark-submit with default settings": [*plain, "org.apache.spark.deploy.SparkSubmit", "target/flypaper.jar", *example],
        "check of a job with a mistake": ["bin/flypaper", "check", "jobs/anes.conf", "--set", "bootstrap.sede=1"],
    }
    for label, command in commands.items():
        print(f"{label}: {statistics.median(measure(*command).seconds for _ in range(5)):.2f} s", flush=True)


def rows(work: Path) -> None:
    for count in (1_000_000, 10_000_000):
        run(f"{count:,} rows", work, simulated_job(work, count), *SMALL_DRIVER, "--set", "bootstrap { replicates = 200, scheme = poisson }")


def replicates(work: Path) -> None:
    for count in (100_000, 1_000_000):
        run(f"{count:,} replicates", work, Path("jobs/anes.conf"), *SMALL_DRIVER, "--set", f"bootstrap.replicates={count}")


def executors(work: Path) -> None:
    """Replicates a second, from the difference between two runs, which leaves out each executor's start."""
    job = simulated_job(work, 10_000)
    rates = []
    for count in (1, 2):
        short, long = (
            run(f"{count} executors, {total:,} replicates", work, job, "--master", f"local-cluster[{count},1,1024]", "--set", f"bootstrap.replicates={total}")["replicates"]
            for total in (40_000, 400_000))
        rates.append(360_000 / (long - short))
    print(f"{rates[0]:.0f} and {rates[1]:.0f} replicates a second: {rates[1] / rates[0]:.2f} times")


def main() -> None:
    studies = {study.__name__: study for study in (start, rows, replicates, executors)}
    with tempfile.TemporaryDirectory() as work:
        measure("bin/flypaper", "run", "jobs/anes.conf", "--out", Path(work) / "first")
        for name in sys.argv[1:] or studies:
            studies[name](Path(work))


main()
