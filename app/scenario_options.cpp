#include "app/scenario_options.h"

#include "engine/base/json_node.h"
#include "engine/lab/files/scenario_file.h"

namespace edhoc::app {
namespace {

template <HasNames Enum>
void choose(const std::string& option, const std::optional<std::string>& text, Enum& setting) {
    if (text)
        setting = choice<Enum>(option, *text);
}

} // namespace

std::vector<FileUse> withKeyFiles(std::vector<FileUse> others,
                                  const std::vector<std::string>& keyFiles) {
    others.reserve(others.size() + keyFiles.size());
    for (const std::string& file : keyFiles)
        others.push_back({"--keys", file});
    return others;
}

std::optional<Allowance> allowanceOf(const std::vector<std::string>& lists, bool earlyEphemerals) {
    if (lists.empty())
        return std::nullopt;
    if (earlyEphemerals)
        throw InputError("--may-reveal names all the reveals: give X@early,Y@early there, not "
                         "--early-ephemerals");
    Allowance allowance;
    for (const std::string& list : lists)
        if (!equalIgnoringCase(trimmed(list), "none"))
            within("--may-reveal", [&] { addReveals(allowance, list); });
    return allowance;
}

SuiteId suiteOf(const std::string& option, const std::string& text) {
    return within(option, [&] { return suiteById(parseSuite(text)).id; });
}

void assign(Settings& settings, std::string_view assignment) {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string_view::npos)
        throw InputError("expected NAME=HEX");
    const std::string_view name = trimmed(assignment.substr(0, equals));
    const Bytes bytes =
        within(printable(name), [&] { return fromHex(assignment.substr(equals + 1)); });
    const auto is = [&](Value value) {
        return equalIgnoringCase(name, nameOf(value, Revision::Rfc9528)) ||
               equalIgnoringCase(name, nameOf(value, Revision::Draft00)) ||
               equalIgnoringCase(name, settings.protocol().nameOf(value));
    };
    if (is(Value::PSK)) {
        settings.psk = bytes;
        return;
    }
    for (const Role role : allOf<Role>()) {
        const RoleValues& values = valuesOf(role);
        OwnInputs& own = settings.own(role);
        const bool isKid = equalIgnoringCase(name, role == Role::Initiator ? "KID_I" : "KID_R");
        std::optional<Bytes>* slot = is(values.ephemeralKey)   ? &own.ephemeralKey
                                     : is(values.privateKey)   ? &own.privateKey
                                     : is(values.connectionId) ? &own.connectionId
                                     : is(values.cred)         ? &own.credential
                                     : is(values.idCred)       ? &own.idCred
                                     : isKid                   ? &own.kid
                                                               : nullptr;
        if (slot != nullptr) {
            *slot = bytes;
            return;
        }
    }
    for (const MessageKind kind : allOf<MessageKind>())
        if (kind != MessageKind::Error && is(valuesOf(kind).ead)) {
            settings.ead[kind] = bytes;
            return;
        }
    throw InputError(
        cat("'", printable(name), "' is not one of X, Y, SK_x, CRED_x, ID_CRED_x, KID_x, ",
            "C_x or EAD_1 to EAD_4, with x as I or R; nor method 4's PSK or ID_CRED_PSK"));
}

Scenario ScenarioOptions::resolve() const {
    const std::shared_ptr<const Definition>& chosen = protocol.definition();
    Scenario scenario = file ? loadScenario(*file, chosen) : Scenario();
    Settings& settings = scenario.settings;
    if (chosen && !file)
        settings.use(chosen);
    std::ranges::copy(settings.protocol().notes(), std::back_inserter(scenario.notes));
    choose("--method", method, settings.method);
    if (chosen && chosen->hasPsk() && settings.method != Method::Psk)
        throw InputError(cat("--method: ", chosen->title(), " has method 4 only"));
    choose("--credential", credential, settings.credential);
    choose("--attack", attack, settings.attack);
    choose("--corr", corr, settings.corr);
    if (attack)
        scenario.moves.reset();
    if (credential)
        for (const Role role : allOf<Role>())
            settings.own(role).credential = settings.own(role).idCred = std::nullopt;
    if (corr && settings.revision != Revision::Draft00)
        throw InputError("--corr: only draft-00 and draft-05 have it");
    if (stranger)
        settings.stranger = choice<Role>("--stranger", *stranger);

    if (mistake)
        settings.blunder = within("--mistake", [&] { return parseBlunder(*mistake); });
    if (suite)
        settings.suite = suiteOf("--suite", *suite);
    else if (!file && settings.attack == Attack::Downgrade)
        settings.suite = 3;
    else if (!file)
        settings.suite = settings.protocol().usualSuite();
    if (!method && !file && !contains(settings.methods(), settings.method))
        settings.method = settings.methods().front();
    for (const std::string& text : preferred)
        settings.preferredSuites.push_back(suiteOf("--prefer", text));
    if (seed)
        settings.seed = within("--seed", [&] { return parseNumber(*seed); });
    else if (!file)
        settings.seed = freshSeed();
    settings.message4 = settings.message4 || message4;
    settings.resume = settings.resume || resume;
    settings.knownEad = settings.knownEad || knownEad;

    for (const std::string& text : reveals)
        within("--reveal", [&] { addReveals(settings.reveals, text); });
    for (const std::string& text : remedies)
        settings.remedies.insert(choice<Remedy>("--with", text));
    for (const std::string& text : weakenings)
        settings.weakenings.insert(choice<Weakening>("--without", text));
    for (const std::string& text : assignments)
        within("--set", [&] { assign(settings, text); });
    if (const auto reason = whyImpossible(settings))
        throw InputError(*reason);
    return scenario;
}

std::pair<Settings, std::vector<Method>>
ScenarioOptions::resolveModel(std::string_view command) const {
    if (attack || !reveals.empty() || !preferred.empty() || stranger || mistake || resume)
        throw InputError(cat(command,
                             " makes its own moves and reveals, and sends no errors: it takes no "
                             "--attack, --reveal, --prefer, --stranger, --mistake or --resume"));
    const Settings settings = resolve().settings;
    return {settings, method ? std::vector{settings.method} : settings.methods()};
}

} // namespace edhoc::app
