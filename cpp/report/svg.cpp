// One figure: a raster of spikes, a panel for each signal, and the errors, over one time axis.
#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include <fmt/format.h>

#include "report/formats.hpp"
#include "report/plot.hpp"
#include "report/wording.hpp"

namespace tmgsyn {
namespace {

using plot::alarm_colour;
using plot::path;
using plot::Range;
using plot::text;

constexpr int left = 90;  // px
constexpr int width = 800;
constexpr int gap = 14;
constexpr const char* reference_colour = "#8ab8e6";
constexpr const char* candidate_colour = "#1f2328";

// Draws panels from the top down.
class Figure {
public:
    explicit Figure(const Range& time) : time_(time) {}

    void spikes(const std::vector<Point>& points) {
        double rows = 1;
        for (const Point& spike : points) rows = std::max(rows, spike.value + 1);
        frame(rows > 3 ? 64 : 36, {0, rows}, "spikes");
        const int tall = std::max(2, height_ / static_cast<int>(rows) - 2);
        std::string data;
        for (const Point& spike : points)
            data += fmt::format("M{} {}v{}", x(spike.t), y(rows - spike.value) + 1, tall);
        svg_ += path(data, candidate_colour, 1.2);
    }

    void signal(const Panel& panel) {
        Range range;
        for (const Curve* curve : {&panel.reference, &panel.candidate}) {
            for (const Point& point : curve->points()) range.include(point.value);
        }
        frame(100, range.widened(0.06),
              fmt::format("{} ({})", panel.signal.name, panel.signal.unit));
        for (const double tick : range_.ticks(4)) level(tick, fmt::format("{:.6g}", tick));
        const bool alone = panel.candidate.points().empty();
        svg_ += path(line(panel.reference, std::identity()),
                     alone ? plot::colours[0] : reference_colour, alone ? 1.3 : 4);
        if (!alone) svg_ += path(line(panel.candidate, std::identity()), candidate_colour, 1);
    }

    void errors(const std::vector<Panel>& panels) {
        constexpr double floor = -18;  // stands for 0 and all below 1e-18
        Range range{floor - 0.6, -7};
        for (const Panel& panel : panels) {
            range.include(std::log10(panel.tolerance) + 2);
            for (const Point& point : panel.error.points()) {
                range.include(
                    std::isinf(point.value) ? 1 : std::max(floor, std::log10(point.value) + 2));
            }
        }
        frame(120, {floor - 0.6, range.high}, "error / peak");
        level(floor, "0");
        for (const double tick : range_.ticks(5)) {
            if (tick > floor + 1.5) level(tick, fmt::format("1e{}", tick));
        }
        const auto height = [&](double error) {
            return std::clamp(std::log10(error), floor, range_.high);
        };
        for (std::size_t k = 0; k < panels.size(); ++k) {
            svg_ += path(fmt::format("M{} {}h{}", left, y(height(panels[k].tolerance)), width),
                         alarm_colour, 1, true);
            svg_ += path(line(panels[k].error, height), plot::colours.at(k), 1.2);
            const int key = left + width - 300 + 100 * static_cast<int>(k);
            svg_ += path(fmt::format("M{} 12h22", key), plot::colours.at(k), 1.2) +
                    text(key + 28, 16, "start", fmt::format("error in {}", panels[k].signal.name));
        }
        svg_ += text(left + width - 6, y(height(panels[0].tolerance)) - 4, "end", "tolerance",
                     alarm_colour);
    }

    std::string finish(std::string_view title, bool compared, const Sketch& sketch) {
        const std::optional<double>& mark = sketch.first_difference;
        const int bottom = top_ + height_;
        for (const double tick : time_.ticks(10)) {
            svg_ += path(fmt::format("M{} {}v4", x(tick), bottom), "#444", 1) +
                    text(x(tick), bottom + 17, "middle", fmt::format("{:.6g}", tick));
        }
        svg_ += text(left + width / 2, bottom + 34, "middle", "t (ms)");
        if (compared) {
            svg_ += path("M90 12h22", reference_colour, 4) +
                    text(118, 16, "start", sketch.sides.reference) +
                    path("M200 12h22", candidate_colour, 1) +
                    text(228, 16, "start", sketch.sides.candidate);
        } else {
            svg_ += text(left, 16, "start", markup_escaped(title));
        }
        if (mark && std::isfinite(*mark)) {
            svg_ += path(fmt::format("M340 12h22M{} 24V{}", x(*mark), bottom), alarm_colour, 0.7) +
                    text(368, 16, "start", "first difference");
        }
        return plot::document(920, bottom + 42, title, svg_);
    }

private:
    [[nodiscard]] int x(double t) const { return left + time_.pixel(t, width); }
    [[nodiscard]] int y(double value) const {
        return top_ + height_ - range_.pixel(value, height_);
    }

    void frame(int height, const Range& range, std::string_view label) {
        top_ += height_ + gap;
        height_ = height;
        range_ = range;
        svg_ +=
            path(fmt::format("M{} {}h{}v{}h-{}z", left, top_, width, height, width), "#c8ced6", 1);
        svg_ += fmt::format(R"~(<g transform="rotate(-90)">{}</g>)~",
                            text(-top_ - height / 2, 14, "middle", label));
    }

    void level(double value, std::string_view label) {
        svg_ += path(fmt::format("M{} {}h{}", left, y(value), width), "#eceff2", 1) +
                text(left - 6, y(value) + 4, "end", label);
    }

    // Relative moves in whole pixels, with level runs joined, keep a page of many figures small.
    [[nodiscard]] std::string line(const Curve& curve,
                                   const std::function<double(double)>& height) const {
        std::string data;
        std::pair pen(0, 0);
        bool down = false;
        int level_run = 0;
        const auto end_run = [&] {
            if (level_run != 0) data += fmt::format("h{}", std::exchange(level_run, 0));
        };
        for (const Point& point : curve.points()) {
            const double value = height(point.value);
            if (!std::isfinite(value) || !std::isfinite(point.t)) {
                down = false;
                continue;
            }
            const std::pair to(x(point.t), y(value));
            if (down && to.second == pen.second) {
                level_run += to.first - pen.first;
            } else {
                end_run();
                data += down ? fmt::format("l{} {}", to.first - pen.first, to.second - pen.second)
                             : fmt::format("M{} {}", to.first, to.second);
            }
            pen = to;
            down = true;
        }
        end_run();
        return data;
    }

    Range time_;
    Range range_;  // these three are of the current panel
    int top_ = 10;
    int height_ = 0;
    std::string svg_;
};

}  // namespace

std::string svg_figure(const Sketch& sketch, std::string_view title) {
    if (sketch.panels.empty()) return {};
    Range time;
    for (const double t : sketch.span) time.include(t);
    Figure figure(time.widened(0));
    if (!sketch.spikes.empty()) figure.spikes(sketch.spikes);
    for (const Panel& panel : sketch.panels) figure.signal(panel);
    const bool compared = !sketch.panels[0].candidate.points().empty();
    if (compared) figure.errors(sketch.panels);
    return figure.finish(title, compared, sketch);
}

}  // namespace tmgsyn
