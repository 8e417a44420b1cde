#pragma once

#include "engine/lab/search/stage.h"

namespace edhoc::search {

/// A message that the adversary can hand to a session, short of the leaks that it takes.
struct Offer {
    enum class Kind : std::uint8_t { Sent, Edited, Forged };

    Kind kind = Kind::Sent;
    /// The author; of a forgery, the session whose ephemeral key it uses, if any.
    std::uint8_t source = Action::none;
    MessageKind message = MessageKind::Message1;
    Device as = Device::Phone;
    /// Of a forgery: which of otherChoicesIn() it makes, counted from 1.
    std::uint8_t choice = 0;
    TextId text = 0;

    [[nodiscard]] bool usesTheEdit() const { return kind == Kind::Edited || choice != 0; }
};

/// The adversary's moves, which all come from the definition. For a forgery, the message that a
/// party with every key would send is computed first. The sheets then tell which leaks let the
/// adversary put those bytes together, from whatever it has computed or read in any session.
class Repertoire {
public:
    /// `unless` is for a second best: it is not made where one of those ways is open anyway.
    using Visitor = std::function<void(const Offer&, const Ways& ways, const Ways& unless)>;

    Repertoire(Catalogue& catalogue, const Bounds& bounds);
    Repertoire(const Repertoire&) = delete;
    Repertoire& operator=(const Repertoire&) = delete;
    ~Repertoire() = default;

    [[nodiscard]] Catalogue& catalogue() const { return catalogue_; }
    [[nodiscard]] const Permissions& permissions() const { return permissions_; }
    Sheets& sheets() { return sheets_; }

    /// A Responder that the device would open next.
    NodeId newResponder(const Stage& stage, Device host);

    /// Offers each message for a session that waits.
    void offerTo(NodeId receiver, Stage& stage, const Visitor& visit);

    /// `session` is one past the last for a new Responder at `host`.
    [[nodiscard]] Action actionOf(const Offer& offer, std::size_t session, Device host) const;

private:
    struct Forged {
        Offer offer;
        const Sheet* sheet = nullptr;
        /// With a key of the adversary's own in place of the long-term key.
        const Sheet* pretence = nullptr;
        TextId pretenceText = 0;
    };

    const std::vector<TextId>& editsOf(NodeId author, MessageKind kind);
    /// With this ephemeral key, or with 0 the adversary's own.
    const std::vector<Forged>& forgeriesFor(NodeId receiver, KeyMask ephemeral);
    std::optional<Forged> forge(NodeId receiver, KeyMask ephemeral, const Offer& offer);
    void offerForgeries(NodeId receiver, std::size_t source, Stage& stage, const Visitor& visit);

    Catalogue& catalogue_;
    Moves moves_;
    Permissions permissions_;
    Sheets sheets_;
    std::shared_ptr<const Schedule> schedule_;
    Bytes ownKey_;
    std::unordered_map<std::uint64_t, std::vector<TextId>> edits_;
    std::unordered_map<std::uint64_t, std::vector<Forged>> forgeries_;
};

/// explore(), with a repertoire that remembers from one call to the next.
Exploration explore(Repertoire& repertoire, const std::vector<Start>& starts, std::size_t sessions,
                    const std::stop_token& stop, std::atomic<std::size_t>& stateCounter);

} // namespace edhoc::search
