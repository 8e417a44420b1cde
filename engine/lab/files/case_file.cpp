#include "engine/lab/files/case_file.h"

#include "engine/lab/play/household.h"
#include "engine/protocol/decoding.h"
#include "engine/protocol/definition/compiled.h"
#include "engine/protocol/definition/saved.h"

namespace edhoc {
namespace {

using enum MessageKind;
using definition::handshakeMessages;

std::optional<Bytes> hexAt(const std::optional<JsonNode>& parent, std::string_view key) {
    return parent ? parent->hexAt(key) : std::nullopt;
}

std::optional<Bytes> hexAt(const std::optional<JsonNode>& parent, Value value) {
    return hexAt(parent, infoOf(value).name);
}

void readKeys(const JsonNode& file, Scenario& scenario) {
    const bool isPsk = scenario.settings.method == Method::Psk;
    if (isPsk)
        scenario.settings.psk = hexAt(file.find("keys"), Value::PSK);
    if (isPsk && !scenario.settings.psk)
        scenario.notes.emplace_back("The file has no PSK, so it comes from the seed.");
    for (const Role role : allOf<Role>()) {
        const RoleValues& values = valuesOf(role);
        OwnInputs& own = scenario.settings.own(role);
        own.ephemeralKey = hexAt(file.find("keys"), values.ephemeralKey);
        own.privateKey = hexAt(file.find("keys"), values.privateKey);
        if (own.privateKey || isPsk)
            own.credential = hexAt(file, values.cred);
        if (!own.ephemeralKey)
            scenario.notes.push_back(cat("The file has no ", infoOf(values.ephemeralKey).name,
                                         ", so it comes from the seed."));
        if (isPsk && !own.credential)
            scenario.notes.push_back(cat("The file has no ", infoOf(values.cred).name,
                                         ", so Phone and Lock take their usual one."));
        if (!own.privateKey && !isPsk)
            scenario.notes.push_back(cat("The file has no ", infoOf(values.privateKey).name,
                                         ", so that key and its credential come from the seed."));
    }
}

/// Decrypts the file's messages with its keys, for the inputs that stand in them.
Knowledge readMessages(const Scenario& scenario) {
    const Settings& settings = scenario.settings;
    const Parameters parameters = settings.parameters();
    const auto keys = std::make_shared<KeyOperations>();
    Observer observer(Schedule::of(parameters), keys);
    for (std::size_t i = 0; i < scenario.recorded.size(); ++i)
        observer.see(handshakeMessages.at(i), scenario.recorded[i]);
    for (const Role role : allOf<Role>()) {
        const RoleValues& values = valuesOf(role);
        const OwnInputs& own = settings.own(role);
        if (own.ephemeralKey)
            observer.assume(values.ephemeralKey, {*own.ephemeralKey});
        if (own.privateKey)
            observer.assume(values.privateKey, {*own.privateKey});
        if (own.credential)
            observer.assume(values.cred, {*own.credential});
    }
    if (settings.psk)
        observer.assume(Value::PSK, {*settings.psk});
    observer.infer({}, {});
    return observer.knowledge();
}

void readSuites(const std::optional<JsonNode>& inputs, Scenario& scenario) {
    Settings& settings = scenario.settings;
    if (!scenario.recorded.empty()) {
        const DecodedMessage1 offer =
            decodeMessage1(scenario.recorded.front(), settings.parameters().profile);
        settings.preferredSuites = offer.preferred;
        if (offer.parameters && settings.revision == Revision::Draft00)
            settings.corr = offer.parameters->corr;
    }
    if (const auto corr = inputs ? inputs->find("corr") : std::nullopt)
        settings.corr = corr->as<Correlation>();
    if (const auto node = inputs ? inputs->find("SUITES_I") : std::nullopt) {
        std::vector<SuiteId> suites;
        for (const JsonNode& suite : node->isArray() ? node->items() : std::vector{*node})
            suites.push_back(suiteIn(suite));
        // draft-00 has the selected suite in front of the list.
        const bool selectedFirst = settings.revision == Revision::Draft00 && suites.size() > 2 &&
                                   std::ranges::count(suites, suites.front()) == 2;
        const auto first = suites.begin() + (selectedFirst ? 1 : 0);
        const auto selected = std::find(first, suites.end(), settings.suite);
        if (selected == suites.end())
            node->fail(cat("the file's suite, ", settings.suite, ", is not among them"));
        settings.preferredSuites.assign(first, selected);
    }
    settings.remembersSuite = !settings.preferredSuites.empty();
}

void readInputs(const std::optional<JsonNode>& inputs, Scenario& scenario) {
    Settings& settings = scenario.settings;
    const Knowledge seen = readMessages(scenario);
    const auto input = [&](Value value) {
        std::optional<Bytes> given = hexAt(inputs, value);
        if (!given)
            given = hexAt(inputs, settings.protocol().nameOf(value));
        return !given && seen.has(value) ? seen.at(value) : given;
    };
    for (const Role role : allOf<Role>()) {
        OwnInputs& own = settings.own(role);
        own.connectionId = input(valuesOf(role).connectionId);
        const bool isPsk = settings.method == Method::Psk;
        if (isPsk ? role == Role::Initiator : own.credential.has_value())
            own.idCred = input(valuesOf(role).idCred);
        if (own.idCred && !isPsk)
            settings.credential = kindOf(*own.idCred).value_or(settings.credential);
    }
    for (const MessageKind kind : handshakeMessages)
        if (const auto ead = input(valuesOf(kind).ead); ead && !ead->empty())
            settings.ead[kind] = *ead;
    settings.message4 = settings.message4 || settings.ead.contains(Message4);
    settings.knownEad = !settings.ead.empty();
}

} // namespace

Scenario readCaseFile(const JsonNode& file) {
    return readCaseFile(file, nullptr);
}

Scenario readCaseFile(const JsonNode& file, const std::shared_ptr<const Definition>& protocol) {
    Scenario scenario;
    Settings& settings = scenario.settings;
    if (const auto revision = file.find("revision"); protocol || revision)
        settings.use(protocol ? protocol : definition::definitionIn(*revision));
    settings.method = file.at("method").as<Method>();
    if (protocol && protocol->hasPsk() && settings.method != Method::Psk)
        file.at("method").fail(protocol->title() + " has method 4 only");
    settings.suite = suiteIn(file.at("suite"));
    if (const auto messages = file.find("messages")) {
        for (const JsonNode& message : messages->items())
            scenario.recorded.push_back(message.hex());
        if (scenario.recorded.size() > handshakeMessages.size())
            messages->fail("a handshake has at most four");
    }
    settings.message4 = scenario.recorded.size() == handshakeMessages.size();
    readKeys(file, scenario);
    if (const auto reason = whyImpossible(settings))
        throw InputError(*reason);
    readSuites(file.find("inputs"), scenario);
    readInputs(file.find("inputs"), scenario);
    return scenario;
}

} // namespace edhoc
