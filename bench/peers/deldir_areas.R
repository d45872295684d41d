# Prints the area of each distinct point's cell in the unit square. With a second argument of 1,
# spatstat then takes out what lies in the middle quarter.
suppressMessages({
  library(deldir)
  library(spatstat.geom)
})
arguments <- commandArgs(TRUE)
sites <- unique(read.csv(arguments[1]))
cells <- deldir(sites$x, sites$y, rw = c(0, 1, 0, 1), round = FALSE)
areas <- cells$summary$dir.area
if (arguments[2] == "1") {
  hole <- as.polygonal(owin(c(0.25, 0.75), c(0.25, 0.75)))
  in_hole <- function(tile) overlap.owin(owin(poly = tile[c("x", "y")], check = FALSE), hole)
  areas <- areas - sapply(tile.list(cells), in_hole)
}
cat(sprintf("%.17g", areas))
