// Fills page/identities.html and page/identity.html. Everything put into them is escaped here.
#include <algorithm>

#include <fmt/format.h>

#include "report/formats.hpp"
#include "report/identify/identities.hpp"
#include "report/plot.hpp"
#include "report/wording.hpp"
#include "system/messages.hpp"

namespace tmgsyn {
namespace {

std::string response_chart(const probing::Waveform& shape) {
    const double span = shape.fall_time > 0 ? 2 * shape.peak_time + 8 * shape.fall_time : HUGE_VAL;
    const double peak = probing::largest(shape.current);
    plot::Series series{"", {{0, 0}}};
    for (std::size_t step = 0; step < shape.current.size(); step += 1 + step / 100) {
        const double t = static_cast<double>(step) * shape.dt;
        if (t <= span) series.points.push_back({t, shape.current[step] / peak});
    }
    return plot::svg_chart({fmt::format("The response to one spike, at {} mV", Experiment{}.v),
                            "time after the spike (ms)",
                            "current over its peak",
                            {series}});
}

std::string train_chart(const probing::Pool& pool) {
    using Style = plot::Series::Style;
    plot::Series theirs{"the file", {}, Style::dots, plot::colours[0]};
    plot::Series ours{"our equations", {}, Style::line, plot::colours[1]};
    for (std::size_t k = 0; k < pool.unseen_values.size(); ++k) {
        theirs.points.push_back({static_cast<double>(k + 1), pool.unseen_values[k]});
        ours.points.push_back({static_cast<double>(k + 1), pool.unseen_predicted[k]});
    }
    return plot::svg_chart({"A train that the search did not see",
                            "spike",
                            pool.source.place > 0 ? fmt::format("weight[{}]", pool.source.place)
                                                  : "relative amplitude",
                            {ours, theirs}});
}

}  // namespace

std::string identities_html(std::span<const Identity> identities, const std::string& neuron) {
    const std::string section = page_part("identity.html");
    std::string sections;
    for (const Identity& identity : identities) {
        if (!identity.mod.passed_over.empty()) continue;
        std::string rows;
        for (const Finding& finding : findings(identity)) {
            rows += fmt::format("<tr><th>{}</th><td>{}</td></tr>\n", finding.topic,
                                markup_escaped(finding.text));
        }
        std::string figures;
        if (identity.failure.empty()) {
            if (identity.waveform) figures += response_chart(*identity.waveform);
            if (identity.pool && !identity.pool->unseen_values.empty())
                figures += train_chart(*identity.pool);
        }
        sections += fmt::format(fmt::runtime(section),
                                fmt::arg("title", markup_escaped(identity_title(identity))),
                                fmt::arg("rows", rows), fmt::arg("figures", figures));
    }
    return fmt::format(
        fmt::runtime(page_part("identities.html")), fmt::arg("style", page_part("style.css")),
        fmt::arg("notes", html_items({"by experiment in " + neuron, passed_over_text(identities)})),
        fmt::arg("sections", sections));
}

}  // namespace tmgsyn
