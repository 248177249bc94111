#!/usr/bin/env bash
# Submits the one jar to several Spark releases, fetched with Maven, and compares their tables byte for byte.
# Usage: bench/spark-versions.sh [SCALA:SPARK]...
set -euo pipefail
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || set -- 2.13:4.3.0 2.13:4.0.5 2.12:3.5.10
bin/flypaper --version
work=$PWD/target/spark-versions
rm -rf "$work/out"
mkdir -p "$work/out"
export SPARK_LOCAL_IP=127.0.0.1

# Expressions that make nulls, a factor, Parquet input, partitioned rows and a Spark job for each phase.
cat >"$work/probit.conf" <<JOB
data { path = "$PWD/data/anes96.csv", where = "age / tv_news > 0" }
model { type = ordered-probit, outcome = party_id, marginal-effects = true, x = ["ln(place_population)", "age * age", "factor(vote)"] }
bootstrap { replicates = 40, scheme = poisson, cluster = age, intervals = [bca] }
starts.sobol = 4
surfaces.vote."vote=1".steps = 20
JOB
cat >"$work/parquet.conf" <<JOB
data { path = "$work/out/first-probit/draws.parquet", where = "term like 'cut%'" }
model { type = linear, outcome = value, x = [term, "ln(replicate)"] }
bootstrap { replicates = 40, scheme = bayesian }
engine.mode = partitioned
JOB

for release in "$@"; do
  scala=${release%:*} spark=${release#*:}
  home=$work/$spark
  if [ "$release" = "$1" ]; then name=first; else name=$spark; fi
  if [ ! -f "$home/RELEASE" ]; then
    mkdir -p "$home"
    cat >"$home/pom.xml" <<POM
<project><modelVersion>4.0.0</modelVersion><groupId>local</groupId><artifactId>spark</artifactId><version>1</version>
<dependencies><dependency><groupId>org.apache.spark</groupId><artifactId>spark-sql_$scala</artifactId><version>$spark</version></dependency></dependencies></project>
POM
    mvn -B -q -f "$home/pom.xml" org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies -DoutputDirectory=jars
    touch "$home/RELEASE"
  fi
  for job in probit parquet; do
    out=$work/out/$name-$job
    SPARK_HOME=$home SPARK_SCALA_VERSION=$scala java @conf/jvm.options -cp "$home/jars/*" org.apache.spark.deploy.SparkSubmit \
      --master 'local[2]' --conf spark.ui.enabled=false target/flypaper.jar run "$work/$job.conf" --out "$out" >"$out.log" 2>&1 ||
      { tail -n 30 "$out.log"; exit 1; }
    grep -q "\"spark\" : \"$spark\"" "$out/run.json"
    diff -r "$work/out/first-$job/csv" "$out/csv"
  done
  echo "Spark $spark (Scala $scala): same tables"
done
