#pragma once

#include "engine/protocol/fault.h"
#include "engine/protocol/rule_table.h"

namespace edhoc {

/// Where a mistake might be made.
struct Situation {
    Parameters parameters;
    Role role = Role::Responder;
    /// The suites that the Initiator prefers to the selected one.
    std::vector<SuiteId> preferred = {};
    /// Which of the mistake's forms.
    std::size_t form = 0;
};

/// How a reader has to bend, where changed rules are not enough to follow a faulty sender.
enum class Leniency { None, DerSignature, WrappedCredential };

/// Something that implementations of RFC 9528 get wrong, as a change to the key schedule. The
/// diagnosis retries with it, and a simulated party can make it.
struct Mistake {
    /// 0 to 3, or 4, or all five.
    enum class Methods { Standard, Psk, All };

    std::string_view id;
    std::string_view section;
    /// Continues "The Responder ...".
    std::string_view deed;
    std::string_view fix;
    std::function<void(RuleTable&, const Situation&)> alter = {};
    std::function<bool(const Situation&)> condition = {};
    std::size_t forms = 1;
    /// The fault that the decoder sees in its place, if any.
    std::optional<FaultId> explains = {};
    Leniency leniency = Leniency::None;
    std::function<void(Situation&)> misread = {};
    Kdf kdf = nullptr;
    /// It shows only when x5chain has more than one certificate.
    bool needsChain = false;
    /// What it does to a Diffie-Hellman secret, for one that is given and not computed.
    RuleTable::Transform onSecret = {};
    /// The specification that it departs from.
    Revision revision = Revision::Rfc9528;
    /// Set when it is no slip, but another bundled protocol: that one's name.
    std::string_view speaks = {};
    Methods methods = Methods::Standard;
    /// Continues "..., or else ...": another cause that the bytes cannot tell from this one.
    std::string_view orElse = {};

    [[nodiscard]] bool canOccur(const Situation& situation) const;
};

const std::vector<Mistake>& allMistakes();
/// The other bundled protocols and other numbers of suites, which only the diagnosis tries.
const std::vector<Mistake>& draftMistakes();

/// One party making one mistake.
struct Blunder {
    const Mistake* mistake = nullptr;
    Role role = Role::Responder;
    std::size_t form = 0;

    bool operator==(const Blunder&) const = default;
};

/// `ID@responder` or `ID@initiator`. `ID` alone is the Responder's, unless it is a mistake in
/// message_3 of method 4. Throws InputError.
Blunder parseBlunder(std::string_view text);

std::shared_ptr<const Schedule> scheduleWith(const std::vector<Blunder>& blunders,
                                             Parameters parameters,
                                             const std::vector<SuiteId>& preferred);

/// The same, in the form that a party's configuration takes.
inline auto scheduleFor(const Blunder& blunder) {
    return [blunder](const Parameters& parameters, const std::vector<SuiteId>& preferred) {
        return scheduleWith({blunder}, parameters, preferred);
    };
}

// The catalogue's parts, by what they get wrong.
std::vector<Mistake> derivationMistakes();
std::vector<Mistake> contextMistakes();
std::vector<Mistake> proofMistakes();
std::vector<Mistake> layoutMistakes();
std::vector<Mistake> pskMistakes();

} // namespace edhoc
