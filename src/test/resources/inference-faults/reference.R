# Run in this folder. It needs the packages sandwich and survey.
options(digits = 10)
d <- read.csv("sargan-heteroskedastic/data.csv")
n <- nrow(d)
Z <- scale(cbind(d$z1, d$z2), scale = FALSE)
first <- lm(d ~ z1 + z2, d)
V <- sandwich::vcovHC(first, type = "HC0")[-1, -1] * n / (n - 1)
slopes <- coef(first)[-1]
cat("effective F", slopes %*% crossprod(Z) %*% slopes / sum(diag(V %*% crossprod(Z))), "\n")
anderson_rubin <- function(beta) {
  fit <- lm(I(y - beta * d) ~ z1 + z2, d)
  wald <- coef(fit)[-1] %*% solve(sandwich::vcovHC(fit, type = "HC0")[-1, -1] * n / (n - 1), coef(fit)[-1])
  pf(wald * (n - 2) / (2 * (n - 1)), 2, n - 2, lower.tail = FALSE)
}
cat("Anderson-Rubin", sapply(list(c(0.5, 1), c(1, 1.5)), function(range) uniroot(function(b) anderson_rubin(b) - 0.05, range, tol = 1e-12)$root), "\n")

d <- read.csv("cluster-fixed-effects/data.csv")
leverage <- tapply(resid(lm(x ~ factor(state) + factor(year), d))^2, d$state, sum)
cat("effective units", sum(leverage)^2 / sum(leverage^2), "\n")

suppressMessages(library(survey))
d <- read.csv("survey-designs/data.csv")
design <- svydesign(~psu, strata = ~stratum, weights = ~w, data = d)
members <- svyglm(y ~ x, subset(as.svrepdesign(design, type = "JKn", mse = TRUE), member == 1))
cat("jackknife of the members", SE(members), "\n")
rows <- svydesign(~1, strata = ~stratum, weights = ~w, data = d)
cat("rows in strata", SE(svyglm(y ~ x, subset(rows, member == 1))), "\n")
probit <- svyglm(I(y > 0) ~ x, as.svrepdesign(design, type = "JKn", mse = TRUE), family = quasibinomial("probit"), epsilon = 1e-14)
cat("jackknife of a probit", SE(probit), "\n")
