#pragma once

// Runs the program ProVerif on one model, and reads what it prints.

#include <chrono>
#include <filesystem>
#include <stop_token>
#include <string>

namespace edhoc::prover {

struct Answer {
    enum class Kind { True, False, Open };

    Kind kind = Kind::Open;
    /// Of Open: a sentence that is safe to print.
    std::string reason = {};
};

/// Takes the output for a model with one query, in pieces of any size, and keeps little of it.
class OutputReader {
public:
    void read(std::string_view piece);
    /// Once all is read. Nothing counts from a run that did not end well.
    [[nodiscard]] Answer answer(bool endedWell);

private:
    void endLine();

    /// Of a long line, only its two ends.
    std::string line_;
    std::string lastWords_;
    std::size_t results_ = 0;
    Answer::Kind kind_ = Answer::Kind::Open;
};

/// Kills the program, and any that it started, at the time limit or when stopped.
/// Throws InputError if it cannot be started.
Answer runProVerif(const std::filesystem::path& program, const std::string& model,
                   std::chrono::seconds timeLimit, const std::stop_token& stop);

} // namespace edhoc::prover
