#pragma once

// A definition's files, merged: each name with its line in each method.

#include "engine/protocol/conventions.h"
#include "engine/protocol/definition/syntax.h"
#include "engine/protocol/schedule.h"

#include <deque>
#include <map>
#include <mutex>

namespace edhoc::definition {

inline constexpr std::size_t firstOwnValue = static_cast<std::size_t>(Value::PSK) + 1;
inline constexpr std::size_t maxOwnValues = 128;
inline constexpr std::size_t maxFiles = 8;

struct Compiled;

/// By the number of the method; null where there is none.
using Lines = std::array<const Line*, methodCount>;

struct Content {
    /// Its own first, then those that it extends.
    std::deque<SourceFile> sources;
    std::deque<Syntax> syntax;
    std::vector<DefinitionFile> ownFiles;

    std::string name, title, baseName;
    Conventions conventions;
    bool hasPsk = false;
    std::vector<SuiteId> suites;
    /// A suite in which it is known to work.
    SuiteId workingSuite = 2;
    Value sessionKey = Value::PRK_out;

    /// A renamed value keeps its former names.
    std::map<std::string, Value, std::less<>> names;
    /// By the value's number. The text of a definition's own lies in `strings`.
    std::vector<ValueInfo> infos;
    std::deque<std::string> strings;
    std::map<Value, Lines> lines;
    std::map<std::string, Lines, std::less<>> functions;
    /// Its own values that no line uses.
    std::vector<Value> loose;
    std::vector<Value> order;
    std::vector<std::string> notes;

    /// Guards the two caches.
    mutable std::recursive_mutex mutex;
    /// By parameters without a definition, which would keep this one alive for ever.
    mutable std::map<Parameters, std::shared_ptr<const Compiled>> compiled;
    mutable std::map<Parameters, std::weak_ptr<const Schedule>> schedules;
    /// A bundled definition lives for ever anyway, so it keeps its schedules.
    mutable std::vector<std::shared_ptr<const Schedule>> kept;

    [[nodiscard]] std::vector<Method> methods() const;
    [[nodiscard]] std::string nameOf(Value value) const;
    /// Null when the value has no line in the method.
    [[nodiscard]] const Line* lineOf(Value value, Method method) const;
    /// Gives a name of the definition's own its number.
    Value addValue(const std::string& ownName, const Place& place);
    /// Refuses at the last of the places that the user wrote, or else at the user's first line.
    [[noreturn]] void blame(const std::vector<Place>& places, const std::string& cause) const;
};

constexpr bool isOwn(Value value) {
    return value > Value::PSK;
}

/// What a party brings to a session, and no formula gives.
std::vector<Value> inputsOf(Role role, Method method);
/// Whether either party brings it.
bool isGiven(Value value, Method method);
/// In any method.
bool isInput(Value value);

/// What the receiver gets by looking up the sender's ID_CRED_x.
std::vector<Value> valuesLookedUp(Role sender, Method method);

/// The text of a bundled definition; empty when there is none.
std::optional<SourceFile> bundledFile(std::string_view name);

/// Reads the file and those that it extends, and checks all names. Throws DefinitionError.
std::unique_ptr<Content> merge(SourceFile file, const Definition::Opener& open);
void checkNames(Content& content);

/// Compiles it in every method, and describes its own values. Throws DefinitionError.
void checkMeaning(Content& content);
/// Gives the values that EDHOC-PSK adds or changes their sections and explanations.
void describePskValues(Content& content);

} // namespace edhoc::definition
