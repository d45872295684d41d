# FITTED PLACES XMIN XMAX YMIN YMAX: prints Abramson's adaptive kernel estimate at the places, with
# Scott's bandwidth and then with a half, a quarter and an eighth of that.
suppressMessages(library(spatstat))
arguments <- commandArgs(TRUE)
box <- as.numeric(arguments[3:6])
fitted <- read.csv(arguments[1])
places <- read.csv(arguments[2])
pattern <- suppressWarnings(ppp(fitted$x, fitted$y, box[1:2], box[3:4], check = FALSE))
where <- ppp(places$x, places$y, box[1:2], box[3:4], check = FALSE)
for (share in 1 / c(1, 2, 4, 8)) {
  bandwidths <- bw.abram(pattern, h0 = share * as.numeric(bw.scott.iso(pattern)), hp = share * as.numeric(bw.scott.iso(pattern)))
  estimate <- densityAdaptiveKernel(pattern, bandwidths, dimyx = 512, ngroups = 10)
  estimate <- estimate * (npoints(pattern) / integral(estimate))
  cat(sprintf("%.9g", safelookup(estimate, where)), "")
}
