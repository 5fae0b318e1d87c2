#pragma once

#include <sys/types.h>

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "system/cleanup.hpp"

namespace tmgsyn {

// The words as the null-terminated array that exec takes. It points into them.
std::vector<char*> c_strings(std::vector<std::string>& words);

// A child in a POSIX session of its own. All in it end with this object, or on a signal.
// Its descriptor 3 is a two-way channel for lines of text. Failures are EngineFailure, with the
// end of what the child printed.
class Process {
public:
    struct Options {
        std::string label;  // for messages: "NEURON"
        std::vector<std::string> arguments;
        std::filesystem::path folder;                    // empty: ours
        std::map<std::string, std::string> environment;  // added to ours
    };

    explicit Process(const Options& options);

    void send(const std::string& line) const;
    std::string receive(double seconds);

    // Waits for the child to exit with code 0.
    void finish(double seconds);

    [[noreturn]] void fail(const std::string& what) const;

private:
    class Descriptor {
    public:
        Descriptor() = default;
        Descriptor(const Descriptor&) = delete;
        Descriptor& operator=(const Descriptor&) = delete;
        ~Descriptor() { reset(); }
        void reset(int value = -1);
        [[nodiscard]] int get() const { return value_; }

    private:
        int value_ = -1;
    };

    void connect(Descriptor& ours, Descriptor& childs, bool two_way) const;
    void spawn(const Options& options);
    bool read_some(int milliseconds);
    // Reads until `done`, or until the child ends: then it says how, or "" for exit code 0.
    std::optional<std::string> wait(double seconds, const std::function<bool()>& done);

    std::string label_;
    pid_t id_ = 0;
    Descriptor output_;
    Descriptor channel_;
    std::string printed_;
    std::string received_;
    std::optional<Cleanup> termination_;
};

}  // namespace tmgsyn
