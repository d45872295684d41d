// Runs detect on the longitudes, latitudes and depths of a simulated catalogue of earthquakes.
//
//     c++ -std=c++17 find_faults.cpp $(pkg-config --cflags --libs pointproc) -o find_faults
#include "pointproc.hpp"

#include <cmath>
#include <cstdio>

constexpr double km_per_degree = 111;

// Every other event is moved to a fault 0.4 km thick, which strikes east and dips at 60 degrees.
static std::vector<double> simulate_catalogue()
{
    const pointproc::Window region({-118, -117.5, 35.5, 36, 0, 15});
    std::vector<double> events = pointproc::Model("uniform").simulate(region).reals("points");
    const double tangent_of_dip = std::sqrt(3);
    for (size_t i = 0; i < events.size(); i += 6) {
        const double km_north = (7.5 - events[i + 2]) / tangent_of_dip + (events[i + 1] - 35.75);
        events[i + 1] = 35.75 + km_north / km_per_degree;
    }
    return events;
}

static void find_faults(std::vector<double> events)
{
    std::vector<double> places;
    for (size_t i = 0; i < events.size(); i += 3) {
        places.insert(places.end(), {events[i], events[i + 1]});
    }
    const pointproc::Projection projection(places);
    const std::vector<double> points = projection.forward(places);
    for (size_t row = 0; row < events.size() / 3; row++) {
        events[3 * row] = points[2 * row];
        events[3 * row + 1] = points[2 * row + 1];
    }
    pointproc::Dataset data(events, 3);
    data.set_places(places, projection);
    const pointproc::Result fit = pointproc::Model("detect").set("depth", 1).fit(data);

    const std::vector<std::string> kinds = fit.texts("part_kinds");
    const std::vector<double> centres = fit.unproject("part_centres", projection);
    const std::vector<double> strikes = fit.unproject("strikes", projection);
    const std::vector<double> dips = fit.reals("dips");
    for (size_t part = 0; part < kinds.size(); part++) {
        const double *centre = &centres[3 * part];
        std::printf("a %s at longitude %.2f, latitude %.2f, depth %.1f km: strike %.0f, dip %.0f\n",
                    kinds[part].c_str(), centre[0], centre[1], centre[2], strikes[part],
                    dips[part]);
    }
}

int main()
{
    try {
        find_faults(simulate_catalogue());
    } catch (const std::exception &error) {
        (void)std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
