# The problems that speed.R times. Each gives its data, Flypaper's model block, the names of the terms, and R's
# quickest fair refit: rows of weight 0 left out, and a start at the sample's estimate.

regressors <- function(rows, columns, prefix = "x")
  matrix(round(rnorm(rows * columns), 3), rows, dimnames = list(NULL, paste0(prefix, seq_len(columns))))

# With `scaled`, that many of the regressors also move the error's spread.
ordered_problem <- function(rows, columns, link = "probit", scaled = 0) {
  x <- regressors(rows, columns); z <- x[, seq_len(scaled), drop = FALSE]
  error <- switch(link, probit = rnorm(rows), logit = rlogis(rows), cloglog = log(rexp(rows)), loglog = -log(rexp(rows)))
  latent <- x %*% rep_len(c(0.8, -0.8), columns) / sqrt(columns) + error * exp(0.2 * rowSums(z))
  answer <- cut(latent, c(-Inf, 0, 1, Inf), labels = FALSE)
  outcome <- factor(answer); design <- cbind("(Intercept)" = 1, x); spread <- cbind("(Intercept)" = 1, z)
  list(data = data.frame(answer, x), peer = "clm.fit", terms = c("cut:1|2", "cut:2|3", colnames(x), sprintf("scale:%s", colnames(z))), start = NULL,
       model = sprintf("type = ordered, link = %s, outcome = answer, x = [%s], scale = [%s]", link, toString(colnames(x)), toString(colnames(z))),
       refit = function(weights, start, exact) {
         kept <- which(weights > 0)
         if (scaled == 0) ordinal::clm.fit(outcome[kept], design[kept, ], weights = weights[kept], link = link, start = start)$coefficients
         else ordinal::clm.fit(outcome[kept], design[kept, ], S = spread[kept, ], weights = weights[kept], link = link, start = start)$coefficients
       })
}

two_stage_problem <- function(rows) {
  x <- regressors(rows, 18); z <- regressors(rows, 3, "z"); shock <- rnorm(rows)
  price <- round(drop(z %*% c(0.5, 0.4, 0.3)) + shock + rnorm(rows), 3)
  y <- round(drop(x %*% rep(0.1, 18)) - price + shock, 3); exogenous <- cbind(1, x, z)
  list(data = data.frame(y, price, x, z), peer = ".lm.fit twice", terms = c("(intercept)", colnames(x), "price"), start = NULL,
       model = sprintf("type = linear, outcome = y, x = [%s], endogenous = [price], instruments = [z1, z2, z3]", toString(colnames(x))),
       refit = function(weights, start, exact) {
         kept <- which(weights > 0); root <- sqrt(weights[kept]); first <- root * exogenous[kept, ]; actual <- root * price[kept]
         .lm.fit(cbind(first[, 1:19], actual - .lm.fit(first, actual)$residuals), root * y[kept])$coefficients
       })
}

# BFGS on a loss, in coordinates that the first (full-sample) fit's Hessian makes round.
bfgs_refit <- function(scale, make) {
  root <- diag(scale)
  function(weights, start, exact) {
    f <- make(which(weights > 0), weights[weights > 0])
    at <- function(u) start + drop(root %*% u)
    slope <- if (!is.null(f$gradient)) function(u) drop(crossprod(root, f$gradient(at(u))))
    fit <- optim(numeric(length(start)), function(u) f$loss(at(u)), slope, method = "BFGS", hessian = all(weights == 1),
                 control = list(reltol = if (exact) 1e-15 else 1e-11, maxit = 1000))
    estimate <- at(fit$par)
    if (!is.null(fit$hessian)) root <<- root %*% solve(chol(fit$hessian))
    estimate
  }
}

