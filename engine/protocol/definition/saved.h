#pragma once

// A definition inside a JSON file: a bundled one by its name, any other with the text of its files.

#include "engine/base/json_node.h"
#include "engine/protocol/definition/definition.h"

namespace edhoc::definition {

nlohmann::ordered_json jsonOf(const Definition& definition);

/// Throws InputError.
std::shared_ptr<const Definition> definitionIn(const JsonNode& node);

} // namespace edhoc::definition

namespace edhoc {

/// A number, or pq1 to pq3. Throws InputError.
inline SuiteId suiteIn(const JsonNode& node) {
    return within(node.place(), [text = node.text()] { return parseSuite(text); });
}

} // namespace edhoc
