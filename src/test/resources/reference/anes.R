# Prints anes.csv: values for the example data from ordinal, sandwich and AER. Run it from the project's root.
suppressMessages({ library(ordinal); library(sandwich); library(AER) })
d <- read.csv("data/anes96.csv"); d$y <- factor(d$party_id)
cat("case,term,value\n")
emit <- function(case, values) cat(sprintf("%s,%s,%.12g\n", case, sub("^(\\d\\|\\d)$", "cut:\\1", names(values)), values), sep = "")
probit <- function(formula, ...) clm(formula, data = d, link = "probit", control = clm.control(gradTol = 1e-9), ...)

fit <- probit(y ~ self_placement + age + education)
emit("estimate", coef(fit))
emit("model", sqrt(diag(vcov(fit))))
emit("robust", sqrt(diag(vcovCL(fit, type = "HC0"))))
emit("clustered", sqrt(diag(vcovCL(fit, cluster = d$income, type = "HC0"))))
emit("fit", c(log_lik = logLik(fit), aic = AIC(fit), bic = BIC(fit)))
d$w <- (1 + d$tv_news) / mean(1 + d$tv_news)
emit("weighted", coef(clm(y ~ self_placement + age + education, data = d, link = "probit", weights = w)))

ages <- seq(-0.01, 0.01, length = 5)
emit("profile", setNames(sapply(ages, function(b) { d$held <<- b * d$age; logLik(probit(y ~ self_placement + education + offset(held))) }), ages))

curved <- probit(y ~ age + I(age * age) + factor(vote))
top <- function(data) mean(predict(curved, data[c("age", "vote")], type = "prob")$fit[, "6"])
emit("ame", c("ame:6:age" = (top(transform(d, age = age + 1e-4)) - top(transform(d, age = age - 1e-4))) / 2e-4,
              "ame:6:vote=1" = top(transform(d, vote = 1)) - top(transform(d, vote = 0))))

censored <- tobit(I(1000 * tv_news) ~ age + education, data = d, control = survreg.control(rel.tolerance = 1e-13))
emit("tobit", c(setNames(coef(censored), c("(intercept)", "age", "education")), sigma = censored$scale))
emit("tobit_model", sqrt(diag(vcov(censored)))[c("age", "education")])
