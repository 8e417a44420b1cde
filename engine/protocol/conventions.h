#pragma once

#include "engine/protocol/encoding.h"

namespace edhoc {

/// A way to encode what no formula says, named after the specification that has it.
enum class Convention { Draft00, Draft05, Draft12, Draft15, Rfc9528 };

constexpr auto namesOf(Convention /*tag*/) {
    using enum Convention;
    return std::to_array<Named<Convention>>({{Draft00, "draft-00"},
                                             {Draft05, "draft-05"},
                                             {Draft12, "draft-12"},
                                             {Draft15, "draft-15"},
                                             {Rfc9528, "rfc9528"}});
}

struct Conventions {
    /// METHOD or METHOD_CORR, the order of SUITES_I, errors with or without a code, the form of raw
    /// keys, and the use of CoAP.
    Revision framing = Revision::Rfc9528;
    /// Draft00: one byte is sent as its number less 24. Draft05: only up to 2f. Draft12: integers
    /// and byte strings are distinct identifiers.
    Convention identifiers = Convention::Rfc9528;
    /// Draft00: one byte string. Draft12: labels, each with any item. Draft15: each with a value.
    Convention ead = Convention::Rfc9528;
    /// Draft12: there is no code 3.
    Convention errors = Convention::Rfc9528;

    bool operator==(const Conventions&) const = default;
};

/// In draft-12 an integer is held as its encoding, and so is a byte string that could be taken
/// for such an identifier.
bool isHeldEncoded(ByteView identifier);

Bytes encodeIdentifier(ByteView identifier, const Conventions& conventions);
Bytes encodeCompactIdCred(ByteView idCred, const Conventions& conventions);
Bytes encodeError(const ErrorMessage& error, const Conventions& conventions);

} // namespace edhoc
