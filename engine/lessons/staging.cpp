#include "engine/lessons/staging.h"

#include "engine/base/json_node.h"
#include "engine/lab/files/scenario_file.h"
#include "engine/lab/prose/story.h"
#include "engine/lab/search/reflection.h"
#include "engine/lab/search/search.h"
#include "engine/lessons/facts.h"
#include "engine/protocol/definition/definition.h"

namespace edhoc::lessons {

Scenario scenarioFrom(std::string_view text) {
    if (!text.starts_with('{'))
        throw InputError("expected a scenario in JSON, on one line");
    const JsonNode node = JsonNode::parse(text);
    const std::string_view rest = trimmed(text.substr(1));
    std::vector<std::string> members;
    if (!node.find("format"))
        members.emplace_back("\"format\": 1");
    if (!node.find("seed"))
        members.emplace_back("\"seed\": 9528");
    return readScenario(
        cat("{", join(members, ", "), members.empty() || rest.starts_with('}') ? "" : ", ", rest));
}

Scenario withEdit(Scenario scenario, const std::vector<Line>& lines) {
    const Definition& base = scenario.settings.protocol();
    if (!base.isBundled())
        throw InputError(lines.front().place() +
                         ": an edit needs a bundled protocol to start from");
    std::string text = cat("extends ", base.name(), "\n");
    for (const Line& line : lines)
        text += cat(line.text, "\n");
    try {
        scenario.settings.use(Definition::parse(DefinitionFile{"edit.edhoc", text}));
    } catch (const DefinitionError& error) {
        // The edit's first line is `extends`. A fault that shows only in the base is the whole
        // edit's.
        const std::size_t index = error.place().line - 2;
        const bool isOwn = error.place().file == "edit.edhoc" && index < lines.size();
        throw InputError(isOwn ? cat(lines[index].place(), ": ", error.cause())
                               : cat(lines.front().place(), ": ", error.what()));
    }
    return scenario;
}

std::optional<Scenario> attackFor(std::string_view query, const Settings& settings) {
    const std::vector<std::string> words = wordsIn(query);
    if (words.empty() || words.size() > 2)
        throw InputError("expected PROPERTY, and perhaps reveals such as X@early,session-key");
    const auto property = parseName<Property>(words.front());
    if (!contains(search::searchedProperties(), property))
        throw InputError(cat("the search does not decide ", nameOf(property)));
    SearchRequest request{settings, {settings.method}, {.sessions = 2}};
    if (words.size() == 2) {
        request.bounds.mayReveal.emplace();
        if (!equalIgnoringCase(words.back(), "none"))
            addReveals(*request.bounds.mayReveal, words.back());
    }
    SearchProgress progress;
    for (const SearchResult& result : searchForAttacks(request, progress))
        if (result.property == property && result.violation)
            return withoutNeedlessReflection(*result.violation, property);
    return std::nullopt;
}

} // namespace edhoc::lessons
