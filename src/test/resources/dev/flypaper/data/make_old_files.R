# Writes made-up Stata files of releases 108, 110 and 113 with foreign, and R's own formats. Run it in this folder.
library(foreign)
old <- data.frame(
  n = c(-5L, NA, 2147483620L), x = c(0.1, NA, -2.5), town = c("Bern", "x", "01234"),
  answer = factor(c("more", "less", NA), levels = c("less", "same", "more")), yes = c(TRUE, NA, FALSE)
)
write.dta(old, "old_108.dta", version = 6)
write.dta(old, "old_110.dta", version = 7)
write.dta(old, "old_113.dta", version = 8)
save(old, file = "old.RData")
saveRDS(old, "old_xz.rds", compress = "xz")
