# Simulates panel.csv and writes expected.csv, the least-squares models' reference values. Run it in this folder.
suppressMessages({library(AER); library(sandwich)})
set.seed(20)
d <- expand.grid(unit = 1:16, year = 2001:2009)
d <- d[runif(nrow(d)) < 0.8, ]
n <- nrow(d)
noise <- function() rnorm(n) + 0.7 * rnorm(16)[d$unit]
for (name in c("x1", "x2", "x3", "z1", "z2", "z3")) d[[name]] <- noise()
u <- noise()
d <- within(d, {
  w <- runif(n, 0.5, 2)
  a1 <- z1 + 0.5 * z2 + 0.5 * u + noise()
  a2 <- 0.3 * z3 + x1 + noise()
  y1 <- 5 + x1 + 0.5 * x2 + 0.3 * x3 + 0.4 * a1 + u
  y2 <- 8 + 0.5 * x1 + 0.6 * x2 - 0.2 * x3 + noise()
  y3 <- 9 + x1 + 0.1 * x2 + z1 + noise()
  y4 <- 7 - 0.4 * x3 + 0.5 * u + noise()
  amount <- exp(0.8 * x1 - 0.4 * x2 + 0.5 * rnorm(16)[unit] + 0.4 * rnorm(n) + year - 2000)
  income <- 2600 + 300 * noise()
  grant1 <- 50 * exp(0.2 * noise())
  grant2 <- 30 * exp(0.2 * noise())
  own1 <- 60 + 0.03 * income - 0.4 * grant1 + 12 * z1 + 5 * x1 + 4 * noise()
  own2 <- 50 + 0.07 * income - 0.3 * grant2 + 20 * z2 + 9 * noise()
})
write.csv(signif(d, 6), "panel.csv", row.names = FALSE, quote = FALSE)
d <- read.csv("panel.csv")

out <- NULL
put <- function(case, term, quantity, value) {
  out <<- rbind(out, data.frame(case, term = sub("(Intercept)", "(intercept)", term, fixed = TRUE), quantity,
                                value = sprintf("%.15g", value)))
}
put_fit <- function(case, fit, terms = names(coef(fit)), cluster = seq_len(n)) {
  put(case, terms, "estimate", coef(fit))
  put(case, terms, "model", sqrt(diag(vcov(fit))))
  put(case, terms, "robust", sqrt(diag(vcovCL(fit, cluster = cluster, type = "HC0"))))
}
put_test <- function(case, name, statistic, df, p) put(case, name, c("statistic", "df", "p"), c(statistic, df, p))

# linear
fit <- lm(y1 ~ x1 + x2, d)
put_fit("ols", fit)
put("ols", "", "log_lik", logLik(fit))
fit <- ivreg(y1 ~ x1 + a1 + a2 | x1 + z1 + z2 + z3, data = d)
put_fit("iv", fit)
tests <- summary(fit, diagnostics = TRUE)$diagnostics
for (k in c(1, 2, 4)) put_test("iv", c("first-stage:a1", "first-stage:a2", "", "overidentification")[k], tests[k, 3], tests[k, 1], tests[k, 4])
put_fit("iv-clustered", ivreg(y1 ~ x1 + a1 | x1 + z1 + z2, data = d, weights = w / mean(w)), cluster = d$unit)
first <- lm(a1 ~ x1 + z1 + z2, d, weights = w)
f <- drop(coef(first)[3:4] %*% solve(vcovCL(first, cluster = d$unit, type = "HC0")[3:4, 3:4], coef(first)[3:4])) / 2
put_test("iv-clustered", "first-stage", f, 2, pf(f, 2, 15, lower.tail = FALSE))

# fungibility, Model III
d <- within(d, {m1 <- grant1 / (own1 + grant1); m2 <- grant2 / (own2 + grant2)})
d$h1 <- fitted(lm(m1 ~ income + grant1 + grant2 + x1 + z1 + z2 + z3, d))
d$h2 <- fitted(lm(m2 ~ income + grant1 + grant2 + x1 + z1 + z2 + z3, d))
regressors <- c("(intercept)", "resources", "grant:a", "grant:n", "x1", "match:a", "match:a:x1", "match:n", "match:n:x1")
fits <- lapply(list(d$own1, d$own2), function(own) ivreg(
  own ~ income + grant1 + grant2 + x1 + m1 + I(m1 * x1) + m2 + I(m2 * x1) |
    income + grant1 + grant2 + x1 + h1 + I(h1 * x1) + h2 + I(h2 * x1), data = d))
for (s in 1:2) put_fit("fungibility", fits[[s]], paste0(c("a", "n")[s], ":", regressors), d$unit)
a <- coef(fits[[1]]); b <- coef(fits[[2]])
phi <- b[3] * a[2] / b[2] - a[3]
gamma <- (a[6] + a[7] * mean(d$x1)) / ((1 - a[2]) * (phi - 1))
put("fungibility", c("phi:a:both", "subsistence:a", "elasticity:a"), "estimate",
    c(phi, gamma, -1 + (1 - a[2]) * gamma / mean(d$own1 + d$grant1)))
