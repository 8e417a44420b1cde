#pragma once

#include "engine/base/bytes.h"

namespace edhoc {

/// A hash by Botan's name for it. A certificate's thumbprint may use one that no suite has.
Bytes digestNamed(const std::string& name, ByteView input);

} // namespace edhoc
