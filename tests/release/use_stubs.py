"""For mypy alone. In strict mode it fails on a line that is ignored but has no such error."""
import pointproc

points = pointproc.simulate.minefield(layout="chevron").points
found: pointproc.DetectResult = pointproc.detect(points, error_rate=0.01, window="hull")
count: int = found.n_parts + int(pointproc.Detect(n_jobs=2).fit(points).labels_.max())
rejected: bool = pointproc.uniformity(points, test="ripley").rejected

pointproc.detect(points, eror_rate=0.01)  # type: ignore[call-arg]
pointproc.uniformity(points, test="riply")  # type: ignore[arg-type]
pointproc.simulate.uniform(n="many")  # type: ignore[arg-type]
print(found.strike)  # type: ignore[attr-defined]
text: str = found.scale  # type: ignore[assignment]