gradient <- c(0, b[3] / b[2], -1, rep(0, 6), 0, -b[3] * a[2] / b[2]^2, a[2] / b[2], rep(0, 6))
errors <- sapply(fits, residuals)
put("fungibility", "phi:a:both", "model",
    sqrt(gradient %*% kronecker(crossprod(errors) / (n - 9), fits[[1]]$cov.unscaled) %*% gradient))
influence <- do.call(cbind, lapply(fits, function(fit) estfun(fit) %*% fit$cov.unscaled)) %*% gradient
put("fungibility", "phi:a:both", "robust", sqrt(sum(rowsum(influence, d$unit)^2) * 16 / 15))
weight <- prop.table(1 / colSums(errors^2))
both <- weight[1] * a + weight[2] * b
put("fungibility", "phi:common:pooled", "estimate", (both[4] - both[3]) / (weight[1] - weight[2]))

# reduced-rank
outcomes <- as.matrix(d[paste0("y", 1:4)])
restricted <- as.matrix(d[paste0("x", 1:3)])
for (y in colnames(outcomes)) {
  fit <- lm(d[[y]] ~ z1 + x1 + x2 + x3, d)
  put_fit("rank-1", fit, paste0("political:", y, ":", names(coef(fit))), d$unit)
}
ry <- residuals(lm(outcomes ~ z1, d)); rx <- residuals(lm(restricted ~ z1, d))
canonical <- cancor(rx, ry)
for (rank in 1:2) {
  case <- paste0("rank-", rank)
  put(case, paste0("correlation:", 1:3), "estimate", canonical$cor)
  statistic <- -n * sum(log(1 - canonical$cor[-(1:rank)]^2))
  df <- (3 - rank) * (4 - rank)
  put_test(case, "rank", statistic, df, pchisq(statistic, df, lower.tail = FALSE))
  directions <- canonical$xcoef[, 1:rank, drop = FALSE]
  fit <- lm(outcomes ~ d$z1 + I(restricted %*% directions))
  slopes <- directions %*% coef(fit)[-(1:2), , drop = FALSE]
  all <- rbind(coef(fit)[1:2, ], slopes)
  put(case, paste0("bureaucratic:", rep(colnames(outcomes), each = 5), ":", c("(intercept)", "z1", colnames(restricted))), "estimate", c(all))
  put(case, "", "log_lik", -n / 2 * (4 * (log(2 * pi) + 1) + log(det(crossprod(residuals(fit)) / n))))
  if (rank == 1) {
    put(case, paste0("total:", colnames(restricted)), "estimate", rowSums(slopes))
    put(case, paste0("share:", colnames(outcomes)), "estimate", prop.table(slopes[1, ]))
  }
}

# shares: the paper's GLS on log ratios to each period's first category, with dense matrices
ratios <- do.call(rbind, lapply(split(seq_len(n), d$year), function(rows) {
  contrast <- diag(n)[rows[-1], , drop = FALSE]; contrast[, rows[1]] <- -1; contrast
}))
dummies <- model.matrix(~ 0 + factor(unit), d)
y <- ratios %*% log(d$amount)
gls <- function(x, covariance) {
  x <- ratios %*% x
  precision <- solve(ratios %*% covariance %*% t(ratios))
  unscaled <- solve(t(x) %*% precision %*% x)
  theta <- unscaled %*% t(x) %*% precision %*% y
  squares <- drop(t(y - x %*% theta) %*% precision %*% (y - x %*% theta))
  list(theta = theta[1:2], errors = sqrt(diag(unscaled))[1:2], sigma = sqrt(squares / (nrow(x) - ncol(x))),
       log_lik = (log(det(precision)) - nrow(x) * (log(2 * pi * squares / nrow(x)) + 1)) / 2)
}
x <- as.matrix(d[c("x1", "x2")])
for (case in c("shares-none", "shares-fixed")) {
  fit <- gls(if (case == "shares-none") x else cbind(x, dummies[, -1]), diag(n))
  put(case, c("x1", "x2", "sigma:error"), "estimate", c(fit$theta, fit$sigma))
  put(case, c("x1", "x2"), "model", fit$sigma * fit$errors)
  put(case, "", "log_lik", fit$log_lik)
  plain <- lm(as.formula(paste("log(amount) ~ x1 + x2 + factor(year)", if (case == "shares-fixed") "+ factor(unit)")), d)
  put(case, c("x1", "x2"), "robust", sqrt(diag(vcovCL(plain, cluster = d$unit, type = "HC0")))[2:3])
}
demean <- diag(n) - outer(d$year, d$year, "==") / ave(d$year, d$year, FUN = length)
e <- demean %*% (log(d$amount) - x %*% gls(x, diag(n))$theta)
means <- t(dummies) / colSums(dummies)
forms <- list(diag(n) - dummies %*% means, crossprod(means))
expectations <- t(sapply(forms, function(q) c(sum(diag(q %*% demean)), sum(diag(demean %*% q %*% demean %*% tcrossprod(dummies))))))
variances <- solve(expectations, sapply(forms, function(q) t(e) %*% q %*% e))
fit <- gls(x, variances[1] * diag(n) + variances[2] * tcrossprod(dummies))
put("shares-random", c("x1", "x2", "sigma:error", "sigma:category"), "estimate", c(fit$theta, sqrt(variances)))
put("shares-random", c("x1", "x2"), "model", fit$errors)

write.csv(out, "expected.csv", row.names = FALSE, quote = FALSE)
