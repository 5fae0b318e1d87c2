#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <utility>

#include "files/text/text_file.hpp"
#include "files/text/tokens.hpp"

namespace tmgsyn {
namespace {

class ToUtf8 {
public:
    explicit ToUtf8(const char* encoding) : state_(iconv_open("UTF-8", encoding)) {
        if (reinterpret_cast<std::intptr_t>(state_) == -1) {
            throw BadInput(fmt::format("this system cannot read {}; save it as UTF-8", encoding));
        }
    }
    ~ToUtf8() { iconv_close(state_); }
    ToUtf8(const ToUtf8&) = delete;
    ToUtf8& operator=(const ToUtf8&) = delete;

    // Converts up to the first invalid sequence, and returns the bytes from there on.
    std::string_view append(std::string_view bytes, std::string& text) {
        char* in = const_cast<char*>(bytes.data());
        std::size_t left = bytes.size();
        for (bool full = true; full;) {
            char* out = block_.data();
            std::size_t room = block_.size();
            full = iconv(state_, &in, &left, &out, &room) == SIZE_MAX && errno == E2BIG;
            text.append(block_.data(), out);
        }
        return {in, left};
    }

private:
    iconv_t state_;
    std::array<char, 4096> block_{};
};

// By the byte-order mark, or else by the zero bytes of the first two characters. Null if neither.
const char* wide_encoding(std::string_view bytes) {
    using namespace std::string_view_literals;
    if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32";
    if (bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff")) return "UTF-16";
    if (bytes.size() < 4) return nullptr;
    const auto ascii = [&](std::size_t k) { return bytes[k] >= '\t' && bytes[k] <= '~'; };
    if (ascii(0) && bytes[1] == 0 && ascii(2) && bytes[3] == 0) return "UTF-16LE";
    if (bytes[0] == 0 && ascii(1) && bytes[2] == 0 && ascii(3)) return "UTF-16BE";
    return nullptr;
}

std::string from_wide(std::string_view bytes, const char* encoding) {
    std::string text;
    const std::string_view rest = ToUtf8(encoding).append(bytes, text);
    if (!rest.empty()) {
        throw BadInput(fmt::format("byte {}: not valid {}; is the file cut short?",
                                   bytes.size() - rest.size(), encoding));
    }
    return text;
}

// Byte by byte, since a file that was edited on two systems can hold both encodings.
std::string from_narrow(std::string_view bytes) {
    ToUtf8 utf8("UTF-8");
    ToUtf8 legacy("WINDOWS-1252");
    std::string text;
    text.reserve(bytes.size() + 1024);
    while (!(bytes = utf8.append(bytes, text)).empty()) {
        if (!legacy.append(bytes.substr(0, 1), text).empty()) text += "\ufffd";
        bytes.remove_prefix(1);
    }
    return text;
}

void unify_line_ends(std::string& text) {
    std::size_t kept = text.find('\r');
    if (kept == std::string::npos) return;
    for (std::size_t k = kept; k < text.size(); ++k) {
        if (text[k] != '\r') {
            text[kept++] = text[k];
        } else if (text[k + 1] != '\n') {
            text[kept++] = '\n';
        }
    }
    text.resize(kept);
}

// What a file is, and a command that prints it as text. Empty if it is of no such kind.
std::pair<std::string_view, std::string> conversion_of(std::string_view start) {
    const auto has = [&](std::string_view text) {
        return start.find(text) != std::string_view::npos;
    };
    const auto arrays = [](std::string_view module, std::string_view load, std::string_view turn,
                           std::string_view title = "k") {
        return fmt::format(
            "python3 -c 'import sys, csv, itertools, numpy{}; "
            "csv.writer(sys.stdout).writerows(itertools.zip_longest(*([{}, *x] for k, a in "
            "{}(sys.argv[1]).items() if k[0].isalnum() for x in "
            "numpy.atleast_2d(numpy.squeeze(a){}))))'",
            module, title, load, turn);
    };
    const auto pandas = [](std::string_view call) {
        return fmt::format("python3 -c 'import sys, pandas; pandas.{}'", call);
    };
    const bool zip = start.starts_with("PK\x03\x04");
    if (zip && has(".npy")) {  // text would hide that the times were integers
        return {"a NumPy .npz archive",
                arrays("", "numpy.load", ".T",
                       R"-(k + " (samples)" * ("time" in k and a.dtype.kind in "iu"))-")};
    }
    if ((zip && (has("xl/") || has(".xml"))) || start.starts_with("\xd0\xcf\x11\xe0")) {
        return {"a workbook (.xlsx, .xls or .ods), of which this takes the first sheet",
                pandas("read_excel(sys.argv[1], header=None).to_csv(sys.stdout, header=False, "
                       "index=False)")};
    }
    if (zip) return {"a zip archive", "unzip -p"};
    if (start.starts_with("\x1f\x8b")) return {"compressed with gzip", "gzip -dc"};
    if (start.starts_with("PAR1\x15")) {
        return {"a Parquet file", pandas("read_parquet(sys.argv[1]).to_csv(sys.stdout)")};
    }
    constexpr std::string_view mat = "a MAT-file, not the text of save -ascii";
    if (start.starts_with("MATLAB 5.0 MAT"))
        return {mat, arrays(", scipy.io", "scipy.io.loadmat", ".T")};
    if (start.starts_with("MATLAB 7.3 MAT")) return {mat, arrays(", h5py", "h5py.File", "")};
    return {};
}

}  // namespace

void refuse_binary(std::string_view start, const std::string& name) {
    if (const auto [kind, command] = conversion_of(start); !kind.empty()) {
        throw BadInput(fmt::format("this is {}; convert it with: {} {} > {}", kind, command,
                                   shell_word(name), shell_word(name + ".txt")));
    }
    if (start.starts_with("\x80\x02") || start.starts_with("\x80\x04") ||
        start.starts_with("\x80\x05")) {
        throw BadInput("this is a Python pickle; save it as JSON, text or .npy");
    }
    const std::size_t zero = start.find('\0');
    if (zero != std::string_view::npos && wide_encoding(start) == nullptr) {
        throw BadInput(fmt::format("this is not text, or it is damaged: byte {} is zero", zero));
    }
}

std::string decoded(std::string bytes) {
    if (const char* encoding = wide_encoding(bytes)) bytes = from_wide(bytes, encoding);
    refuse_binary(bytes);
    unsigned bits = 0;
    for (const char byte : bytes) bits |= static_cast<unsigned char>(byte);
    if (bits >= 0x80) bytes = from_narrow(bytes);
    if (bytes.starts_with("\ufeff")) bytes.erase(0, 3);
    unify_line_ends(bytes);
    if (bytes.find_first_not_of(" \t\n") == std::string::npos) throw BadInput("the file is empty");
    return bytes;
}

}  // namespace tmgsyn
