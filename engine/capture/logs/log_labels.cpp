#include "engine/capture/logs/log_tokens.h"

#include <map>

namespace edhoc::capture {
namespace {

std::vector<std::string> wordsOf(std::string_view label) {
    std::vector<std::string> words(1);
    for (const char character : label) {
        if (std::isalnum(static_cast<unsigned char>(character)) != 0)
            words.back() += static_cast<char>(std::tolower(static_cast<unsigned char>(character)));
        else if (!words.back().empty())
            words.emplace_back();
    }
    std::erase(words, "");
    return words;
}

std::map<std::string, Value> makeSpellings() {
    std::map<std::string, Value> spellings{{"msg1", Value::message_1},
                                           {"msg2", Value::message_2},
                                           {"msg3", Value::message_3},
                                           {"msg4", Value::message_4},
                                           {"oscoresecret", Value::OSCORE_Master_Secret},
                                           {"oscoresalt", Value::OSCORE_Master_Salt}};
    for (const Value value : allValues())
        for (const Revision revision : allOf<Revision>())
            spellings.emplace(join(wordsOf(nameOf(value, revision)), ""), value);
    return spellings;
}

} // namespace

bool mentions(std::string_view label, std::string_view word) {
    return contains(wordsOf(label), word);
}

std::optional<Value> valueNamedBy(std::string_view label) {
    static const std::map<std::string, Value> spellings = makeSpellings();
    const std::vector<std::string> words =
        wordsOf(label.substr(label.size() - std::min<std::size_t>(label.size(), 200)));
    // "Input to calculate TH_2" and "info for MAC_2" are not those values.
    if (contains(words, "input") || (contains(words, "info") && contains(words, "for")))
        return std::nullopt;
    // The name that ends last, since a function's name may precede it; and of those the longest.
    for (std::size_t end = words.size(); end > 0; --end)
        for (std::size_t start = end - std::min<std::size_t>(end, 4); start < end; ++start) {
            std::string joined;
            for (std::size_t i = start; i < end; ++i)
                joined += words[i];
            if (const auto found = spellings.find(joined); found != spellings.end())
                return found->second;
        }
    return std::nullopt;
}

} // namespace edhoc::capture
