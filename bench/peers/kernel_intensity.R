# FITTED PLACES XMIN XMAX YMIN YMAX: prints the kernel estimate at the places, first with the
# bandwidth of bw.ppl and then with that of bw.diggle. densityfun is density.ppp without its pixels.
suppressMessages(library(spatstat))
arguments <- commandArgs(TRUE)
box <- as.numeric(arguments[3:6])
fitted <- read.csv(arguments[1])
places <- read.csv(arguments[2])
pattern <- ppp(fitted$x, fitted$y, box[1:2], box[3:4], check = FALSE)
for (choose in list(bw.ppl, bw.diggle)) {
  estimate <- suppressWarnings(densityfun(pattern, as.numeric(choose(pattern))))
  cat(sprintf("%.9g", estimate(places$x, places$y, drop = FALSE)), "")
}
