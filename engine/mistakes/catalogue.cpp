#include "engine/mistakes/catalogue.h"

namespace edhoc {

bool Mistake::canOccur(const Situation& situation) const {
    const Profile& profile = situation.parameters.profile;
    const bool isPsk = situation.parameters.method == Method::Psk;
    if (profile.revision != revision || methods == (isPsk ? Methods::Standard : Methods::Psk))
        return false;
    // A slip is written down as a change to the rules of one specification.
    return (speaks.empty()
                ? profile.definition == (isPsk ? Definition::psk() : nullptr)
                : definitionOf(profile).name() != speaks || !definitionOf(profile).isBundled()) &&
           (!condition || condition(situation));
}

const std::vector<Mistake>& allMistakes() {
    static const std::vector<Mistake> all = [] {
        std::vector<Mistake> mistakes;
        for (const auto part :
             {layoutMistakes, derivationMistakes, contextMistakes, proofMistakes, pskMistakes})
            std::ranges::move(part(), std::back_inserter(mistakes));
        return mistakes;
    }();
    return all;
}

Blunder parseBlunder(std::string_view text) {
    const std::size_t at = text.find('@');
    const std::optional<Role> role = at == std::string_view::npos
                                         ? std::nullopt
                                         : std::optional(parseName<Role>(text.substr(at + 1)));
    std::vector<std::string> ids;
    for (const Mistake& mistake : allMistakes()) {
        if (equalIgnoringCase(mistake.id, trimmed(text.substr(0, at))))
            return {&mistake,
                    role.value_or(mistake.methods == Mistake::Methods::Psk ? Role::Initiator
                                                                           : Role::Responder)};
        ids.emplace_back(mistake.id);
    }
    throw InputError(
        cat("'", printable(text.substr(0, 60)), "' is not one of ", listOf(ids, "or")));
}

std::shared_ptr<const Schedule> scheduleWith(const std::vector<Blunder>& blunders,
                                             Parameters parameters,
                                             const std::vector<SuiteId>& preferred) {
    if (blunders.empty())
        return Schedule::of(parameters);
    std::vector<Blunder> possible;
    Kdf kdf = edhocKdf;
    for (const Blunder& blunder : blunders) {
        Situation situation{parameters, blunder.role, preferred, blunder.form};
        if (!blunder.mistake->canOccur(situation))
            continue;
        possible.push_back(blunder);
        if (blunder.mistake->misread)
            blunder.mistake->misread(situation);
        parameters = situation.parameters;
        kdf = blunder.mistake->kdf != nullptr ? blunder.mistake->kdf : kdf;
    }
    RuleTable table(parameters, kdf,
                    kdf == edhocKdf ? Schedule::of(parameters)->rules()
                                    : rfc9528Rules(parameters, kdf));
    for (const Blunder& blunder : possible)
        if (blunder.mistake->alter)
            blunder.mistake->alter(table, {parameters, blunder.role, preferred, blunder.form});
    return std::make_shared<const Schedule>(parameters, table.take());
}

} // namespace edhoc
