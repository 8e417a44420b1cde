#include "engine/base/json_node.h"

#include "engine/base/typography.h"

#include <nlohmann/json.hpp>

#include <charconv>
#include <set>

namespace edhoc {
namespace {

using Json = nlohmann::json;
constexpr int maxJsonDepth = 32;

/// Blanks out what stands before the opening brace and after a closing fence, keeping the lines,
/// so that the parser's positions are those of the file.
std::string withoutFrame(std::string_view file) {
    std::string text(file);
    std::size_t start = 0;
    for (std::size_t line = 0; line < text.size();) {
        const std::size_t end = std::min(text.find_first_of("\r\n", line), text.size());
        const std::string_view content = trimmed(file.substr(line, end - line));
        if (content.starts_with('"') || content.starts_with('['))
            break;
        if (content.starts_with('{')) {
            start = line;
            break;
        }
        line = end + 1;
    }
    for (std::size_t at = 0; at < start; ++at)
        if (text[at] != '\n')
            text[at] = ' ';
    return text.substr(0, text.find("\n```", start));
}

Json parseStrictly(const std::string& text) {
    std::vector<std::set<std::string>> keys;
    const auto watch = [&keys](int depth, Json::parse_event_t event, const Json& value) {
        if (depth > maxJsonDepth)
            throw InputError(cat("nested deeper than ", maxJsonDepth, " levels"));
        if (event == Json::parse_event_t::object_start)
            keys.emplace_back();
        else if (event == Json::parse_event_t::object_end)
            keys.pop_back();
        else if (event == Json::parse_event_t::key && !keys.back().insert(value).second)
            throw InputError(
                cat("the key '", printable(value.get<std::string>()), "' is repeated"));
        return true;
    };
    try {
        return Json::parse(text, watch, true, true);
    } catch (const Json::exception& error) {
        std::string_view cause = error.what();
        cause.remove_prefix(cause.find("] ") + 2);
        // The excerpt that follows could be part of a key.
        throw InputError("not JSON: " + printable(cause.substr(0, cause.find("; last read"))));
    }
}

} // namespace

JsonNode::JsonNode(std::shared_ptr<const Json> value, std::string place)
    : value_(std::move(value)), place_(std::move(place)) {}

JsonNode JsonNode::parse(std::string_view text) {
    if (trimmed(text).empty())
        throw InputError("the file is empty");
    try {
        return {std::make_shared<const Json>(parseStrictly(withoutFrame(text))), ""};
    } catch (const InputError&) {
        // Mail and word processors change quotes and spaces.
        return {std::make_shared<const Json>(parseStrictly(withoutFrame(asTyped(text)))), ""};
    }
}

std::optional<JsonNode> JsonNode::find(std::string_view key) const {
    if (!value_->is_object())
        fail(cat("expected an object, found ", value_->type_name()));
    for (auto entry = value_->begin(); entry != value_->end(); ++entry)
        if (equalIgnoringCase(trimmed(entry.key()), key) && !entry->is_null())
            return JsonNode({value_, &*entry}, cat(place_, place_.empty() ? "" : ".", key));
    return std::nullopt;
}

JsonNode JsonNode::at(std::string_view key) const {
    if (auto node = find(key))
        return *node;
    fail(cat("'", key, "' is missing"));
}

void JsonNode::allowOnly(const std::vector<std::string>& keys) const {
    if (!value_->is_object())
        fail(cat("expected an object, found ", value_->type_name()));
    for (auto entry = value_->begin(); entry != value_->end(); ++entry) {
        const auto matches = [&](const std::string& key) {
            return equalIgnoringCase(trimmed(entry.key()), key);
        };
        if (std::ranges::none_of(keys, matches))
            fail(cat("the key '", printable(entry.key().substr(0, 60)), "' is not one of ",
                     listOf(keys, "or")));
    }
}

bool JsonNode::isArray() const {
    return value_->is_array();
}

std::vector<JsonNode> JsonNode::items() const {
    if (!isArray())
        fail(cat("expected an array, found ", value_->type_name()));
    std::vector<JsonNode> nodes;
    for (const Json& item : *value_)
        nodes.push_back({{value_, &item}, cat(place_, "[", nodes.size(), "]")});
    return nodes;
}

std::string JsonNode::text() const {
    if (value_->is_number_integer())
        return value_->dump();
    if (!value_->is_string())
        fail(cat("expected a string or a whole number, found ", value_->type_name()));
    return value_->get<std::string>();
}

std::uint64_t JsonNode::number() const {
    const std::string digits = text();
    return within(place_, [&] { return parseNumber(digits); });
}

bool JsonNode::boolean() const {
    if (!value_->is_boolean())
        fail(cat("expected true or false, found ", value_->type_name()));
    return value_->get<bool>();
}

std::optional<Bytes> JsonNode::hexAt(std::string_view key) const {
    const std::optional<JsonNode> node = find(key);
    return node ? std::optional(node->hex()) : std::nullopt;
}

Bytes JsonNode::hex() const {
    if (!value_->is_string())
        fail(cat("expected hex in a string, found ", value_->type_name()));
    return within(place_, [this] { return fromHex(value_->get_ref<const std::string&>()); });
}

void JsonNode::fail(std::string_view cause) const {
    throw InputError(cat(place_, place_.empty() ? "" : ": ", cause));
}

std::uint64_t parseNumber(std::string_view text) {
    const std::string_view digits = trimmed(text);
    std::uint64_t number = 0;
    const auto result = std::from_chars(digits.begin(), digits.end(), number);
    if (result.ec != std::errc() || result.ptr != digits.end())
        throw InputError(
            cat("'", printable(text.substr(0, 60)), "' is not a whole number from 0 to 2^64-1"));
    return number;
}

} // namespace edhoc
