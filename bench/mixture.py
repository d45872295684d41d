"""The optima of `mixture` on a real catalogue."""
from harness import DATA, fit, print_table


def run() -> None:
    if (file := DATA / "california_km.csv").exists():
        fields, _ = fit("mixture", file.read_text(), "--volume", 87267.81, "--min-features", 1,
                        "--max-features", 9)
        print_table("California", ["features", "log-likelihood"],
                    zip(fields["candidate_features"],
                        (f"{value:.1f}" for value in fields["candidate_log_likelihood"])))
