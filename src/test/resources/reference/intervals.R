# Prints intervals.csv: boot.ci on draws that a formula gives, so that the test can make the same ones.
library(boot)
cat("replicates,level,method,low,high\n")
influence <- (1:50)^2 - mean((1:50)^2)
for (case in list(c(999, 0.95), c(250, 0.9), c(30, 0.99))) {
  r <- seq_len(case[1]); u <- (r * 0.6180339887498949) %% 1
  out <- boot(1:50, function(x, i) c(1, 0.04), R = case[1])
  out$t <- cbind(0.7 + 0.2 * (-log(u)) + 0.3 * ((r * 0.4142135623730951) %% 1), (0.1 + 0.2 * ((r * 0.7320508075688772) %% 1))^2)
  ci <- suppressWarnings(boot.ci(out, conf = case[2], L = influence))
  bc <- suppressWarnings(boot.ci(out, conf = case[2], type = "bca", L = rep(c(-1, 1), 25)))
  ends <- list(NORMAL = ci$normal, BASIC = ci$basic, STUDENTIZED = ci$student, PERCENTILE = ci$percent, BCA = ci$bca, BC = bc$bca)
  for (name in names(ends)) cat(sprintf("%d,%g,%s,%.15g,%.15g\n", case[1], case[2], name, tail(c(ends[[name]]), 2)[1], tail(c(ends[[name]]), 1)))
}
