#include "engine/lab/files/scenario_file.h"

#include "engine/base/files.h"
#include "engine/protocol/definition/saved.h"

#include <nlohmann/json.hpp>

namespace edhoc {
namespace {

using Json = nlohmann::ordered_json;

Json targetJson(const Target& target) {
    const auto* session = std::get_if<SessionId>(&target);
    return session != nullptr ? Json(*session + 1) : Json(nameOf(std::get<Device>(target)));
}

void put(Json& object, const char* key, const std::optional<Bytes>& bytes) {
    if (bytes)
        object[key] = toHex(*bytes);
}

void put(Json& object, const char* key, const std::optional<std::size_t>& index) {
    if (index)
        object[key] = *index + 1;
}

struct MoveJson {
    Json operator()(const Start& move) const {
        Json object{{"start", nameOf(move.device)}, {"intended", nameOf(move.intended)}};
        put(object, "retry", move.retry);
        return object;
    }
    Json operator()(const Deliver& move) const {
        Json object{{"deliver", move.message + 1}, {"to", targetJson(move.to)}};
        put(object, "edited", move.edited);
        return object;
    }
    Json operator()(const Drop& move) const { return {{"drop", move.message + 1}}; }
    Json operator()(const Forge& move) const {
        Json object{{"forge_as", nameOf(move.as)}, {"to", targetJson(move.to)}};
        put(object, "ephemeral_of", move.ephemeralOf);
        put(object, "public_key_of", move.publicKeyOf);
        for (const auto& [value, bytes] : move.chosen)
            object["set"][std::string(infoOf(value).name)] = toHex(bytes);
        if (move.reuses)
            object["reuse"] = true;
        return object;
    }
    Json operator()(const ForgeError& move) const {
        Json object{{"forge_error_to", move.to + 1}};
        if (move.offering)
            object["offering"] = *move.offering;
        return object;
    }
    Json operator()(const Reveal& move) const {
        Json object{{"reveal", targetJson(move.whose)}};
        if (move.what != Secret::PrivateKeys)
            object["key"] = nameOf(move.what);
        if (move.what == Secret::Psk)
            object["called"] = nameOf(move.called);
        return object;
    }
};

Json ownJson(const OwnInputs& own) {
    Json object;
    put(object, "ephemeral_key", own.ephemeralKey);
    put(object, "private_key", own.privateKey);
    put(object, "connection_id", own.connectionId);
    put(object, "kid", own.kid);
    put(object, "credential", own.credential);
    put(object, "id_cred", own.idCred);
    return object;
}

/// The lowest that has all of it, so that as many versions as possible can open it.
std::uint64_t formatFor(const Scenario& scenario) {
    const auto isExtended = [](const Move& move) {
        const auto* forge = std::get_if<Forge>(&move);
        const auto* reveal = std::get_if<Reveal>(&move);
        return (forge != nullptr && *forge != Forge{forge->to, forge->as, forge->ephemeralOf}) ||
               (reveal != nullptr && reveal->what != Secret::PrivateKeys);
    };
    const Settings& settings = scenario.settings;
    const auto isPostQuantum = [](SuiteId suite) { return suite < 0; };
    return settings.definition || settings.method == Method::Psk || settings.resume ||
                   std::ranges::any_of(settings.suitesOf(Role::Initiator), isPostQuantum) ||
                   settings.reveals.contains(RevealedKey::SessionKey) ||
                   (scenario.moves && std::ranges::any_of(*scenario.moves, isExtended))
               ? extendedScenarioFormat
               : scenarioFormat;
}

Json settingsJson(const Scenario& scenario) {
    const Settings& settings = scenario.settings;
    Json file{{"format", formatFor(scenario)},
              {"revision", nameOf(settings.revision)},
              {"method", static_cast<int>(settings.method)},
              {"suite", settings.suite},
              {"credential", nameOf(settings.credential)},
              {"message_4", settings.message4},
              {"seed", settings.seed},
              {"attack", nameOf(settings.attack)}};
    const Settings usual;
    if (settings.corr != usual.corr)
        file["corr"] = static_cast<int>(settings.corr);
    if (!settings.preferredSuites.empty())
        file["preferred_suites"] = settings.preferredSuites;
    if (settings.remembersSuite)
        file["remembers_suite"] = true;
    for (const auto& [kind, ead] : settings.ead)
        file["ead"][nameOf(kind)] = toHex(ead);
    put(file, "psk", settings.psk);
    if (settings.resume)
        file["resume"] = true;
    if (settings.knownEad)
        file["known_ead"] = true;
    if (settings.blunder)
        file["mistake"] = cat(settings.blunder->mistake->id, "@", nameOf(settings.blunder->role));
    if (settings.stranger)
        file["stranger"] = nameOf(*settings.stranger);
    for (const Role role : allOf<Role>())
        if (settings.own(role) != OwnInputs())
            file[role == Role::Initiator ? "initiator" : "responder"] = ownJson(settings.own(role));
    for (const auto& [key, timing] : settings.reveals)
        file["reveal"][nameOf(key)] = nameOf(timing);
    for (const Remedy remedy : settings.remedies)
        file["with"].push_back(nameOf(remedy));
    for (const Weakening weakening : settings.weakenings)
        file["without"].push_back(nameOf(weakening));
    if (settings.definition)
        file["protocol"] = definition::jsonOf(*settings.definition);
    return file;
}

} // namespace

std::string writeScenario(const Scenario& scenario) {
    const Json settings = settingsJson(scenario);
    std::vector<std::string> lines;
    for (auto entry = settings.begin(); entry != settings.end(); ++entry)
        lines.push_back(cat("  \"", entry.key(),
                            "\": ", entry->dump(-1, ' ', false, Json::error_handler_t::replace)));
    if (scenario.moves) {
        std::vector<std::string> moves;
        for (const Move& move : *scenario.moves)
            moves.push_back("\n    " + std::visit(MoveJson(), move).dump());
        lines.push_back(cat("  \"moves\": [", join(moves, ","), "\n  ]"));
    }
    return cat("{\n", join(lines, ",\n"), "\n}\n");
}

void saveScenario(const std::filesystem::path& path, const Scenario& scenario) {
    bool hasKeys = scenario.settings.psk.has_value();
    for (const Role role : allOf<Role>()) {
        const OwnInputs& own = scenario.settings.own(role);
        hasKeys = hasKeys || own.privateKey || own.ephemeralKey;
    }
    writeFile(path, writeScenario(scenario), hasKeys ? FileAccess::OwnerOnly : FileAccess::Default);
}

} // namespace edhoc