tiebout_problem <- function(rows) {
  x <- regressors(rows, 10); z <- regressors(rows, 3, "z"); w <- 0.3 * rnorm(rows)
  spending <- round(drop(x %*% rep(0.03, 10) + z %*% c(0.2, 0.15, 0.1)) + w, 4)
  answer <- cut(x %*% rep(0.08, 10) + 0.5 * w + 0.5 * rnorm(rows) - spending, c(-Inf, -0.3, 0.3, Inf), labels = FALSE)
  terms <- c(colnames(x), "spending", "control:residual", "cut:1|2", "cut:2|3", paste0("first:", c("(intercept)", colnames(x), colnames(z))), "error:sigma")
  joint <- function(kept, weights) {
    own <- cbind(x, spending)[kept, ]; first <- cbind(1, x, z)[kept, ]; level <- answer[kept]; last <- NULL
    parts <- function(b) {
      if (identical(last$b, b)) return(last)
      w <- own[, 11] - drop(first %*% b[15:28]); index <- drop(own %*% b[1:11]) + b[12] * w; cuts <- c(-Inf, b[13:14], Inf)
      lower <- cuts[level] - index; upper <- cuts[level + 1] - index
      last <<- list(b = b, w = w, lower = lower, upper = upper, p = pnorm(upper) - pnorm(lower))
    }
    list(loss = function(b) with(parts(b), -sum(weights * (log(p) - log(b[29]) - w^2 / (2 * b[29]^2)))),
         gradient = function(b) with(parts(b), {
           low <- weights * dnorm(lower) / p; high <- weights * dnorm(upper) / p; slope <- low - high
           -c(crossprod(own, slope), sum(slope * w), sum(high[level == 1]) - sum(low[level == 2]), sum(high[level == 2]) - sum(low[level == 3]),
              crossprod(first, weights * w / b[29]^2 - b[12] * slope), sum(weights * (w^2 / b[29]^2 - 1)) / b[29])
         }))
  }
  list(data = data.frame(answer, spending, x, z), peer = "optim, analytic gradient", terms = terms,
       start = c(rep(0.16, 10), -2, 1, -0.6, 0.6, 0, rep(0.03, 10), 0.2, 0.15, 0.1, 0.3), refit = bfgs_refit(rep(0.005, 29), joint),
       model = sprintf("type = tiebout, outcome = answer, actual = spending, x = [%s], instruments = [z1, z2, z3]", toString(colnames(x))))
}

# The density of t. `demand` has a column for each segment; the tastes that choose one lie between `from` and `to`,
# and those between one segment's end and the next one's start choose a kink.
kinked_density <- function(t, demand, from, to, kinks, taste, noise) {
  total <- sqrt(taste^2 + noise^2); gap <- t - demand; centre <- gap * taste^2 / total^2; spread <- taste * noise / total
  density <- rowSums(dnorm(gap, sd = total) * (pnorm(to, centre, spread) - pnorm(from, centre, spread)))
  for (k in seq_along(kinks)) density <- density + dnorm(t, kinks[k], noise) * (pnorm(from[, k + 1], sd = taste) - pnorm(to[, k], sd = taste))
  density
}

kinked_terms <- c("(intercept)", "x1", "demand:price", "demand:income", "sigma:taste", "sigma:noise")

