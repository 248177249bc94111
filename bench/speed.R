#!/usr/bin/env Rscript
# The CPU time of one replicate, beside R. From the project's root, with R's ordinal, boot, AER and pbivnorm installed:
#   OPENBLAS_NUM_THREADS=1 bench/speed.R [CASE]...
# Flypaper's cost is the extra CPU time of a long run over a short one, so it includes drawing and writing replicates.
if (Sys.getenv("OPENBLAS_NUM_THREADS") != "1") stop("Set OPENBLAS_NUM_THREADS=1: idle BLAS threads would count against R.")
Sys.unsetenv("LD_LIBRARY_PATH")
source("bench/peers.R")

# A problem, and the replicates of the long run. Two of them are also timed with the scalar kernels.
cases <- list(
  "probit" = list(function() ordered_problem(1e4, 20), 1e5),
  "probit-200-rows" = list(function() ordered_problem(200, 5), 6e5),
  "probit-million-rows" = list(function() ordered_problem(1e6, 20), 1200),
  "probit-200-regressors" = list(function() ordered_problem(1e4, 200), 8000),
  "logit" = list(function() ordered_problem(1e4, 20, "logit"), 4e4),
  "cloglog" = list(function() ordered_problem(1e4, 20, "cloglog"), 4e4),
  "loglog" = list(function() ordered_problem(1e4, 20, "loglog"), 4e4),
  "scale" = list(function() ordered_problem(1e4, 20, scaled = 2), 2e4),
  "tiebout" = list(function() tiebout_problem(1e4), 4e4),
  "two-stage" = list(function() two_stage_problem(1e4), 1e5),
  "tariff" = list(function() tariff_problem(1e4), 20000),
  "afdc" = list(function() afdc_problem(1e4), 6000),
  "corner" = list(corner_problem, 8000))

folder <- tempfile(); dir.create(folder); job <- file.path(folder, "job.conf")
seconds <- function(timing) timing[["user.self"]] + timing[["sys.self"]] + timing[["user.child"]] + timing[["sys.child"]]
result <- function(name) read.csv(file.path(folder, "out", "csv", paste0(name, ".csv")))

flypaper <- function(replicates, kernel = "vector") system.time(stopifnot(0 == system2(
  "bin/flypaper", c("run", job, "--overwrite", "--out", file.path(folder, "out"), "--set", sprintf("bootstrap.replicates=%d", replicates)),
  stdout = FALSE, stderr = FALSE, env = paste0("FLYPAPER_JAVA_OPTIONS=-Dflypaper.kernel=", kernel))))

prepare <- function(problem) {
  write.csv(problem$data, file.path(folder, "data.csv"), row.names = FALSE)
  cat("data.path = data.csv\nmodel {", problem$model, "}\n", file = job)
  flypaper(2)
}

compare <- function(name) {
  set.seed(2); problem <- cases[[name]][[1]](); prepare(problem)
  ours <- result("estimates"); ours <- ours[match(problem$terms, ours$term), ]
  estimate <- problem$refit(rep(1, nrow(problem$data)), problem$start, TRUE)
  resamples <- lapply(1:2, function(r) read.csv(text = system2("bin/flypaper", c("weights", job, "--replicate", r), stdout = TRUE))$weight)
  refits <- sapply(resamples, problem$refit, estimate, TRUE)
  gap <- max(abs(ours$estimate + ours$bias - rowMeans(refits)) / ours$std_error_model)

  fits <- 0; began <- proc.time()
  while (fits < 2 || seconds(proc.time() - began) < 5) problem$refit(resamples[[(fits <- fits + 1) %% 2 + 1]], estimate, FALSE)
  theirs <- seconds(proc.time() - began) / fits
  cost <- function(long, kernel) (seconds(flypaper(long, kernel)) - seconds(flypaper(long / 10, kernel))) / (0.9 * long)
  vector <- cost(cases[[name]][[2]], "vector"); failed <- result("fits")$replicates_failed
  scalar <- if (name %in% c("probit", "tariff")) cost(cases[[name]][[2]] / 10, "scalar") else NA
  cat(sprintf("%-22s %s %.4g ms; vector %.3g ms (%.0f times); %sdraws differ by %.0e errors; %d failed\n",
              name, problem$peer, 1e3 * theirs, 1e3 * vector, theirs / vector,
              if (is.na(scalar)) "" else sprintf("scalar %.3g ms (%.0f times); ", 1e3 * scalar, theirs / scalar), gap, failed))
}

# Wall time of 9,999 replicates. R's is scaled up from 300 on two cores.
whole_command <- function() {
  set.seed(2); problem <- cases$probit[[1]](); prepare(problem)
  data <- transform(problem$data, answer = factor(answer)); start <- coef(ordinal::clm(answer ~ ., data = data, link = "probit"))
  statistic <- function(data, rows) coef(ordinal::clm(answer ~ ., data = data[rows, ], link = "probit", start = start))
  theirs <- system.time(boot::boot(data, statistic, R = 300, parallel = "multicore", ncpus = 2))[["elapsed"]] * 9999 / 300
  ours <- flypaper(9999)[["elapsed"]]
  cat(sprintf("%-22s boot with clm %.0f s; Flypaper %.1f s (%.0f times)\n", "whole-command", theirs, ours, theirs / ours))
}

wanted <- commandArgs(TRUE); if (length(wanted) == 0) wanted <- c(names(cases), "whole-command")
for (name in wanted) if (name == "whole-command") whole_command() else compare(match.arg(name, names(cases)))
