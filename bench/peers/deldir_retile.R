# Prints how many times a second deldir tiles the unit square from 100 sites. Points are not counted.
suppressMessages(library(deldir))
set.seed(1)
x <- runif(100)
y <- runif(100)
seconds <- system.time(for (move in 1:1000) {
  x[move %% 100 + 1] <- runif(1)
  deldir(x, y, rw = c(0, 1, 0, 1))
})[["elapsed"]]
cat(1000 / seconds)
