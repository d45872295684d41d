"""The optima of `mixture` on a real catalogue, beside those of mclust."""
from statistics import median

from harness import DATA, fit, print_table, r_script

VOLUME = 87267.81  # of the catalogue's bounding box


def run() -> None:
    if (file := DATA / "california_km.csv").exists():
        fields, _ = fit("mixture", file.read_text(), "--volume", VOLUME, "--min-features", 1,
                        "--max-features", 9)
        by_seed = [r_script("mclust_optima.R", file, VOLUME, seed) for seed in range(1, 6)]
        rows = zip(fields["candidate_features"], fields["candidate_log_likelihood"], zip(*by_seed),
                   strict=True)
        print_table("Log-likelihoods on California",
                    ["features", "pointproc", "mclust, median", "mclust, best"],
                    ([features, f"{ours:.1f}", f"{median(theirs):.1f}", f"{max(theirs):.1f}"]
                     for features, ours, theirs in rows))
