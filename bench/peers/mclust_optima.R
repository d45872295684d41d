# FILE VOLUME SEED: prints the log-likelihoods that Mclust reaches with 1 to 9 features in clutter.
# The seed chooses the subset from which Mclust makes its hierarchical start.
suppressMessages(library(mclust))
arguments <- commandArgs(TRUE)
xy <- as.matrix(read.csv(arguments[1])[, 1:2])
set.seed(as.integer(arguments[3]))

# spatstat's nnclean stops with an error on this catalogue. So the half of the points that are
# furthest from their 15th neighbour start as clutter.
reach <- apply(xy, 1, function(point) sort(colSums((t(xy) - point)^2), partial = 16)[16])
noise <- reach > median(reach)
for (features in 1:9) {
  fit <- Mclust(xy, G = features, modelNames = "VEV", initialization = list(noise = noise),
                Vinv = 1 / as.numeric(arguments[2]), verbose = FALSE)
  cat(sprintf("%.3f\n", fit$loglik))
}
