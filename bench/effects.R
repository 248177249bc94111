#!/usr/bin/env Rscript
# Absorbed effects beside R, and the cost of the inverted interval. Run it from the project's root.
work <- tempfile()
dir.create(work)
set.seed(1)

# The seconds that a run's phases took, on one core with a 1 GB heap.
flypaper <- function(job, ...) {
  writeLines(job, file.path(work, "job.conf"))
  flags <- c("--overwrite", "--master", "local[1]", "--conf", "spark.driver.memory=1g", "--out", file.path(work, "out"))
  stopifnot(system2("bin/flypaper", shQuote(c("run", file.path(work, "job.conf"), flags, ...)), stdout = FALSE, stderr = FALSE) == 0)
  record <- readLines(file.path(work, "out", "run.json"))
  sapply(c("fitting", "replicates", "total"), function(phase) as.numeric(gsub("[^0-9.]", "", tail(grep(paste0('"', phase, '" :'), record, value = TRUE), 1))))
}

panel <- function(rows, firms) {
  d <- data.frame(firm = sort(sample(firms, rows, TRUE)), year = sample(20, rows, TRUE))
  level <- rnorm(firms)[d$firm]
  d$a <- round(rnorm(rows) + level + d$year / 10, 3)
  d$b <- round(rnorm(rows), 3)
  d$y <- round(0.5 * d$a - d$b + level + rnorm(rows), 3)
  write.csv(d, file.path(work, "panel.csv"), row.names = FALSE)
  d
}

# Alternating weighted means until no column moves by 1e-6, and then least squares. Rows of weight 0 are left out.
demean_and_fit <- function(d, w) {
  kept <- w > 0
  w <- w[kept]
  m <- cbind(d$a, d$b, d$y)[kept, ]
  sets <- lapply(list(d$firm[kept], d$year[kept]), function(key) cumsum(tabulate(key) > 0)[key])
  totals <- lapply(sets, function(set) c(rowsum(w, set)))
  repeat {
    for (k in 1:2) {
      means <- unname(rowsum(w * m, sets[[k]])) / totals[[k]]
      m <- m - means[sets[[k]], ]
    }
    if (max(abs(means)) < 1e-6) break
  }
  .lm.fit(sqrt(w) * m[, 1:2], sqrt(w) * m[, 3])$coefficients
}

peer <- if (requireNamespace("fixest", quietly = TRUE)) {
  function(d, w) coef(fixest::feols(y ~ a + b | firm + year, d, weights = w, nthreads = 1, notes = FALSE))
} else {
  demean_and_fit
}

job <- "data.path = panel.csv, model { type = linear, outcome = y, x = [a, b], absorb = [firm, year] }, bootstrap.cluster = firm"
for (size in list(c(1e6, 5e4), c(1e6, 500), c(2.5e5, 5e4))) {
  d <- panel(size[1], size[2])
  ours <- diff(sapply(c(50, 450), function(count) flypaper(job, "--set", paste0("bootstrap.replicates=", count))[["replicates"]])) / 400
  theirs <- median(replicate(5, {
    w <- tabulate(sample(size[2], replace = TRUE), size[2])[d$firm]
    system.time(peer(d, w))[["elapsed"]]
  }))
  gap <- max(abs(read.csv(file.path(work, "out/csv/estimates.csv"))$estimate - peer(d, rep(1, size[1]))))
  cat(sprintf("%.0f rows, %.0f and 20 levels: %.1f ms a replicate, R %.0f ms, %.1f times; slopes within %.0e\n", size[1], size[2], 1e3 * ours, 1e3 * theirs, theirs / ours, gap))
}

d <- panel(2000, 50)
wild <- sapply(c("[percentile]", "[inverted]"), function(methods) {
  median(replicate(3, flypaper(job, "--set", paste("bootstrap { scheme = wild, replicates = 9999, intervals =", methods, "}"))[["total"]]))
})
cat(sprintf("9,999 wild draws on 50 clusters: %.2f s, and %.2f s with the inverted interval\n", wild[1], wild[2]))