tariff_problem <- function(rows) {
  base <- round(runif(rows, 1, 2.5), 2); income <- round(runif(rows, 2500, 7000)); x1 <- drop(regressors(rows, 1)); kinks <- log(c(12, 28))
  price <- base %o% c(1, 1.5, 2.2); virtual <- income + base %o% c(0, 6, 25.6); truth <- c(3, 0.15, -0.2, 6e-5, 0.35, 0.1)
  demand <- function(b, k) b[1] + b[2] * x1[k] + b[3] * price[k, ] + b[4] * virtual[k, ]
  wish <- demand(truth, seq_len(rows)) + truth[5] * rnorm(rows)
  use <- round(exp(pmax(wish[, 3], pmin(kinks[2], pmax(wish[, 2], pmin(kinks[1], wish[, 1])))) + truth[6] * rnorm(rows)), 3)
  loss <- function(kept, weights) list(loss = function(b) {
    g <- demand(b, kept); from <- cbind(-Inf, t(kinks - t(g[, 2:3]))); to <- cbind(t(kinks - t(g[, 1:2])), Inf)
    -sum(weights * log(kinked_density(log(use[kept]), g, from, to, kinks, b[5], b[6])))
  })
  list(data = data.frame(use, base, income, x1), peer = "optim", terms = kinked_terms, start = truth,
       refit = bfgs_refit(c(0.01, 0.003, 0.003, 2e-6, 0.003, 0.003), loss),
       model = 'type = kinked-budget, outcome = use, form = semilog, x = [x1], budget { income = income,
         tariff = [{ from = 0, price = base }, { from = 12, price = "1.5 * base" }, { from = 28, price = "2.2 * base" }] }')
}

# Every state may take open-ended matching, which wins above the taste at which it gives the regular formula's utility.
afdc_problem <- function(rows) {
  income <- round(runif(rows, 2700, 4700)); share <- round(runif(rows, 0.02, 0.06), 4); x1 <- drop(regressors(rows, 1))
  s_f <- round(runif(rows, 0.5, 0.6), 3); s_m <- s_f + 0.05; kinks <- c(18, 32); truth <- c(-2, -3, -271, 0.0142, 7.66, 3.08)
  price <- share * (1 - cbind(0.833, s_f, 0, s_m))
  virtual <- income + share * cbind(0, 18 * (0.833 - s_f), 18 * 0.833 + 14 * s_f, 0)
  choices <- function(b, k) {
    P <- price[k, ]; M <- virtual[k, ]; base <- b[3] * P + b[4] * M; scale <- exp(-b[4] * P); level <- scale * (base + b[3] / b[4])
    even <- (level[, 4] - level[, 1:3]) / (scale[, 1:3] - scale[, 4]); switch <- even[, 3]; earlier <- TRUE
    for (j in 2:1) {  # Where the regular formula would not use segment j + 1, the switch is at kink j or before it.
      before <- switch < kinks[j] - base[, j + 1] & earlier; earlier <- before & even[, j] <= kinks[j] - base[, j]
      at <- which(before & !earlier); a <- kinks[j] - base[at, j + 1]; other <- M[at, j] - P[at, j] * kinks[j]; slope <- b[3] + b[4] * kinks[j]
      for (step in 1:4) {
        own <- exp(-b[4] * (kinks[j] - a - b[4] * other) / slope)
        a <- a - (own * slope / b[4] - level[at, 4] - scale[at, 4] * a) / (own - scale[at, 4])
      }
      switch[at] <- a; switch[earlier] <- even[earlier, j]
    }
    mean <- b[1] + b[2] * x1[k]
    list(demand = mean + base, from = cbind(-Inf, pmin(t(kinks - t(base[, 2:3])), switch), switch) - mean,
         to = cbind(pmin(t(kinks - t(base[, 1:2])), switch), switch, Inf) - mean)
  }
  taste <- truth[5] * rnorm(rows); own <- choices(truth, seq_len(rows)); segment <- rowSums(taste > own$from); cell <- cbind(seq_len(rows), segment)
  benefit <- round(ifelse(taste <= own$to[cell], own$demand[cell] + taste, kinks[pmin(segment, 2)]) + truth[6] * rnorm(rows), 3)
  loss <- function(kept, weights) list(loss = function(b)
    with(choices(b, kept), -sum(weights * log(kinked_density(benefit[kept], demand, from, to, kinks, b[5], b[6])))))
  list(data = data.frame(benefit, income, share, s_f, s_m, x1), peer = "optim", terms = kinked_terms, start = truth,
       refit = bfgs_refit(c(0.1, 0.1, 3, 3e-5, 0.1, 0.1), loss),
       model = "type = kinked-budget, outcome = benefit, form = linear, x = [x1], budget { income = income, unit-cost = share, grants = [
         { brackets = [{ from = 0, rate = 0.833 }, { from = 18, rate = s_f }, { from = 32, rate = 0 }] }, { brackets = [{ from = 0, rate = s_m }] }] }")
}

