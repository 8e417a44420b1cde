#include "engine/prover/proverif.h"

#include "engine/base/files.h"
#include "engine/base/input_error.h"
#include "engine/base/text.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <thread>

namespace edhoc::prover {
namespace {

constexpr std::size_t keptOfEachEnd = 120;
constexpr std::chrono::milliseconds pollInterval{20};

[[noreturn]] void failTo(std::string_view what) {
    throw InputError(cat("cannot ", what, ": ", std::generic_category().message(errno)));
}

class ScratchFolder {
public:
    ScratchFolder() {
        std::error_code ignored;
        std::string name = std::filesystem::temp_directory_path(ignored) / "edhoc-proof-XXXXXX";
        if (mkdtemp(name.data()) == nullptr)
            failTo("make a temporary folder for the model");
        path_ = std::filesystem::absolute(name);
    }
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder() {
        std::error_code ignored;
        std::filesystem::remove_all(path_, ignored);
    }

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path path_;
};

/// A program in a process group of its own, since `proverif` may be a script that starts it.
class Child {
public:
    Child(std::string program, std::string argument) {
        std::array<int, 2> ends{};
        if (pipe2(ends.data(), O_CLOEXEC) != 0)
            failTo("start ProVerif");
        const std::array<char*, 3> arguments{program.data(), argument.data(), nullptr};
        id_ = fork();
        if (id_ == 0) {
            setpgid(0, 0);
            prctl(PR_SET_PDEATHSIG, SIGKILL);
            dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
            dup2(ends[1], STDOUT_FILENO);
            dup2(ends[1], STDERR_FILENO);
            execv(arguments[0], arguments.data());
            _exit(EXIT_FAILURE);
        }
        close(ends[1]);
        output_ = ends[0];
        if (id_ < 0) {
            close(output_);
            failTo("start ProVerif");
        }
        setpgid(id_, id_);
    }
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;
    ~Child() {
        kill(-id_, SIGKILL);
        while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
        }
        close(output_);
    }

    /// Waits a moment for output. Returns whether there was any.
    bool passOutputTo(OutputReader& reader) const {
        pollfd waiting{output_, POLLIN, 0};
        if (poll(&waiting, 1, static_cast<int>(pollInterval.count())) <= 0)
            return false;
        std::array<char, 16384> buffer{};
        const ssize_t size = ::read(output_, buffer.data(), buffer.size());
        if (size > 0)
            reader.read({buffer.data(), static_cast<std::size_t>(size)});
        else
            std::this_thread::sleep_for(pollInterval / 10);
        return size > 0;
    }

    /// Whether it ended well, once it has ended. Its id stays taken until the destructor.
    [[nodiscard]] std::optional<bool> ending() const {
        siginfo_t info{};
        if (waitid(P_PID, static_cast<id_t>(id_), &info, WEXITED | WNOHANG | WNOWAIT) != 0)
            return false;
        if (info.si_pid == 0)
            return std::nullopt;
        return info.si_code == CLD_EXITED && info.si_status == 0;
    }

private:
    pid_t id_ = -1;
    int output_ = -1;
};

} // namespace

void OutputReader::read(std::string_view piece) {
    for (const char letter : piece) {
        if (letter == '\n')
            endLine();
        else
            line_ += letter;
        if (line_.size() > 4 * keptOfEachEnd)
            line_.erase(keptOfEachEnd, line_.size() - 2 * keptOfEachEnd);
    }
}

void OutputReader::endLine() {
    const std::string line(trimmed(line_));
    line_.clear();
    if (!line.empty() && !lastWords_.starts_with("Error"))
        lastWords_ = line.substr(0, keptOfEachEnd);
    // These follow an injective query, and speak of the weaker one without injectivity.
    if (line.starts_with("RESULT (even ") || line.starts_with("RESULT (but ")) {
        if (line.ends_with(" is false.)"))
            kind_ = Answer::Kind::False;
    } else if (line.starts_with("RESULT ")) {
        ++results_;
        kind_ = line.ends_with(" is true.")    ? Answer::Kind::True
                : line.ends_with(" is false.") ? Answer::Kind::False
                                               : Answer::Kind::Open;
    }
}

Answer OutputReader::answer(bool endedWell) {
    endLine();
    if (!endedWell || results_ != 1)
        return {.reason = cat(endedWell ? "ProVerif gave no clear result" : "ProVerif failed",
                              lastWords_.empty() ? "." : ": " + printable(lastWords_))};
    return {kind_,
            kind_ == Answer::Kind::Open ? "ProVerif found neither a proof nor an attack." : ""};
}

Answer runProVerif(const std::filesystem::path& program, const std::string& model,
                   std::chrono::seconds timeLimit, const std::stop_token& stop) {
    const ScratchFolder folder;
    const std::filesystem::path file = folder.path() / "model.pv";
    writeFile(file, model);
    const auto deadline = std::chrono::steady_clock::now() + timeLimit;
    const Child child(program, file);
    OutputReader reader;
    while (!stop.stop_requested() && std::chrono::steady_clock::now() < deadline) {
        // Asked first, so that all that it printed before its end is read.
        const std::optional<bool> ending = child.ending();
        if (!child.passOutputTo(reader) && ending)
            return reader.answer(*ending);
    }
    return {.reason =
                stop.stop_requested()
                    ? "ProVerif was stopped."
                    : cat("ProVerif did not finish within ",
                          counted(static_cast<std::size_t>(timeLimit.count()), "second"), ".")};
}

} // namespace edhoc::prover
