#pragma once

#include "engine/lab/play/lab.h"

namespace edhoc {

/// A shortest attack often has a device answer itself. Where the violation does not depend on
/// that, this gives the same moves with another device, so that they do not blame reflection.
Scenario withoutNeedlessReflection(const Scenario& violation, Property property);

} // namespace edhoc
