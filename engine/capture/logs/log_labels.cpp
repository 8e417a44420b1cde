#include "engine/capture/logs/log_labels.h"

#include "engine/capture/logs/log_numbers.h"
#include "engine/protocol/definition/definition.h"

#include <map>
#include <set>
#include <unordered_set>

namespace edhoc::capture {
namespace {

/// Only the end of a label is read, which keeps the time linear.
constexpr std::size_t maxLabel = 200;
constexpr std::size_t maxWordsInName = 6;

struct Word {
    std::string text;
    /// Which identifier of the label it is a part of.
    std::size_t identifier = 0;
    /// It follows a letter or digit directly, as the 1 of msg1.
    bool glued = false;
};
using Words = std::vector<Word>;

/// In lower case, and split at underscores, capitals and digits.
Words wordsOf(std::string_view label) {
    Words words;
    std::size_t identifier = 0;
    char last = ' ';
    for (const char next : label) {
        if (isLetter(next) || isDigit(next)) {
            const bool glued = isLetter(last) || isDigit(last);
            identifier += isWordCharacter(last) ? 0U : 1U;
            if (!glued || isDigit(last) != isDigit(next) || (last >= 'a' && next < 'a'))
                words.push_back({.text = "", .identifier = identifier, .glued = glued});
            words.back().text += static_cast<char>(std::tolower(next));
        }
        last = next;
    }
    return words;
}

using Vocabulary = std::set<std::string_view>;

Vocabulary vocabularyOf(std::string_view list) {
    Vocabulary words;
    for (std::size_t at = 0; at < list.size(); at += wordAt(list, at).size() + 1)
        words.insert(wordAt(list, at));
    return words;
}

/// Words of direction, of types and of log levels.
bool isFiller(const Word& word) {
    static const Vocabulary fillers = vocabularyOf(
        "edhoc oscore psk the is was a an of as in to from with my our own got get send sends sent "
        "sending tx "
        "rx recv receive received receiving incoming outgoing read wrote initiator responder "
        "client server i r s peer raw value cbor sequence seq data item hex dump hexdump byte "
        "bytes "
        "octets buf buffer content contents payload array bytearray vec slice list uint int u t "
        "char "
        "unsigned const static final private public let mut var val new string str fromhex len "
        "length size total tv test vector expected encoded type base info debug dbg inf trace log");
    return isDigit(word.text[0]) || fillers.contains(word.text);
}

/// Words that turn a name into that of something else, as in "MAC_2 info".
bool isInternal(const Word& word) {
    static const Vocabulary internal = vocabularyOf(
        "hash hashed digest sha input info context aad nonce iv prk th tag mac signature struct "
        "structure plaintext ciphertext keystream ead cred ptr pointer addr address coordinate");
    return internal.contains(word.text);
}

std::string joinedWordsOf(std::string_view name) {
    std::string joined;
    for (const Word& word : wordsOf(name))
        joined += word.text;
    return joined;
}

/// The values that only EDHOC-PSK has, or that it has under another name.
std::vector<Value> valuesNamedByPsk() {
    std::vector<Value> values = Definition::psk()->values();
    std::erase_if(values,
                  [](Value value) { return labelOf(value, true) == labelOf(value, false); });
    return values;
}

struct Meaning {
    Value value;
    bool ofPsk = false;
};

const std::map<std::string, Meaning>& spellings() {
    static const std::map<std::string, Meaning> all = [] {
        using enum Value;
        std::map<std::string, Value> map{{"psk", PSK},
                                         {"oscoresecret", OSCORE_Master_Secret},
                                         {"mastersecret", OSCORE_Master_Secret},
                                         {"secrethex", OSCORE_Master_Secret},
                                         {"oscoresalt", OSCORE_Master_Salt},
                                         {"mastersalt", OSCORE_Master_Salt},
                                         {"salthex", OSCORE_Master_Salt},
                                         {"aad3", A_3},
                                         {"aad4", A_4},
                                         {"signormac2", Signature_or_MAC_2},
                                         {"signormac3", Signature_or_MAC_3},
                                         {"sigormac2", Signature_or_MAC_2},
                                         {"sigormac3", Signature_or_MAC_3}};
        for (const Value value : allValues())
            for (const Revision revision : allOf<Revision>()) {
                std::string joined = joinedWordsOf(nameOf(value, revision));
                map.emplace(joined, value);
                if (const std::size_t at = joined.find("message"); at != std::string::npos)
                    map.emplace(joined.replace(at, 7, "msg"), value);
            }
        std::map<std::string, Meaning> meanings;
        for (const auto& [spelling, value] : map)
            meanings.emplace(spelling, Meaning{value});
        for (const Value value : valuesNamedByPsk())
            meanings.emplace(joinedWordsOf(labelOf(value, true)), Meaning{value, true});
        return meanings;
    }();
    return all;
}

struct Match {
    Value value;
    bool ofPsk;
    std::size_t begin, end;
};

/// Most words end no name, which one look-up shows.
bool mayEndName(const std::string& text) {
    static const std::unordered_set<std::string> endings = [] {
        std::unordered_set<std::string> all;
        for (const auto& [spelling, value] : spellings())
            for (std::size_t at = 0; at < spelling.size(); ++at)
                all.insert(spelling.substr(at));
        return all;
    }();
    return endings.contains(text);
}

/// The name that ends last, since a function's name may precede it; and of those the longest.
std::optional<Match> lastNameIn(std::span<const Word> words) {
    std::optional<Match> longest;
    for (std::size_t end = words.size(); end > 0 && !longest; --end) {
        std::string joined;
        for (std::size_t begin = end; begin-- > end - std::min(end, maxWordsInName);) {
            if (!mayEndName(joined.insert(0, words[begin].text)))
                break;
            // Not the x of 0x1f or X25519, and no name out of "a 3" or "g x".
            const bool isScrap = joined.size() <= 3 &&
                                 (words[begin].glued || (end < words.size() && words[end].glued) ||
                                  (words[begin].text.size() == 1 &&
                                   words[begin].identifier != words[end - 1].identifier));
            if (const auto found = isScrap ? spellings().end() : spellings().find(joined);
                found != spellings().end())
                longest = Match{found->second.value, found->second.ofPsk, begin, end};
        }
    }
    // After another name, as in CRED_R_PSK, the last word only says more about that.
    if (longest && (longest->ofPsk || longest->value == Value::PSK))
        if (const auto earlier = lastNameIn(words.first(longest->end - 1));
            earlier && earlier->begin < longest->begin &&
            (earlier->end + 1 == longest->end ||
             words[earlier->end - 1].identifier == words[longest->end - 1].identifier))
            return earlier;
    return longest;
}

bool hasAnyOf(std::span<const Word> words, std::initializer_list<std::string_view> wanted) {
    return std::ranges::any_of(words,
                               [&](const Word& word) { return contains(wanted, word.text); });
}

/// One part of a label, between colons or in brackets.
Label readPhrase(std::string_view phrase) {
    Words words = wordsOf(phrase);
    // "G_Y from message_2" is G_Y.
    const auto link = std::ranges::find_if(words, [](const Word& word) {
        return contains(std::array{"of", "from", "in", "for"}, word.text);
    });
    if (link != words.end() && lastNameIn({words.begin(), link}))
        words.erase(link, words.end());
    const std::optional<Match> match = lastNameIn(words);
    // As a level of logging, "info" is in capitals or does not come first.
    const auto marksInternal = [&](const Word& word) {
        return isInternal(word) && (word.text != "info" || trimmed(phrase).starts_with("info"));
    };
    if (!match)
        return {.internal =
                    std::ranges::any_of(words, marksInternal) || hasAnyOf(words, {"key", "pk"})};
    const auto before = std::span<const Word>(words).first(match->begin);
    const auto after = std::span<const Word>(words).subspan(match->end);
    const auto near = before.last(std::min<std::size_t>(before.size(), 2));
    if (match->value == Value::message_1 && !hasAnyOf(words, {"input"}) &&
        hasAnyOf(words, {"hash", "hashed", "digest"}))
        return {.name = Value::H_message_1};
    const std::size_t identifier = words[match->end - 1].identifier;
    const bool isMessage = messageNamed(match->value).has_value();
    const bool derived = hasAnyOf(before, {"input"}) || std::ranges::any_of(after, isInternal) ||
                         std::ranges::any_of(near, [&](const Word& word) {
                             return word.text == "info"
                                        ? word.identifier == identifier || hasAnyOf(near, {"for"})
                                        : isMessage && isInternal(word);
                         });
    // "MAC 2/3" may be either.
    const bool twoInOne =
        !after.empty() && isDigit(words[match->end - 1].text[0]) &&
        phrase.find(cat(words[match->end - 1].text, "/", after[0].text)) != std::string_view::npos;
    const bool isCount =
        !after.empty() && after[0].identifier == identifier && announcesLength(after[0].text);
    const bool isCoordinate = (match->value == Value::X || match->value == Value::Y) &&
                              hasAnyOf(near, {"pub", "pk", "g", "public", "point"});
    // What a session exports for resumption is the next session's.
    const bool isExported = (match->value == Value::PSK || match->ofPsk) && !before.empty() &&
                            (before.back().text == "resumption" ||
                             (before.back().text == "r" && before.back().identifier == identifier));
    // Nothing in the bytes could bear out "psk_context".
    const bool isAboutPsk =
        match->value == Value::PSK && !std::ranges::all_of(after, [](const Word& word) {
            return isFiller(word) || word.text == "key" || word.text == "secret";
        });
    if (isAboutPsk || derived || twoInOne || isCount || isCoordinate || isExported)
        return {.internal = true};
    const bool plain =
        std::ranges::all_of(after, isFiller) && std::ranges::all_of(before, [&](const Word& word) {
            return isFiller(word) || word.identifier != words[match->begin].identifier;
        });
    // "Key for message_3" is no message, but "payload of message_3" is.
    const bool isOfIt = near.size() == 2 && hasAnyOf(near.last(1), {"of", "for", "in", "from"}) &&
                        !isFiller(near[0]);
    return {.name = match->value, .plain = plain && !isOfIt, .ofPsk = match->ofPsk};
}

/// Rust, Swift and Kotlin put the type, which may have any name in it, between `:` and `=`.
std::string withoutType(std::string_view label) {
    const std::size_t equals = label.rfind('=');
    for (const std::string_view keyword : {"const ", "let ", "static ", "val ", "var "})
        if (const std::size_t start = label.rfind(keyword, equals); start != std::string_view::npos)
            if (const std::size_t colon = label.find(':', start);
                colon < equals && equals != std::string_view::npos)
                return std::string(label.substr(start, colon - start));
    return std::string(label);
}

/// Takes what stands in round or square brackets out of the label.
std::string takeAsides(std::string& label) {
    std::string asides;
    std::size_t open = std::string::npos;
    for (std::size_t at = 0; at < label.size(); ++at)
        // In H(message_1), the brackets are part of the name.
        if (label[at] == '[' || (label[at] == '(' && (at == 0 || label[at - 1] != 'H')))
            open = at;
        else if ((label[at] == ')' || label[at] == ']') && open != std::string::npos) {
            asides += label.substr(open, at - open) + ' ';
            std::fill_n(&label[open], at + 1 - open, ' ');
            open = std::string::npos;
        }
    return asides;
}

} // namespace

Label readLabel(std::string_view label) {
    std::string text = withoutType(label.substr(label.size() - std::min(label.size(), maxLabel)));
    const std::string asides = takeAsides(text);
    // The last phrase that says anything decides, so a function's name before it names no value.
    bool passedOver = false;
    for (std::string_view rest = text; !rest.empty();) {
        const std::size_t cut = rest.find_last_of(":,;");
        const std::string_view phrase = rest.substr(cut + 1);
        Label found = readPhrase(phrase);
        if (found.name && passedOver && !found.plain)
            return {};
        if (found.name || (found.internal && !passedOver)) {
            found.plain = found.plain && !passedOver;
            return found;
        }
        passedOver = passedOver || !saysNothing(phrase);
        rest = rest.substr(0, cut == std::string_view::npos ? 0 : cut);
    }
    const Label aside = readPhrase(asides);
    // "(PSK)" is mostly the method.
    return aside.name == Value::PSK ? Label() : Label{.name = aside.name, .ofPsk = aside.ofPsk};
}

std::string labelOf(Value value, bool ofPsk) {
    return ofPsk ? Definition::psk()->nameOf(value) : std::string(infoOf(value).name);
}

Label labelCalled(std::string_view name) {
    for (const Value value : allValues())
        if (infoOf(value).name == name)
            return {.name = value, .plain = true};
    if (const std::optional<Value> value = Definition::psk()->find(name))
        return {.name = value, .plain = true, .ofPsk = value != Value::PSK};
    return {};
}

bool saysNothing(std::string_view label) {
    return label.size() <= maxLabel && std::ranges::all_of(wordsOf(label), isFiller);
}

bool spellOneName(std::string_view first, std::string_view second) {
    const std::optional<Match> match =
        first.size() < maxLabel ? lastNameIn(wordsOf(cat(first, " ", second))) : std::nullopt;
    return match && match->end == wordsOf(first).size() + 1;
}

bool announcesLength(std::string_view word) {
    return std::ranges::any_of(std::array{"len", "length", "size"}, [word](std::string_view end) {
        return word.size() >= end.size() &&
               equalIgnoringCase(word.substr(word.size() - end.size()), end);
    });
}

bool isUnitOfLength(std::string_view word) {
    return std::ranges::any_of(std::array{"byte", "bytes", "octet", "octets"},
                               [word](const char* unit) { return equalIgnoringCase(word, unit); });
}

std::optional<std::size_t> statedLength(std::string_view text) {
    const Words words = wordsOf(text.substr(text.size() - std::min(text.size(), maxLabel)));
    for (std::size_t i = words.size(); i-- > 0;) {
        const bool standsAlone = i == 0 || words[i - 1].identifier != words[i].identifier;
        const bool isName =
            i > 0 && words[i].text.size() == 1 && spellOneName(words[i - 1].text, words[i].text);
        if (standsAlone && !isName &&
            ((i > 0 && announcesLength(words[i - 1].text)) ||
             (i + 1 < words.size() && isUnitOfLength(words[i + 1].text) &&
              (i + 2 == words.size() || words[i + 2].text != "string"))))
            if (const auto length = valueOf(words[i].text, 10);
                length && (i + 1 == words.size() || words[i + 1].text != "x"))
                return length;
    }
    return std::nullopt;
}

std::optional<std::size_t> declaredLength(std::string_view text) {
    text = text.substr(0, text.find_last_not_of(" \t\n=") + 1);
    const std::size_t open = text.find_last_of("[(");
    if (open == 0 || open == std::string_view::npos || !isWordCharacter(text[open - 1]) ||
        (text.back() != ']' && !text.substr(0, open).ends_with("Array")))
        return std::nullopt;
    return valueOf(text.substr(open + 1, text.size() - open - 2), 10);
}

std::optional<MessageKind> messageNamed(std::optional<Value> name) {
    using enum MessageKind;
    for (const MessageKind kind : {Message1, Message2, Message3, Message4})
        if (name == valuesOf(kind).message)
            return kind;
    return std::nullopt;
}

bool mentions(std::string_view label, std::string_view word) {
    // A word may have digits or capitals inside it, at which wordsOf() would split.
    for (std::size_t at = 0; at < label.size();) {
        std::string_view next = wordAt(label, at);
        next = next.substr(0, next.find('_'));
        if (!next.empty() && equalIgnoringCase(next, word))
            return true;
        at += next.size() + 1;
    }
    return false;
}

std::optional<Value> valueNamedBy(std::string_view label) {
    return readLabel(label).name;
}

} // namespace edhoc::capture
