#pragma once

#include "engine/lab/play/moves.h"
#include "engine/lab/search/catalogue.h"

#include <atomic>
#include <stop_token>

namespace edhoc::search {

/// A move, with sessions named by their order of creation and a message by its author.
struct Action {
    enum class Kind : std::uint8_t {
        Deliver,
        Forge,
        RevealDevice,
        RevealEphemeral,
        Edit,
        RevealSessionKey
    };
    static constexpr std::uint8_t none = 0xff;

    Kind kind = Kind::Deliver;
    /// The session that receives or is revealed. One past the last opens a Responder at `host`.
    std::uint8_t session = 0;
    std::uint8_t host = 0;
    /// The author of a delivered message, or the session whose ephemeral key a forgery uses.
    std::uint8_t source = none;
    /// The MessageKind of a delivery; the Device of a forgery or a reveal.
    std::uint8_t detail = 0;
    /// Of a forgery or an edit: what arrives.
    Bytes message = {};
    /// Of a forgery: as in Forge.
    std::map<Value, Bytes> chosen = {};
    /// Of a device's reveal. That of a PSK has the called device in `host`.
    Secret what = Secret::PrivateKeys;
};

enum class Moves {
    /// Deliver, and forge with the private keys that the adversary has.
    Basic,
    /// Also edit a field, and build messages from whatever it has of any session.
    All,
};

constexpr auto namesOf(Moves /*tag*/) {
    return std::to_array<Named<Moves>>({{Moves::Basic, "basic"}, {Moves::All, "all"}});
}

/// Beyond this many sessions, all moves take minutes.
inline constexpr std::size_t maxBoundForAllMoves = 3;

struct Bounds {
    std::size_t sessions = 3;
    bool earlyEphemerals = false;
    /// In place of usualAllowance().
    std::optional<Allowance> mayReveal = {};
    /// By default all, up to maxBoundForAllMoves sessions, and the basic ones beyond.
    std::optional<Moves> moves = {};

    /// In methods 0 to 3.
    [[nodiscard]] Allowance allowance() const { return allowanceIn(Method::SigSig); }
    [[nodiscard]] Allowance allowanceIn(Method method) const;
};

struct Exploration {
    std::size_t states = 0;
    /// For each violated property, a shortest way there after the starts.
    std::map<Property, std::vector<Action>> violations;
};

/// Breadth-first over all that can follow these starts, with no further Initiator.
Exploration explore(Catalogue& catalogue, const std::vector<Start>& starts, const Bounds& bounds,
                    const std::stop_token& stop, std::atomic<std::size_t>& stateCounter);

/// Starting a session takes no input, so all starts can come first; and the devices are alike,
/// so the first can be Phone's call to Lock. These are all the choices that then remain.
std::vector<std::vector<Start>> allStarts(std::size_t sessions);

/// The properties that the search decides: it sends no errors, and so leaves out no-downgrade.
std::vector<Property> searchedProperties();

} // namespace edhoc::search
