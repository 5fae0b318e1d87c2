#include "io/spike_file.hpp"

#include <map>
#include <sstream>

#include <fmt/core.h>

#include "io/messages.hpp"
#include "io/text_file.hpp"
#include "model/require.hpp"

namespace tmgsyn {

std::vector<std::vector<double>> read_spikes(const std::filesystem::path& path) {
    std::map<long, std::vector<double>> by_id;
    std::size_t count = 0;
    located(path.string(), [&] {
        std::istringstream text(read_file(path));
        int number = 0;
        for (std::string line; std::getline(text, line);) {
            ++number;
            std::istringstream row(line);
            if ((row >> std::ws).eof()) continue;
            double t = 0;
            long id = 0;
            if (!(row >> t) || (!row.eof() && !(row >> id)) || !row.eof()) {
                throw BadInput(fmt::format("line {}: expected a time and an optional id", number));
            }
            by_id[id].push_back(require::non_negative(fmt::format("line {}: time", number), t));
            ++count;
        }
        if (by_id.empty()) throw BadInput("it holds no spikes");
    });
    notice(fmt::format("{}: {}, {}", path.string(), counted(by_id.size(), "stream"),
                       counted(count, "spike")));
    std::vector<std::vector<double>> trains;
    for (auto& [id, times] : by_id) trains.push_back(std::move(times));
    return trains;
}

}  // namespace tmgsyn
