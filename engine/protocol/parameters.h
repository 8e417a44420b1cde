#pragma once

#include "engine/base/names.h"
#include "engine/crypto/cipher_suite.h"

#include <compare>
#include <memory>

namespace edhoc {

class Definition;

/// The two protocols that need no more than this name. Any other has the framing of one of them.
enum class Revision { Rfc9528, Draft00 };

/// The Initiator's authentication, then the Responder's (RFC 9528, 3.2). Psk has the number that
/// its draft suggests, and is not among allOf<Method>(): a Definition tells its methods.
enum class Method { SigSig = 0, SigStat = 1, StatSig = 2, StatStat = 3, Psk = 4 };

enum class Role { Initiator, Responder };

/// `corr`: the messages that the transport correlates, and that so carry no identifier
/// (draft-00, 3.1).
enum class Correlation { None = 0, Message2 = 1, Message3 = 2, Both = 3 };

enum class MessageKind { Message1, Message2, Message3, Message4, Error };

constexpr auto namesOf(Revision /*tag*/) {
    return std::to_array<Named<Revision>>(
        {{Revision::Rfc9528, "rfc9528"}, {Revision::Draft00, "draft-00"}});
}

constexpr auto namesOf(Method /*tag*/) {
    using enum Method;
    return std::to_array<Named<Method>>({{SigSig, "sig-sig"},
                                         {SigStat, "sig-stat"},
                                         {StatSig, "stat-sig"},
                                         {StatStat, "stat-stat"},
                                         {SigSig, "0"},
                                         {SigStat, "1"},
                                         {StatSig, "2"},
                                         {StatStat, "3"}});
}

constexpr auto laterNamesOf(Method /*tag*/) {
    return std::to_array<Named<Method>>({{Method::Psk, "psk"}, {Method::Psk, "4"}});
}

constexpr auto namesOf(Role /*tag*/) {
    return std::to_array<Named<Role>>(
        {{Role::Initiator, "Initiator"}, {Role::Responder, "Responder"}});
}

constexpr auto namesOf(Correlation /*tag*/) {
    using enum Correlation;
    return std::to_array<Named<Correlation>>(
        {{None, "0"}, {Message2, "1"}, {Message3, "2"}, {Both, "3"}});
}

constexpr auto namesOf(MessageKind /*tag*/) {
    using enum MessageKind;
    return std::to_array<Named<MessageKind>>({{Message1, "message_1"},
                                              {Message2, "message_2"},
                                              {Message3, "message_3"},
                                              {Message4, "message_4"},
                                              {Error, "error"}});
}

constexpr Role opposite(Role role) {
    return role == Role::Initiator ? Role::Responder : Role::Initiator;
}

/// The message in which the party says who it is.
constexpr MessageKind proofMessageOf(Role role) {
    return role == Role::Responder ? MessageKind::Message2 : MessageKind::Message3;
}

/// Whether the party authenticates with a signature.
constexpr bool signs(Method method, Role role) {
    return method == Method::SigSig ||
           method == (role == Role::Initiator ? Method::SigStat : Method::StatSig);
}

constexpr bool usesStaticDh(Method method, Role role) {
    return method != Method::Psk && !signs(method, role);
}

/// Departures from the specification that change bytes on the wire or in the key schedule.
struct Variant {
    /// ID_CRED_I follows C_I in message_1.
    bool identityInMessage1 = false;
    /// G_IY keys MAC_3 alone and stays out of the session key.
    bool sessionKeyWithoutPI = false;
    /// Stands for the definition draft-19, in which C_R follows the ciphertext of message_2.
    bool draft19Message2 = false;

    auto operator<=>(const Variant&) const = default;
};

/// What two parties must agree on before the first message (RFC 9528, 3.9).
struct Profile {
    Revision revision = Revision::Rfc9528;
    bool message4 = false;
    Variant variant;
    /// Null for the revision's own. Otherwise `revision` must be this one's.
    std::shared_ptr<const Definition> definition = {};

    auto operator<=>(const Profile&) const = default;
};

/// The profile, and what message_1 adds to it.
struct Parameters {
    Profile profile;
    Method method = Method::StatStat;
    SuiteId suiteId = 2;
    Correlation corr = Correlation::Both;

    [[nodiscard]] bool isDraft() const { return profile.revision == Revision::Draft00; }
    [[nodiscard]] const CipherSuite& suite() const { return suiteById(suiteId); }
    /// Means nothing in method 4.
    [[nodiscard]] Curve authenticationCurve(Role role) const;
    /// The length of Signature_or_MAC_2 or Signature_or_MAC_3.
    [[nodiscard]] std::size_t proofLength(Role role) const;
    /// Whether messages to `receiver` start with its connection identifier (draft-00 only).
    [[nodiscard]] bool addresses(Role receiver) const;

    auto operator<=>(const Parameters&) const = default;
};

/// The profile in which a party with `profile` runs the method. RFC 9528 and EDHOC-PSK stand in for
/// each other, and EDHOC-PSK brings message_4.
Profile profileFor(Profile profile, Method method);

/// Which drafts the method and the suite come from, and that their numbers are not assigned.
std::vector<std::string> draftNotesOf(const Parameters& parameters);

/// Why the suite cannot be used in the revision, if it cannot.
std::optional<std::string> whyUnusable(SuiteId suite, Revision revision);

/// Where each revision treats a subject; empty where it does not.
struct Section {
    std::string_view rfc;
    std::string_view draft;
    /// Where EDHOC-PSK departs from the RFC.
    std::string_view psk = {};
};

/// "RFC 9528" or "draft-00".
std::string_view titleOf(Revision revision);

/// "RFC 9528, 5.3.2".
std::string cite(Section section, Revision revision);

} // namespace edhoc
