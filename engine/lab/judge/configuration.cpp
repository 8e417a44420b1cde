#include "engine/lab/judge/configuration.h"

#include "engine/lab/judge/sizes.h"
#include "engine/protocol/definition/definition.h"

#include <sstream>

namespace edhoc {
namespace {

template <HasNames Enum>
bool isNameOf(std::string_view word) {
    return std::ranges::any_of(allNames<Enum>(), [word](const std::string& name) {
        return equalIgnoringCase(name, word);
    });
}

void applyWord(Settings& settings, const std::string& word) {
    // A number is a suite's, since a method has a name as well.
    if (word.find_first_not_of("-0123456789") == std::string::npos ||
        equalIgnoringCase(word.substr(0, 2), "pq"))
        settings.suite = parseSuite(word);
    else if (isNameOf<Method>(word))
        settings.method = parseName<Method>(word);
    else if (isNameOf<CredentialKind>(word))
        settings.credential = parseName<CredentialKind>(word);
    else if (equalIgnoringCase(word, nameOf(MessageKind::Message4)))
        settings.message4 = true;
    else if (const auto protocol = Definition::bundled(word))
        settings.use(protocol);
    else
        throw InputError(cat("'", printable(word.substr(0, 60)),
                             "' is no method's name, suite, credential kind or bundled protocol, "
                             "nor message_4"));
}

} // namespace

Settings parseConfiguration(std::string_view words) {
    if (trimmed(words).empty())
        throw InputError("expected a configuration, such as sig-sig pq1");
    Settings settings;
    std::istringstream stream{std::string(words)};
    for (std::string word; stream >> word;)
        applyWord(settings, word);
    if (const auto reason = whyUnmeasurable(settings))
        throw InputError(*reason);
    return settings;
}

std::vector<Settings> parseConfigurations(std::string_view text) {
    std::vector<Settings> all;
    for (std::size_t start = 0; start <= text.size();) {
        if (all.size() == maxConfigurations)
            throw InputError(cat("more than the limit of ", maxConfigurations, " configurations"));
        const std::string_view one = text.substr(start, text.find('|', start) - start);
        all.push_back(parseConfiguration(one));
        start += one.size() + 1;
    }
    return all;
}

Settings configurationOf(const Settings& settings) {
    Settings plain;
    plain.revision = settings.revision;
    plain.definition = settings.definition;
    plain.method = settings.method;
    plain.suite = settings.suite;
    plain.credential = settings.credential;
    plain.message4 = settings.message4;
    return plain;
}

} // namespace edhoc
