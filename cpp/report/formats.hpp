// Reports as the text of a file. docs/formats.md describes them.
#pragma once

#include <string>

#include "harness/outcome.hpp"

namespace tmgsyn {

std::string json_report(const Report& report);
std::string junit_report(const Report& report);
std::string html_report(const Report& report);

// An <svg> element that also stands as a file of its own.
std::string svg_figure(const Sketch& sketch, std::string_view title);

}  // namespace tmgsyn
