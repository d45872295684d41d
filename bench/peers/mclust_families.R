# Prints the log-likelihood that EM reaches in each of mclust's families that are named, from the
# labels in the last column of a CSV file. Label 0 is clutter over the given volume.
suppressMessages(library(mclust))
arguments <- commandArgs(TRUE)
table <- as.matrix(read.csv(arguments[1]))
labels <- table[, ncol(table)]
clutter <- any(labels == 0)
z <- unmap(ifelse(labels == 0, max(labels) + 1, labels))
for (name in arguments[-(1:2)]) {
    fit <- me(data = table[, -ncol(table)], modelName = name, z = z,
              Vinv = if (clutter) 1 / as.numeric(arguments[2]),
              control = emControl(tol = c(1e-12, 1e-12)))
    cat(format(fit$loglik, digits = 15), "\n")
}
