# Prints the seconds, features and log-likelihood. Start-up and reading are not timed.
suppressMessages({
  library(spatstat)
  library(mclust)
})
xy <- as.matrix(read.csv(commandArgs(TRUE)[1])[, c("x", "y")])
set.seed(1)
seconds <- system.time({
  pattern <- ppp(xy[, 1], xy[, 2], range(xy[, 1]), range(xy[, 2]), check = FALSE)
  noise <- marks(nnclean(pattern, k = 15, verbose = FALSE))$class == "noise"
  fit <- Mclust(xy, G = 0:9, modelNames = "VEV", initialization = list(noise = noise),
                Vinv = 1 / area(pattern), verbose = FALSE)
})[["elapsed"]]
cat(seconds, fit$G, sprintf("%.4f", fit$loglik))
