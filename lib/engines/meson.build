subdir('gaussian')
subdir('gaussian_search')
subdir('neighbour_rates')
subdir('tiling')
