# Prints Clark and Evans's R, the quadrat statistic with its p-value, and K at 64 radii up to 0.25,
# for the points of a CSV file on the unit square.
suppressMessages(library(spatstat))
points <- read.csv(commandArgs(TRUE)[1])
pattern <- ppp(points$x, points$y)
quadrats <- quadrat.test(pattern, 5)
k <- Kest(pattern, r = 0:64 / 256, correction = "isotropic")$iso[-1]
cat(format(c(clarkevans(pattern, correction = "none"), quadrats$statistic, quadrats$p.value, k),
           digits = 15), "\n")