# Mroz's 753 wives under the 1975 joint-return tax, with the 325 who have no hours at the corner. It needs AER and pbivnorm.
corner_problem <- function() {
  data("PSID1976", package = "AER", envir = environment())
  d <- with(PSID1976, data.frame(hours, young = youngkids, old = oldkids, age, other = round(fincome - wage * hours),
    pay = exp(-0.522 + 0.1075 * education + 0.0416 * experience - 0.00081 * experience^2), allowed = 750 * (2 + youngkids + oldkids) + 1900))
  from <- 1000 * c(0:4, seq(8, 44, 4), 52, 64, 76, 88, seq(100, 200, 20))
  rate <- c(14:17, 19, 22, 25, 28, 32, 36, 39, 42, 45, 48, 50, 53, 55, 58, 60, 62, 64, 66, 68, 69, 70) / 100
  # One entry for each segment of each row, so that no work goes into padding.
  segments <- do.call(rbind, lapply(seq_len(nrow(d)), function(i) with(d[i, ], {
    kinks <- (from + allowed - other) / pay; start <- c(0, kinks[kinks > 0 & kinks <= 5200]); taxable <- other - allowed + pay * start
    price <- -pay * (1 - c(0, rate)[1 + findInterval(taxable + 1e-6, from)]); tax <- sapply(taxable, function(t) sum(diff(c(0, rate)) * pmax(0, t - from)))
    data.frame(row = i, start, end = c(start[-1], Inf), price, income = other + pay * start - tax + price * start)
  })))
  x <- cbind(1, d$young, d$old, d$age)
  loss <- function(kept, weights) {
    s <- segments[segments$row %in% kept, ]; q <- d$hours[s$row]; zero <- which(q == 0); works <- which(q > 0); first <- which(s$start == 0 & q == 0)
    kink <- which(is.finite(s$end)); inner <- intersect(zero, kink)
    list(loss = function(b) {
      demand <- drop(x %*% b[1:4])[s$row] + b[5] * s$price + b[6] * s$income; total <- sqrt(b[7]^2 + b[8]^2)
      low <- (s$start - demand) / b[7]; high <- (s$end - demand) / b[7]; part <- numeric(nrow(s))
      gap <- (q - demand)[works]; centre <- gap * b[7] / total^2; spread <- b[8] / total
      part[works] <- dnorm(gap, sd = total) * (pnorm(high[works], centre, spread) - pnorm(low[works], centre, spread))
      part[zero] <- pbivnorm::pbivnorm(-low[zero], -demand[zero] / total, -b[7] / total)
      part[inner] <- part[inner] - pbivnorm::pbivnorm(-high[inner], -demand[inner] / total, -b[7] / total)
      part[kink] <- part[kink] + (pnorm(low[kink + 1]) - pnorm(high[kink])) * ifelse(q[kink] == 0, pnorm(-s$end[kink] / b[8]), dnorm(q[kink], s$end[kink], b[8]))
      part[first] <- part[first] + pnorm(low[first])
      -sum(weights * log(rowsum(part, s$row, reorder = FALSE)))
    })
  }
  list(data = d, peer = "optim", terms = c("(intercept)", "young", "old", "age", kinked_terms[3:6]), start = c(640, -810, -40, -33, -690, -0.003, 720, 850),
       refit = bfgs_refit(c(50, 50, 20, 1, 20, 0.002, 40, 40), loss),
       model = sprintf("type = kinked-budget, outcome = hours, x = [young, old, age], budget { income = other, wage = pay, deduction = allowed,
         corner = true, up-to = 5200, tax = [%s] }", toString(sprintf("{ from = %d, rate = %g }", from, rate))))
}
