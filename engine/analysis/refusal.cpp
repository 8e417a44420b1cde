// When a party refuses a message that has nothing wrong with it, the fault is the receiver's.

#include "engine/analysis/analysis.h"

namespace edhoc::analysis {
namespace {

using enum MessageKind;

/// What the message has that is correct, and that stacks are known to stumble on.
std::vector<std::string> hurdlesIn(MessageKind kind, const Knowledge& known,
                                   const std::vector<EadItem>& ead) {
    std::vector<std::string> hurdles;
    if (!ead.empty())
        hurdles.emplace_back("EAD that is not critical, which a receiver can ignore (3.8)");
    if (ead.size() > 1 &&
        std::any_of(ead.begin(), ead.end() - 1, [](const EadItem& item) { return !item.value; }))
        hurdles.emplace_back("an EAD item without a value before another item (3.8)");
    if (kind == Message3 && known.parameters().method != Method::Psk &&
        soleKid(known.at(Value::ID_CRED_I)))
        hurdles.emplace_back("a compact kid at the start of PLAINTEXT_3, which is no C_R (5.4.2)");
    if (kind == Message3 && known.has(Value::C_R) && known.at(Value::C_R).size() == 1 &&
        known.at(Value::C_R).front() >> 5U == 1)
        hurdles.emplace_back("a negative C_R, which the server must find its session by (A.2)");
    if (kind == Message1 && known.has(Value::C_I) && known.at(Value::C_I).size() != 1)
        hurdles.emplace_back("a C_I that is a byte string (3.3.2)");
    for (const Value key : {Value::G_X, Value::G_Y})
        if (kind == (key == Value::G_X ? Message1 : Message2) && known.has(key) &&
            traitsOf(known.parameters().suite().dhCurve).hasY && known.at(key).front() == 0)
            hurdles.push_back(cat("a ", infoOf(key).name, " that starts with 00 (3.7)"));
    return hurdles;
}

} // namespace

void describeRefusal(SessionReport& session) {
    const capture::Exchange& exchange = session.exchange;
    const capture::Captured* error = exchange.find(Error);
    const bool refused =
        error != nullptr
            ? error->doubt.empty() &&
                  decodeError(error->bytes, exchange.revision).error.code == ErrorCode::Unspecified
            : std::ranges::count(exchange.findings, "coap-error", &capture::Finding::id) > 0;
    const Reading& last = session.result.readings.back();
    const Knowledge& known = session.result.known;
    // Of method 4, message_2 has nothing that could be checked.
    const bool isPsk = &session.definition() == Definition::psk().get() && last.opened;
    if (!refused || (&session.definition() != &Definition::of(Revision::Rfc9528) && !isPsk) ||
        last.standing != Standing::Passed ||
        (!exchange.messages[session.result.readings.size() - 1].doubt.empty() && !last.opened))
        return;
    const MessageKind kind = exchange.messages[session.result.readings.size() - 1].kind;
    // The receiver is not to blame where anything else may be the cause.
    const auto mayBeTheCause = [&](const capture::Finding& finding) {
        constexpr std::array causes{"credential-key-order", "equal-connection-ids",
                                    "missing-prefix",       "not-computed",
                                    "other-credential",     "static-dh-with-kem",
                                    "unknown-suite",        "wrong-content-format",
                                    "wrong-prefix",         "wrong-psk"};
        return finding.severity == capture::Severity::Error ||
               (finding.message == kind && contains(causes, finding.id));
    };
    if (std::ranges::any_of(session.findings, mayBeTheCause) ||
        (error != nullptr && error->sender == valuesOf(kind).sender))
        return;
    const MessageValues& parts = valuesOf(kind);
    const std::vector<EadItem> ead = decodeEad(kind, known.at(parts.ead), exchange.revision).ead;
    const bool critical =
        std::ranges::any_of(ead, [](const EadItem& item) { return item.label < 0; });
    const std::vector<std::string> hurdles = hurdlesIn(kind, known, ead);
    session.findings.push_back(
        {"correct-message-refused", capture::Severity::Note, kind,
         cat(nameOf(kind), " passes every check, so the cause lies with the ",
             nameOf(opposite(parts.sender)), ": in what it supports or allows, or in its code.",
             isPsk && kind == Message3
                 ? " It may have another PSK or other credentials for this ID_CRED_PSK, have the "
                   "credentials swapped, or hash ID_CRED_PSK as a map."
                 : "",
             critical ? " The message has critical EAD, which a receiver must refuse unless it "
                        "knows the item (RFC 9528, 3.8)."
             : hurdles.empty() ? ""
                               : cat(" RFC 9528 allows what other stacks have stumbled on here: ",
                                     join(hurdles, "; "), "."))});
}

} // namespace edhoc::analysis
