#pragma once

// The claims and excuses of lab/judge/properties.cpp, in ProVerif's language.

#include "engine/trace/verdict.h"

namespace edhoc::prover {

/// The events that the queries speak of.
std::string_view eventDeclarations();

/// Is false where two devices can complete with each other and no key has leaked.
std::string honestRunQuery();

/// One for each that can have one. It is true where the property holds.
std::string queriesFor(const std::vector<Property>& properties);

std::optional<std::string> whyNoQueryFor(Property property);

} // namespace edhoc::prover
