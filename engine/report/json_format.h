#pragma once

namespace edhoc::report {

/// Of all the JSON that scripts read. Keys may be added to it, but never renamed or removed.
inline constexpr int outputFormat = 1;

} // namespace edhoc::report
