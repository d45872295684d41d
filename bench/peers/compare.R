# JOB FILE: prints the seconds, the megabytes and the quality of one job of comparison.py.
# Start-up and reading are not counted. Every setting that is not given here is the default.
suppressMessages({
  library(spatstat)
  library(mclust)
  library(deldir)
})
arguments <- commandArgs(TRUE)
table <- read.csv(arguments[2])
xy <- as.matrix(table[, c("x", "y")])
pattern <- ppp(table$x, table$y, c(0, 1), c(0, 1), check = FALSE)
is_noise <- function(p) marks(nnclean(p, k = 15, verbose = FALSE))$class == "noise"
wrong <- function(noise) 100 * mean(noise != (table$truth == 0))

# Each returns its quality.
jobs <- list(
  mixture = function() {
    Mclust(xy, G = 0:9, modelNames = "VEV", initialization = list(noise = is_noise(pattern)),
           Vinv = 1, verbose = FALSE)$loglik
  },
  em = function() {
    z <- unmap(ifelse(table$truth == 0, 7, table$truth))
    me(xy, "VEV", z, Vinv = 1, control = emControl(tol = c(0, 1.5e-8), itmax = c(20, 100)))$loglik
  },
  knn = function() wrong(is_noise(pattern)),
  voronoi = function() {
    areas <- deldir(table$x, table$y, rw = c(0, 1, 0, 1), round = FALSE)$summary$dir.area
    length(areas) * sum(areas^2)
  },
  ripley = function() {
    curves <- envelope(pattern, Lest, nsim = 199, correction = "isotropic", fix.n = TRUE,
                       r = 0:64 / 256, savefuns = TRUE, verbose = FALSE)
    mad.test(curves, verbose = FALSE)$p.value
  },
  intensity = function() {
    estimate <- density(pattern, bw.ppl(pattern), at = "points", leaveoneout = FALSE)
    sqrt(mean(log(estimate / table$rate)^2))
  }
)

kilobytes <- function(name) {
  as.numeric(gsub("[^0-9]", "", grep(name, readLines("/proc/self/status"), value = TRUE)))
}
set.seed(1)
invisible(gc())
writeLines("5", "/proc/self/clear_refs") # resets the peak
before <- kilobytes("VmRSS")
seconds <- system.time(quality <- suppressWarnings(jobs[[arguments[1]]]()))[["elapsed"]]
cat(seconds / if (arguments[1] == "em") 20 else 1, (kilobytes("VmHWM") - before) / 1000,
    sprintf("%.12g", quality))
