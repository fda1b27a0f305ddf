# Prints the mean seconds that mgcv takes to fit floodGAM to each flood column of a table.
suppressMessages(library(mgcv))
region <- read.csv(commandArgs(trailingOnly = TRUE)[1])

fit <- function(column) {
  region$y <- region[[column]]
  gam(y ~ s(Q_N, k = 6) + s(A_LE, k = 6) + s(A_P, k = 6) + s(H_F, k = 6) + s(R_G_1085, k = 6) +
        s(W_Apr, k = 3) + s(P_Sep, k = 3),
      family = gaussian(link = "log"), data = region, method = "REML", select = TRUE)
}

columns <- grep("^flood", names(region), value = TRUE)
invisible(fit(columns[1]))
cat(system.time(lapply(columns, fit))[["elapsed"]] / length(columns))
