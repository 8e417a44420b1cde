#pragma once

#include "engine/base/json_node.h"
#include "engine/lab/play/moves.h"

namespace edhoc {

/// The scenario in which Phone and Lock use a case file's keys, credentials and inputs. Inputs
/// that the file leaves out are read from its messages. Throws InputError.
Scenario readCaseFile(const JsonNode& file);

/// The same in another protocol than the file's `revision`, unless `protocol` is null.
Scenario readCaseFile(const JsonNode& file, const std::shared_ptr<const Definition>& protocol);

} // namespace edhoc
