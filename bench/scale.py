#!/usr/bin/env python3
"""Whole-command time and memory. From the project's root: bench/scale.py [start|rows|replicates|many|wide|partitioned|executors]..."""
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


def saved_files(work: Path) -> int:
    return len(list((work / "out").rglob("*.batch")))


def many(work: Path) -> None:
    """The quantiles of 20 million draws, in a heap that could not hold two copies of them."""
    random.seed(1)
    (work / "small.csv").write_text("x,y\n" + "".join(f"{random.gauss(0, 1):.3f},{random.gauss(0, 1):.3f}\n" for _ in range(60)))
    (work / "small.conf").write_text("data.path = small.csv, model { type = linear, outcome = y, x = [x] }")
    run("20,000,000 replicates", work, work / "small.conf", "--conf", "spark.driver.memory=512m", "--set", "bootstrap.replicates=20000000")
    print(f"  {saved_files(work)} saved files")


def wide(work: Path) -> None:
    random.seed(1)
    lines = (f"g{row % 1500},{random.gauss(0, 1):.3f},{random.gauss(0, 1):.3f}\n" for row in range(150_000))
    (work / "wide.csv").write_text("g,x,y\n" + "".join(lines))
    (work / "wide.conf").write_text("data.path = wide.csv, model { type = linear, outcome = y, x = [x, g] }, bootstrap.replicates = 199")
    run("1,500 levels on 150,000 rows", work, work / "wide.conf", "--conf", "spark.driver.memory=600m")


def partitioned(work: Path) -> None:
    """Spark's own event log counts the jobs."""
    for job, count in (("anes", 600), ("anes", 6000), ("afdc", 8)):
        events = Path(tempfile.mkdtemp(dir=work))
        logging = [f"--conf=spark.eventLog.{setting}" for setting in ("enabled=true", "compress=false", f"dir={events}")]
        settings = f"engine.mode = partitioned, bootstrap {{ scheme = poisson, replicates = {count} }}"
        run(f"jobs/{job}.conf, {count:,} partitioned replicates", work, Path(f"jobs/{job}.conf"), *logging, "--set", settings)
        jobs = sum(log.read_bytes().count(b"SparkListenerJobStart") for log in events.rglob("*") if log.is_file())
        print(f"  {jobs} Spark jobs, {saved_files(work)} saved files")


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
    studies = {study.__name__: study for study in (start, rows, replicates, many, wide, partitioned, executors)}
    with tempfile.TemporaryDirectory() as work:
        measure("bin/flypaper", "run", "jobs/anes.conf", "--out", Path(work) / "first")
        for name in sys.argv[1:] or studies:
            studies[name](Path(work))


main()
