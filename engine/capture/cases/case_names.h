#pragma once

// The words that the writer and the reader of saved cases share.

#include "engine/capture/keys/key_ring.h"

namespace edhoc::capture {

/// Not "format", by which a saved scenario is known.
inline constexpr std::string_view caseFormatKey = "edhoc_case_format";

constexpr auto namesOf(KeyRing::Form /*tag*/) {
    using enum KeyRing::Form;
    return std::to_array<Named<KeyRing::Form>>(
        {{AsGiven, "as-given"}, {Sorted, "sorted"}, {DressedAsCcs, "dressed-as-ccs"}});
}

} // namespace edhoc::capture
