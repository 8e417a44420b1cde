#pragma once

#include "engine/trace/trace.h"

namespace edhoc {

/// Where one run departs from another. Bytes are not compared: after the first change of a
/// transcript they all differ, which says nothing.
struct Differences {
    /// Those with no like in the other run, or with other fields or sizes; and how.
    std::map<MessageId, std::string> messages;
    /// Those that the other run lacks, computes otherwise, or that only one adversary knows.
    std::map<Value, std::string> values;
    std::vector<Property> verdicts;
};

/// What the other run's protocol calls the value. A definition's own are matched by name.
std::optional<Value> twinOf(Value value, const Trace& trace, const Trace& other);

Differences differencesOf(const Trace& trace, const Trace& other);

} // namespace edhoc
