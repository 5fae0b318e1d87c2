// The parts of an SVG figure, and a plain chart made of them.
#pragma once

#include <array>
#include <cmath>
#include <string>
#include <string_view>
#include <vector>

namespace tmgsyn::plot {

inline constexpr const char* alarm_colour = "#b42318";
inline constexpr std::array colours{"#0072b2", "#e69f00", "#009e73",
                                    "#cc79a7", "#56b4e9", "#d55e00"};

struct Range {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;

    void include(double value);
    // Never empty, nor too narrow for its ticks to differ.
    [[nodiscard]] Range widened(double share) const;
    [[nodiscard]] int pixel(double value, int length) const;
    // Multiples of 1, 2 or 5 times a power of ten: at most `most` + 1 of them.
    [[nodiscard]] std::vector<double> ticks(int most) const;
};

// `words` are markup already.
std::string text(int x, int y, const char* anchor, std::string_view words,
                 const char* colour = "#444");
std::string path(const std::string& data, const char* colour, double thickness,
                 bool dashed = false);

// An <svg> element that also stands as a file of its own.
std::string document(int width, int height, std::string_view title, std::string_view body);

struct Series {
    enum class Style { line, dashed, dots, line_and_dots };

    std::string label;                          // empty: not in the key
    std::vector<std::array<double, 2>> points;  // those that are not finite are left out
    Style style = Style::line;
    const char* colour = colours[0];
};

// Its texts are plain, and are escaped when it is drawn.
struct Chart {
    std::string title;
    std::string x_label;
    std::string y_label;
    std::vector<Series> series;
    bool logarithmic = false;  // both axes
};

std::string svg_chart(const Chart& chart);

}  // namespace tmgsyn::plot
