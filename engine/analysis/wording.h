#pragma once

#include "engine/findings/finding.h"
#include "engine/protocol/definition/definition.h"

namespace edhoc::analysis {

std::size_t firstDifference(const Bytes& left, const Bytes& right);

/// A few bytes in hex, from just before `from`.
std::string excerpt(const Bytes& bytes, std::size_t from);

/// " From byte 0 of context_2, expected ..., used ...."
std::string describe(const capture::Contrast& contrast, const Definition& protocol);

} // namespace edhoc::analysis
