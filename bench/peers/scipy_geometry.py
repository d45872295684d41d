"""tree RAW: prints the seconds and the length of the spanning tree. hull CSV: its volume."""
import importlib
import sys
import time

# By name, so that type checking gives one answer whether or not they are installed.
numpy, sparse, spatial = map(importlib.import_module, ["numpy", "scipy.sparse", "scipy.spatial"])


def time_tree(path: str) -> None:
    points = numpy.fromfile(path).reshape(-1, 2)
    start = time.perf_counter()
    starts, others = spatial.Delaunay(points).vertex_neighbor_vertices
    owners = numpy.repeat(numpy.arange(len(points)), numpy.diff(starts))
    once = owners < others
    owners, others = owners[once], others[once]
    lengths = numpy.linalg.norm(points[owners] - points[others], axis=1)
    graph = sparse.csr_matrix((lengths, (owners, others)), shape=(len(points), len(points)))
    tree = sparse.csgraph.minimum_spanning_tree(graph)
    print(time.perf_counter() - start, tree.sum())


if __name__ == "__main__":
    if sys.argv[1] == "tree":
        time_tree(sys.argv[2])
    else:
        table = numpy.loadtxt(sys.argv[2], delimiter=",", skiprows=1)
        print(spatial.ConvexHull(table[:, :-1]).volume)
