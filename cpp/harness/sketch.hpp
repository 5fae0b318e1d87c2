// A run reduced to what a plot can show, so that reports need not keep traces.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "harness/comparison.hpp"

namespace tmgsyn {

struct Point {
    double t = 0;
    double value = 0;
};

// Of each of a few hundred stretches of a signal it keeps the lowest and the highest sample,
// or one that is not finite, so no peak and no gap is lost.
class Curve {
public:
    static constexpr std::size_t stretches = 400;

    explicit Curve(std::size_t samples = 0) : stretch_(samples / stretches + 1) {}
    void add(const Point& point);
    [[nodiscard]] const std::vector<Point>& points() const { return points_; }

private:
    std::size_t stretch_;
    std::size_t count_ = 0;
    std::vector<Point> points_;  // two for each stretch, in the order of time
};

struct Panel {
    Signal signal;
    Curve reference;
    Curve candidate;       // empty for a single run
    Curve error;           // over the reference's peak
    double tolerance = 0;  // likewise
};

struct Sketch {
    static constexpr std::size_t raster_rows = 16;

    std::array<double, 2> span{};  // ms
    std::vector<Point> spikes;     // the value is the row; streams share rows when there are many
    std::vector<Panel> panels;
    std::optional<double> first_difference;  // ms
    Sides sides{};
};

// For a single run: the spikes, and empty panels that extend_sketch fills piece by piece.
Sketch start_sketch(const Scenario& scenario);
void extend_sketch(Sketch& sketch, const Traces& piece);

std::vector<Point> sketch_spikes(const Scenario& scenario);
Sketch sketch_comparison(const Traces& reference, const Traces& candidate,
                         const Comparison& comparison);

}  // namespace tmgsyn
