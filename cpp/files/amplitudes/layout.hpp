// Finds the header of a table of amplitudes, and so whether a row is a stimulus or a sweep.
#pragma once

#include "files/amplitudes/amplitude_file.hpp"
#include "files/amplitudes/titles.hpp"
#include "files/text/table.hpp"

namespace tmgsyn::amplitudes {

struct Layout {
    Table table;
    std::vector<Title> titles;  // one for each column

    // Throws BadInput if there are two.
    [[nodiscard]] std::optional<std::size_t> column(Kind kind) const;
};

// It has stimulus columns, or else a time and an amplitude. `text` must outlive it.
Layout layout_of(std::string_view text, const AmplitudeOptions& options);

// What the title of a stimulus says, in its own unit.
double time_in(const Title& title, char decimal);

}  // namespace tmgsyn::amplitudes
