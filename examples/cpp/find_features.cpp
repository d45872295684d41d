// Simulates a thin band of points among clutter, and finds it.
//
//     c++ -std=c++17 find_features.cpp $(pkg-config --cflags --libs pointproc) -o find_features
#include "pointproc.hpp"

#include <cstdio>

static void find_features()
{
    const pointproc::Window field({0, 100, 0, 100});
    pointproc::Model minefield("minefield");
    minefield.set("angle", 45).set("length", 0.85).set("width", 0.04).set("contrast", 12);

    pointproc::Dataset data(minefield.simulate(field).reals("points"), 2);
    data.set_window(field);
    const pointproc::Result fit = pointproc::Model("mixture").set("max_features", 1).fit(data);

    const std::vector<double> ends = fit.reals("segments");
    for (size_t i = 0; i < ends.size(); i += 4) {
        std::printf("a feature from (%.0f, %.0f) to (%.0f, %.0f)\n", ends[i], ends[i + 1],
                    ends[i + 2], ends[i + 3]);
    }
}

int main()
{
    try {
        find_features();
    } catch (const std::exception &error) {
        (void)std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
