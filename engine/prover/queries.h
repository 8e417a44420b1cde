#pragma once

// The claims and excuses of lab/judge/properties.cpp, in ProVerif's language.

#include "engine/lab/play/settings.h"
#include "engine/trace/verdict.h"

namespace edhoc::prover {

/// The events that the queries speak of.
std::string eventDeclarations(Method method);

/// Is false where two devices can complete with each other and no key has leaked.
std::string honestRunQuery(Method method);

/// One for each that can have one. It is true where the property holds.
std::string queriesFor(const std::vector<Property>& properties, Method method);

std::optional<std::string> whyNoQueryFor(Property property, Method method);
/// For a query that can show an attack, but whose truth proves nothing.
std::optional<std::string> whyNoProofOf(Property property);

} // namespace edhoc::prover
