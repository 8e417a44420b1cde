#include "engine/protocol/definition/saved.h"

#include "engine/protocol/definition/loading.h"

#include <nlohmann/json.hpp>

namespace edhoc::definition {

nlohmann::ordered_json jsonOf(const Definition& definition) {
    if (definition.isBundled())
        return definition.name();
    nlohmann::ordered_json files;
    for (const DefinitionFile& file : definition.files())
        files.push_back({{"file", file.name}, {"text", file.text}});
    return files;
}

std::shared_ptr<const Definition> definitionIn(const JsonNode& node) {
    if (!node.isArray()) {
        std::shared_ptr<const Definition> bundled = Definition::bundled(node.text());
        if (!bundled)
            node.fail(notBundled(node.text()));
        return bundled;
    }
    std::vector<DefinitionFile> files;
    for (const JsonNode& file : node.items()) {
        file.allowOnly({"file", "text"});
        files.push_back({file.at("file").text(), file.at("text").text()});
    }
    return within(node.place(), [&] { return Definition::parse(files); });
}

} // namespace edhoc::definition
