#include "report/plot.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "report/wording.hpp"

namespace tmgsyn::plot {

void Range::include(double value) {
    if (!std::isfinite(value)) return;
    low = std::min(low, std::max(value, -1e300));
    high = std::max(high, std::min(value, 1e300));
}

Range Range::widened(double share) const {
    if (low > high) return {0, 1};
    const double least = std::max({1e-4 * std::abs(low), 1e-4 * std::abs(high), 1e-300});
    const double pad = low == 0 && high == 0 ? 1
                       : high - low < least  ? least
                                             : share * (high - low);
    return {low - pad, high + pad};
}

int Range::pixel(double value, int length) const {
    return static_cast<int>(
        std::lround(std::clamp((value - low) / (high - low), 0.0, 1.0) * length));
}

std::vector<double> Range::ticks(int most) const {
    const double least = (high - low) / most;
    double step = std::pow(10, std::floor(std::log10(least)));
    step *= least <= step ? 1 : least <= 2 * step ? 2 : least <= 5 * step ? 5 : 10;
    std::vector<double> values;
    for (auto k = std::lround(std::ceil(low / step)); static_cast<double>(k) * step <= high; ++k) {
        values.push_back(static_cast<double>(k) * step);
    }
    return values;
}

std::string text(int x, int y, const char* anchor, std::string_view words, const char* colour) {
    return fmt::format(R"(<text x="{}" y="{}" text-anchor="{}" fill="{}">{}</text>)", x, y, anchor,
                       colour, words);
}

std::string path(const std::string& data, const char* colour, double thickness, bool dashed) {
    return fmt::format(R"(<path d="{}" stroke="{}" stroke-width="{}"{}/>)", data, colour, thickness,
                       dashed ? R"( stroke-dasharray="5 4")" : "");
}

std::string document(int width, int height, std::string_view title, std::string_view body) {
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" width="{0}" height="{1}" role="img" )"
        R"(fill="none" stroke-linejoin="round" font-family="sans-serif" font-size="12"><title>{2}</title>)"
        R"(<rect width="{0}" height="{1}" fill="#fff"/>{3}</svg>)"
        "\n",
        width, height, markup_escaped(title), body);
}

std::string svg_chart(const Chart& chart) {
    constexpr int x0 = 90, y0 = 28, wide = 640, tall = 220;  // px
    const auto scaled = [&](double value) { return chart.logarithmic ? std::log10(value) : value; };
    const auto label = [&](double tick) {
        return chart.logarithmic ? fmt::format("{:.2g}", std::pow(10, tick))
                                 : fmt::format("{:.6g}", tick);
    };
    Range across, up;
    for (const Series& series : chart.series) {
        for (const auto& [x, y] : series.points) {
            across.include(scaled(x));
            up.include(scaled(y));
        }
    }
    across = across.widened(0.04);
    up = up.widened(0.06);

    std::string svg =
        text(x0, 16, "start", markup_escaped(chart.title)) +
        text(x0 + wide / 2, y0 + tall + 34, "middle", markup_escaped(chart.x_label)) +
        fmt::format(R"~(<g transform="rotate(-90)">{}</g>)~",
                    text(-y0 - tall / 2, 14, "middle", markup_escaped(chart.y_label)));
    for (const double tick : up.ticks(6)) {
        const int y = y0 + tall - up.pixel(tick, tall);
        svg += path(fmt::format("M{} {}h{}", x0, y, wide), "#eceff2", 1) +
               text(x0 - 6, y + 4, "end", label(tick));
    }
    for (const double tick : across.ticks(8)) {
        const int x = x0 + across.pixel(tick, wide);
        svg += path(fmt::format("M{} {}v4", x, y0 + tall), "#444", 1) +
               text(x, y0 + tall + 17, "middle", label(tick));
    }
    svg += path(fmt::format("M{} {}h{}v{}h-{}z", x0, y0, wide, tall, wide), "#c8ced6", 1);

    int key = y0;
    for (const auto& [name, points, style, colour] : chart.series) {
        std::string line, dots;
        for (const auto& [x, y] : points) {
            if (!std::isfinite(scaled(x)) || !std::isfinite(scaled(y))) continue;
            const std::string at = fmt::format("{} {}", x0 + across.pixel(scaled(x), wide),
                                               y0 + tall - up.pixel(scaled(y), tall));
            line += (line.empty() ? "M" : "L") + at;
            dots += "M" + at + "h0";
        }
        if (!name.empty()) {
            key += 18;
            line += fmt::format("M{} {}h22", x0 + wide + 12, key - 4);
            dots += fmt::format("M{} {}h0", x0 + wide + 23, key - 4);
            svg += text(x0 + wide + 40, key, "start", markup_escaped(name));
        }
        if (style != Series::Style::dots)
            svg += path(line, colour, 1.3, style == Series::Style::dashed);
        if (style == Series::Style::dots || style == Series::Style::line_and_dots)
            svg += R"(<g stroke-linecap="round">)" + path(dots, colour, 5) + "</g>";
    }
    return document(920, y0 + tall + 42, chart.title, svg);
}

}  // namespace tmgsyn::plot
