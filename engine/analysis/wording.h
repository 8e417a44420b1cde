#pragma once

#include "engine/findings/finding.h"
#include "engine/mistakes/catalogue.h"

namespace edhoc::analysis {

std::size_t firstDifference(const Bytes& left, const Bytes& right);

/// A few bytes in hex, from just before `from`.
std::string excerpt(const Bytes& bytes, std::size_t from);

/// " From byte 0 of context_2, expected ..., used ...."
std::string describe(const capture::Contrast& contrast, const Definition& protocol);

/// "RFC 9528, 5.3.2"; may be empty.
std::string citationOf(const Mistake& mistake, const Definition& protocol);

} // namespace edhoc::analysis
