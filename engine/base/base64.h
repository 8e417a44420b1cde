#pragma once

#include "engine/base/bytes.h"

#include <optional>

namespace edhoc {

/// In either alphabet of RFC 4648, with or without padding.
std::optional<Bytes> fromBase64(std::string_view text);

} // namespace edhoc
