#!/usr/bin/env bash
# Runs a main class of the test tree, such as a study. Usage: bench/java.sh CLASS [ARGUMENT]...
set -euo pipefail
cd "$(dirname "$0")/.."
mvn -B -q -Dquick test-compile dependency:build-classpath -Dmdep.outputFile=target/test-classpath >&2
SPARK_LOCAL_IP=127.0.0.1 OPENBLAS_NUM_THREADS=1 exec java @conf/jvm.options -XX:+UseParallelGC -XX:MaxNewSize=180m \
  -cp "target/classes:target/test-classes:$(cat target/test-classpath)" "$@"
