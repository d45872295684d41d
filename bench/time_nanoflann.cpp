// Times nanoflann on the neighbours job of time_geometry, with the same output.
//
//     time_nanoflann file-order|spatial-order FILE
#include "raw_points.h"

#include <nanoflann.hpp>

#include <string>
#include <vector>

namespace
{

struct Cloud {
    const double *coords;
    size_t n;

    size_t kdtree_get_point_count() const
    {
        return n;
    }
    double kdtree_get_pt(size_t row, size_t axis) const
    {
        return coords[2 * row + axis];
    }
    template <class Box> bool kdtree_get_bbox(Box & /*unused*/) const
    {
        return false;
    }
};

using Tree =
    nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Cloud>, Cloud, 2>;

constexpr size_t wanted = 16; // 15 neighbours and the point itself

} // namespace

int main(int argc, char **argv)
{
    Cloud cloud{nullptr, 0};
    cloud.coords = argc == 3 ? read_raw_points(argv[2], &cloud.n) : nullptr;
    if (!cloud.coords) {
        return 2;
    }
    const bool spatial = std::string(argv[1]) == "spatial-order";
    const double before = peak_megabytes();
    const double start = seconds();
    const Tree tree(2, cloud); // builds the index
    double checksum = 0;
    for (size_t i = 0; i < cloud.n; i++) {
        uint32_t rows[wanted];
        double distances[wanted];
        const size_t row = spatial ? tree.vAcc[i] : i; // the order of its own leaves
        tree.knnSearch(cloud.coords + 2 * row, wanted, rows, distances);
        checksum += distances[wanted - 1];
    }
    const double taken = seconds() - start;
    printf("%.4f %.1f %.12g\n", taken, peak_megabytes() - before, checksum);
}
