// Reports as the text of a file. docs/formats.md describes them.
#pragma once

#include <string>

#include "harness/outcome.hpp"

namespace tmgsyn {

std::string json_report(const Report& report);
std::string junit_report(const Report& report);
std::string html_report(const Report& report);

// For any page: a file of page/, which is a template for fmt::format; and lines as <li> elements.
std::string page_part(const char* name);
std::string html_items(const std::vector<std::string>& lines);

std::string svg_figure(const Sketch& sketch, std::string_view title);

}  // namespace tmgsyn
