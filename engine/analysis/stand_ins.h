#pragma once

#include "engine/protocol/schedule.h"

namespace edhoc::analysis {

/// The message for which a secret that stands in for a key is of use.
MessageKind messageServedBy(Value standIn, const Schedule& schedule);

} // namespace edhoc::analysis
