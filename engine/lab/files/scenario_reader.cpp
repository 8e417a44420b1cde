#include "engine/lab/files/scenario_file.h"

#include "engine/base/files.h"
#include "engine/lab/files/case_file.h"
#include "engine/lab/play/lab.h"
#include "engine/protocol/definition/saved.h"

namespace edhoc {
namespace {

/// Sessions and messages are numbered from 1 in the file.
std::size_t indexOf(const JsonNode& node) {
    if (node.number() == 0)
        node.fail("numbers start at 1");
    return node.number() - 1;
}

std::optional<std::size_t> indexAt(const JsonNode& node, std::string_view key) {
    const auto found = node.find(key);
    return found ? std::optional(indexOf(*found)) : std::nullopt;
}

Target targetOf(const JsonNode& node) {
    const std::string text = node.text();
    if (!text.empty() && text.find_first_not_of("0123456789 ") == std::string::npos)
        return indexOf(node);
    return node.as<Device>();
}

Forge readForge(const JsonNode& node) {
    node.allowOnly({"forge_as", "to", "ephemeral_of", "public_key_of", "set", "reuse"});
    Forge move{targetOf(node.at("to")), node.at("forge_as").as<Device>(),
               indexAt(node, "ephemeral_of"), indexAt(node, "public_key_of")};
    if (const auto chosen = node.find("set")) {
        chosen->allowOnly({"C_I", "C_R", "SUITES_I"});
        for (const Value value : {Value::C_I, Value::C_R, Value::SUITES_I})
            if (const auto bytes = chosen->hexAt(infoOf(value).name))
                move.chosen[value] = *bytes;
    }
    move.reuses = node.find("reuse") && node.at("reuse").boolean();
    return move;
}

Move readMove(const JsonNode& node) {
    if (const auto device = node.find("start")) {
        node.allowOnly({"start", "intended", "retry"});
        return Start{device->as<Device>(), node.at("intended").as<Device>(),
                     indexAt(node, "retry")};
    }
    if (const auto message = node.find("deliver")) {
        node.allowOnly({"deliver", "to", "edited"});
        return Deliver{indexOf(*message), targetOf(node.at("to")), node.hexAt("edited")};
    }
    if (const auto message = node.find("drop")) {
        node.allowOnly({"drop"});
        return Drop{indexOf(*message)};
    }
    if (node.find("forge_as"))
        return readForge(node);
    if (const auto session = node.find("forge_error_to")) {
        node.allowOnly({"forge_error_to", "offering"});
        const auto suite = node.find("offering");
        return ForgeError{indexOf(*session), suite ? std::optional(suiteIn(*suite)) : std::nullopt};
    }
    if (const auto whose = node.find("reveal")) {
        node.allowOnly({"reveal", "key", "called"});
        Reveal move{targetOf(*whose),
                    node.find("key") ? node.at("key").as<Secret>() : Secret::PrivateKeys};
        if (move.what == Secret::Psk)
            move.called = node.at("called").as<Device>();
        return move;
    }
    node.fail(
        "a move has one of the keys start, deliver, drop, forge_as, forge_error_to or reveal");
}

OwnInputs readOwnInputs(const JsonNode& node) {
    node.allowOnly(
        {"ephemeral_key", "private_key", "connection_id", "kid", "credential", "id_cred"});
    return {node.hexAt("ephemeral_key"), node.hexAt("private_key"), node.hexAt("connection_id"),
            node.hexAt("kid"),           node.hexAt("credential"),  node.hexAt("id_cred")};
}

template <HasNames Enum>
void read(const JsonNode& file, std::string_view key, Enum& setting) {
    if (const auto node = file.find(key))
        setting = node->as<Enum>();
}

template <HasNames Enum>
void read(const JsonNode& file, std::string_view key, std::set<Enum>& setting) {
    if (const auto node = file.find(key))
        for (const JsonNode& item : node->items())
            setting.insert(item.as<Enum>());
}

void read(const JsonNode& file, std::string_view key, bool& setting) {
    if (const auto node = file.find(key))
        setting = node->boolean();
}

Settings readSettings(const JsonNode& file) {
    Settings settings;
    for (const char* key : {"revision", "protocol"})
        if (const auto node = file.find(key))
            settings.use(definition::definitionIn(*node));
    read(file, "method", settings.method);
    read(file, "credential", settings.credential);
    read(file, "message_4", settings.message4);
    read(file, "corr", settings.corr);
    read(file, "remembers_suite", settings.remembersSuite);
    read(file, "known_ead", settings.knownEad);
    read(file, "resume", settings.resume);
    read(file, "attack", settings.attack);
    read(file, "with", settings.remedies);
    read(file, "without", settings.weakenings);
    settings.psk = file.hexAt("psk");
    settings.seed = file.at("seed").number();
    if (const auto suite = file.find("suite"))
        settings.suite = suiteIn(*suite);
    if (const auto suites = file.find("preferred_suites"))
        for (const JsonNode& suite : suites->items())
            settings.preferredSuites.push_back(suiteIn(suite));
    if (const auto mistake = file.find("mistake"))
        settings.blunder =
            within("mistake", [text = mistake->text()] { return parseBlunder(text); });
    if (const auto role = file.find("stranger"))
        settings.stranger = role->as<Role>();
    for (const Role role : allOf<Role>())
        if (const auto own = file.find(role == Role::Initiator ? "initiator" : "responder"))
            settings.own(role) = readOwnInputs(*own);
    if (const auto ead = file.find("ead")) {
        ead->allowOnly({"message_1", "message_2", "message_3", "message_4"});
        for (const MessageKind kind : allOf<MessageKind>())
            if (const auto bytes = ead->hexAt(nameOf(kind)))
                settings.ead[kind] = *bytes;
    }
    if (const auto reveals = file.find("reveal")) {
        reveals->allowOnly(allNames<RevealedKey>());
        for (const auto& [key, name] : everyNameOf<RevealedKey>())
            if (const auto timing = reveals->find(name))
                settings.reveals[key] = timing->as<Timing>();
    }
    return settings;
}

Scenario scenarioIn(std::string_view text, const std::shared_ptr<const Definition>& protocol) {
    const JsonNode file = JsonNode::parse(text);
    const std::optional<JsonNode> format = file.find("format");
    if (!format && !file.find("keys") && !file.find("messages"))
        file.fail(
            "neither a saved scenario, which has 'format', nor a case file, which has 'keys'");
    if (!format)
        return readCaseFile(file, protocol);
    if (format->number() > extendedScenarioFormat)
        format->fail(cat(format->number(),
                         " comes from a newer EDHOC Explorer; this one reads up to ",
                         extendedScenarioFormat));
    if (format->number() == 0)
        format->fail("numbers start at 1");
    if (file.find("properties") || file.find("results"))
        file.fail("this is the output of a command, not a saved scenario");
    file.allowOnly({"format",          "revision",   "method",    "suite", "preferred_suites",
                    "remembers_suite", "credential", "message_4", "corr",  "ead",
                    "known_ead",       "stranger",   "mistake",   "seed",  "initiator",
                    "responder",       "reveal",     "attack",    "with",  "without",
                    "moves",           "protocol",   "psk",       "resume"});
    Scenario scenario{readSettings(file)};
    if (const auto moves = file.find("moves")) {
        scenario.moves.emplace();
        for (const JsonNode& move : moves->items())
            scenario.moves->push_back(readMove(move));
    }
    if (protocol)
        scenario.settings.use(protocol);
    return scenario;
}

} // namespace

Scenario readScenario(std::string_view text) {
    return scenarioIn(text, nullptr);
}

bool isScenarioFile(const std::filesystem::path& path) {
    // A pipe can be read only once.
    if (std::error_code absent; !std::filesystem::is_regular_file(path, absent))
        return path != "-" && (absent || path.extension() == ".json");
    try {
        const JsonNode file = JsonNode::parse(readTextFile(path));
        const std::optional<JsonNode> keys = file.find("keys");
        const auto has = [&](RevealedKey key) { return keys->find(nameOf(key)).has_value(); };
        using enum RevealedKey;
        return file.find("format") ||
               (keys && (!file.find("messages") ||
                         (has(X) && has(Y) && (has(Psk) || (has(SK_I) && has(SK_R))))));
    } catch (const InputError&) {
        return path.extension() == ".json";
    }
}

bool isSavedScenario(const std::filesystem::path& path) {
    try {
        std::error_code absent;
        return std::filesystem::is_regular_file(path, absent) &&
               JsonNode::parse(readTextFile(path)).find("format").has_value();
    } catch (const InputError&) {
        return false;
    }
}

Scenario loadScenario(const std::filesystem::path& path) {
    return loadScenario(path, nullptr);
}

Scenario loadScenario(const std::filesystem::path& path,
                      const std::shared_ptr<const Definition>& protocol) {
    return within(printable(path.string()), [&] {
        Scenario scenario = scenarioIn(readTextFile(path), protocol);
        playScenario(scenario, std::make_shared<KeyMemo>());
        return scenario;
    });
}

} // namespace edhoc
