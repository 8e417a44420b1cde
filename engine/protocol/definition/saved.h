#pragma once

// A definition inside a JSON file: a bundled one by its name, any other with the text of its files.

#include "engine/base/json_node.h"
#include "engine/protocol/definition/definition.h"

namespace edhoc::definition {

nlohmann::ordered_json jsonOf(const Definition& definition);

/// Throws InputError.
std::shared_ptr<const Definition> definitionIn(const JsonNode& node);

} // namespace edhoc::definition
