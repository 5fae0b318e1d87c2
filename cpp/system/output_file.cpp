#include "system/output_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <random>
#include <system_error>
#include <utility>

#include <fmt/format.h>

#include <tmgsyn/error.hpp>

namespace tmgsyn {
namespace fs = std::filesystem;
namespace {

// Renaming over these would replace the device, or cut a shell's redirection off.
bool written_directly(const fs::path& path) {
    std::error_code ignored;
    return path == "/dev/stdout" || path == "/dev/stderr" || path.parent_path() == "/dev/fd" ||
           path.parent_path() == "/proc/self/fd" || fs::is_other(path, ignored);
}

// Where a write to this path lands. Unlike weakly_canonical, it follows a link to a file yet to be.
fs::path destination(fs::path path) {
    std::error_code unreadable;  // shows when the file is opened
    for (int links = 0; links < 40 && fs::is_symlink(path, unreadable); ++links) {
        path = path.parent_path() / fs::read_symlink(path);
    }
    return fs::weakly_canonical(fs::absolute(path));
}

bool is_standard_output(const fs::path& path) {
    return path == "-" || path == "/dev/stdout" || path == "/dev/fd/1" || path == "/proc/self/fd/1";
}

bool same_file(const fs::path& a, const fs::path& b) {
    std::error_code missing;
    const auto named = [](const fs::path& path) { return path == "-" ? "/dev/stdout" : path; };
    return fs::equivalent(named(a), named(b), missing) || destination(a) == destination(b);
}

}  // namespace

OutputFile::OutputFile(fs::path path) : path_(std::move(path)) {
    if (path_ == "-") {
        descriptor_ = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    } else if (written_directly(path_) || fs::is_directory(path_)) {  // a folder fails here
        descriptor_ = open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    } else {
        open_draft();
    }
    if (descriptor_ < 0) fail();
}

void OutputFile::open_draft() {
    target_ = destination(path_);
    const fs::file_status earlier = fs::status(target_);
    replaces_ = fs::exists(earlier);
    if (replaces_ && access(target_.c_str(), W_OK) != 0) fail();
    draft_ =
        target_.parent_path() / fmt::format(".tmgsyn-{}-{:x}", getpid(), std::random_device()());
    removal_.emplace([this] {
        descriptor_ = open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor_ < 0) fail();
        return [draft = draft_] { unlink(draft.c_str()); };
    });
    std::error_code ignored;  // some file systems keep no permissions
    if (replaces_) fs::permissions(draft_, earlier.permissions(), ignored);
}

OutputFile::~OutputFile() {
    if (descriptor_ >= 0) close(descriptor_);
}

void OutputFile::write(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) fail();
        if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
    }
}

void OutputFile::commit() {
    // A disk may report that it is full only now, and a crash must not leave an empty file behind.
    if (replaces_ && fsync(descriptor_) != 0 && errno != EINVAL) fail();
    if (close(std::exchange(descriptor_, -1)) != 0) fail();
    if (!draft_.empty() && std::rename(draft_.c_str(), target_.c_str()) != 0) fail();
}

void OutputFile::fail() const {
    const int cause = errno;
    throw std::system_error(cause, std::generic_category(),
                            "cannot write " + (path_ == "-" ? "standard output" : path_.string()));
}

void write_file(const fs::path& path, std::string_view bytes) {
    OutputFile file(path);
    file.write(bytes);
    file.commit();
}

void check_outputs(const std::vector<fs::path>& outputs, const std::vector<fs::path>& inputs) {
    std::vector<fs::path> earlier;
    for (const fs::path& output : outputs) {
        if (output.empty() || output == "/dev/null") continue;
        for (const fs::path& other : earlier) {
            if (output == other || (is_standard_output(output) && is_standard_output(other)) ||
                (!written_directly(output) && same_file(output, other))) {
                throw BadInput(fmt::format("{} is named for two outputs", output.string()));
            }
        }
        earlier.push_back(output);
        if (written_directly(output)) continue;
        for (const fs::path& input : inputs) {
            if (!input.empty() && !written_directly(input) && same_file(output, input)) {
                throw BadInput(fmt::format("the output {} would overwrite the input {}",
                                           output.string(), input.string()));
            }
        }
    }
}

}  // namespace tmgsyn
