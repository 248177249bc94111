# Writes simulated Stata files with haven, which can store extended missing values. Run it in this folder.
library(haven)
survey <- data.frame(
  educ = labelled(c(10, 2, 1, tagged_na("a")), c(primary = 1, high = 2, college = 10, refused = tagged_na("a"))),
  age = labelled(c(30, 89, 45, 99), c("89 or older" = 89, "no answer" = 99)),
  income = labelled(c(1.5, tagged_na("z"), NA, 4), c(unknown = tagged_na("z"))),
  county = labelled(c(1L, 2L, 1L, NA), c(Washington = 1L, Washington = 2L))
)
write_dta(survey, "survey_115.dta", version = 12)
write_dta(survey, "survey_118.dta", version = 14)
