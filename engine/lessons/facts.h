#pragma once

#include "engine/lessons/lesson.h"

namespace edhoc::lessons {

/// A stage that has been run.
struct Scene {
    Scene(const Stage& stage, const std::shared_ptr<KeyOperations>& keys);

    /// Throws InputError for a name that this run's protocol and method do not have.
    [[nodiscard]] Value valueNamed(std::string_view name) const;
    [[nodiscard]] MessageId messageNamed(std::string_view name) const;

    Trace trace;
    std::optional<analysis::SessionReport> session;
    /// As in the stage.
    std::optional<bool> found;
};

struct Fact {
    std::string text;
    /// All that it could have been, where those are few.
    std::vector<std::string> range = {};
};

/// Answers a query such as `knows adversary ID_CRED_I`, up to the step. Throws InputError.
Fact factOf(std::string_view query, const Scene& scene, std::optional<Step> step);

std::vector<std::string> wordsIn(std::string_view text);

} // namespace edhoc::lessons
