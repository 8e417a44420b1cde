#pragma once

#include "engine/base/bytes.h"
#include "engine/base/names.h"

#include <nlohmann/json_fwd.hpp>

#include <memory>
#include <optional>

namespace edhoc {

/// A place in a JSON file that a person may have edited. Keys match in either letter case, and
/// every accessor throws an InputError that names the place, such as `keys.X`.
class JsonNode {
public:
    /// Skips comments, and a title or code fence around the document.
    static JsonNode parse(std::string_view text);

    [[nodiscard]] std::optional<JsonNode> find(std::string_view key) const;
    [[nodiscard]] JsonNode at(std::string_view key) const;
    void allowOnly(const std::vector<std::string>& keys) const;

    [[nodiscard]] bool isArray() const;
    [[nodiscard]] std::vector<JsonNode> items() const;
    /// A string, or the digits of an integer.
    [[nodiscard]] std::string text() const;
    [[nodiscard]] std::uint64_t number() const;
    [[nodiscard]] bool boolean() const;
    [[nodiscard]] Bytes hex() const;
    /// Empty when the key is absent.
    [[nodiscard]] std::optional<Bytes> hexAt(std::string_view key) const;

    template <HasNames Enum>
    [[nodiscard]] Enum as() const {
        const std::string name = text();
        return within(place_, [&] { return parseName<Enum>(name); });
    }

    [[nodiscard]] const std::string& place() const { return place_; }
    [[noreturn]] void fail(std::string_view cause) const;

private:
    JsonNode(std::shared_ptr<const nlohmann::json> value, std::string place);

    std::shared_ptr<const nlohmann::json> value_;
    std::string place_;
};

/// A decimal number without a sign. Throws InputError.
std::uint64_t parseNumber(std::string_view text);

} // namespace edhoc
