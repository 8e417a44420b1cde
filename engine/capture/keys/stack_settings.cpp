// The files in which stacks keep keys and OSCORE contexts, as far as they are more than labelled
// bytes.

#include "engine/capture/keys/key_forms.h"

#include "engine/capture/logs/log_lines.h"
#include "engine/capture/logs/log_numbers.h"

namespace edhoc::capture {
namespace {

using Fields = std::vector<std::string_view>;

/// What stands in double quotes.
Fields quotedFieldsOf(std::string_view line) {
    Fields fields;
    for (std::size_t open = line.find('"'); open != std::string_view::npos;) {
        const std::size_t close = line.find('"', open + 1);
        if (close == std::string_view::npos)
            break;
        fields.push_back(line.substr(open + 1, close - open - 1));
        open = line.find('"', close + 1);
    }
    return fields;
}

Run settingOf(std::size_t line, Value name, std::vector<Bytes> readings) {
    return {.line = line,
            .label = {.name = name, .plain = true},
            .readings = std::move(readings),
            .complete = true};
}

/// A row of Wireshark's oscore_contexts: two IDs, the secret, the salt, an ID Context and the AEAD.
std::vector<Run> wiresharkContextIn(std::size_t line, const Fields& fields) {
    if (fields.size() != 6 || !fields[5].starts_with("AES") || !numberOf(fields[2], ""))
        return {};
    const auto bytesIn = [](std::string_view field) {
        const std::optional<Number> number = numberOf(field, "");
        return number ? readingsOf({&*number, 1}) : std::vector<Bytes>(1);
    };
    return {settingOf(line, Value::OSCORE_Master_Secret, bytesIn(fields[2])),
            settingOf(line, Value::OSCORE_Master_Salt, bytesIn(fields[3]))};
}

/// libcoap's `master_secret,ascii,"..."` and aiocoap's `"secret_ascii": "..."`.
std::vector<Run> asciiSettingsIn(const TextLine& line, const Fields& fields) {
    std::vector<Run> runs;
    for (const auto& [word, name] :
         {std::pair{"secret", Value::OSCORE_Master_Secret}, {"salt", Value::OSCORE_Master_Salt}}) {
        const auto key = std::ranges::find(fields, cat(word, "_ascii"));
        if (key != fields.end() && key + 1 != fields.end())
            runs.push_back(settingOf(line.number, name, {bytesOf(key[1])}));
        else if (!fields.empty() && trimmed(line.text).starts_with(cat("master_", word, ",ascii,")))
            runs.push_back(settingOf(line.number, name, {bytesOf(fields[0])}));
    }
    return runs;
}

/// "secret" and "salt" alone could be anything, but not side by side.
void nameSecretAndSalt(std::vector<Run>& runs) {
    const auto isCalled = [](const Run& run, std::initializer_list<std::string_view> names) {
        const std::string_view words = run.words;
        const auto last = std::find_if(words.rbegin(), words.rend(), isLetter);
        const std::string_view word(std::find_if_not(last, words.rend(), isLetter).base(),
                                    last.base());
        return !run.label.name && std::ranges::any_of(names, [word](std::string_view name) {
            return equalIgnoringCase(word, name);
        });
    };
    for (std::size_t i = 1; i < runs.size(); ++i)
        for (const auto& [secret, salt] : {std::pair{i - 1, i}, {i, i - 1}})
            if (isCalled(runs[secret], {"secret", "msec", "ms"}) &&
                isCalled(runs[salt], {"salt", "msalt"})) {
                runs[secret].label = {.name = Value::OSCORE_Master_Secret, .plain = true};
                runs[salt].label = {.name = Value::OSCORE_Master_Salt, .plain = true};
            }
}

} // namespace

void addKeyText(KeyRing& ring, std::string_view text, std::vector<Run> runs,
                const std::string& file) {
    const auto has = [text](std::string_view word) {
        return text.find(word) != std::string_view::npos;
    };
    // The x and y of a JWK are a public key, not X and Y.
    if (has("kty"))
        std::erase_if(runs, [](const Run& run) {
            return (run.label.name == Value::X && run.words.find("\"x\"") != std::string::npos) ||
                   (run.label.name == Value::Y && run.words.find("\"y\"") != std::string::npos);
        });
    nameSecretAndSalt(runs);
    std::vector<Run> settings;
    std::set<std::size_t> taken;
    const bool hasSettings = has("ascii") || has("AES") || has("private_key_file");
    for (const TextLine& line : hasSettings ? linesOf(text) : std::vector<TextLine>()) {
        const Fields fields = quotedFieldsOf(line.text);
        for (const std::vector<Run>& found :
             {wiresharkContextIn(line.number, fields), asciiSettingsIn(line, fields)})
            for (const Run& run : found) {
                settings.push_back(run);
                taken.insert(line.number);
            }
        if (const auto key = std::ranges::find(fields, "private_key_file");
            key != fields.end() && key + 1 != fields.end())
            ring.open({.file = file,
                       .line = line.number,
                       .problem = cat(file.empty() ? "the text" : file, " keeps its key in ",
                                      printable(key[1].substr(0, 200)), "; give that as keys too"),
                       .kind = ItemKind::PrivateKey});
    }
    std::erase_if(runs, [&](const Run& run) {
        return taken.contains(run.line) &&
               (!run.label.name || run.words.find("ascii") != std::string::npos);
    });
    std::ranges::move(settings, std::back_inserter(runs));
    addRuns(ring, runs, file);
}

} // namespace edhoc::capture
