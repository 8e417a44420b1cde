#pragma once

#include "engine/capture/sessions/pairing.h"

namespace edhoc::capture {

/// The sessions of a capture, indexed so that finding a request's own takes no longer when many
/// are open.
class Register {
public:
    /// What a session can take next from its CoAP client.
    enum class Stage { AwaitsRequest, Established };

    /// A session that a request may belong to, and what speaks for it.
    struct Candidate {
        std::size_t index = 0;
        /// The request's server is the Responder.
        bool forward = true;
        bool samePorts = false;
        /// Whether the request has the identifier that its server chose; empty when unknown.
        std::optional<bool> sameId = {};
        Fit fit = Fit::Unknown;
    };

    struct Candidates {
        /// Likeliest first.
        std::vector<Candidate> list;
        /// There were more than maxRivals with the same ports or identifier.
        bool cut = false;
    };

    explicit Register(const ResponderIdOf& responderIdOf) : responderIdOf_(responderIdOf) {}

    std::size_t open(Exchange exchange, bool forward);
    /// Files the session anew, after it has changed.
    void update(std::size_t index);
    /// Among the first `count` sessions.
    [[nodiscard]] Candidates find(Stage stage, const Transaction& transaction,
                                  const std::optional<Bytes>& id, std::size_t count) const;

    Exchange& operator[](std::size_t index) { return exchanges_[index]; }
    [[nodiscard]] bool isForward(std::size_t index) const { return filed_[index].forward; }
    [[nodiscard]] std::size_t size() const { return exchanges_.size(); }
    std::vector<Exchange> take() { return std::move(exchanges_); }

private:
    using Hosts = std::pair<Address, Address>;
    using Sessions = std::set<std::size_t>;

    struct Filed {
        bool forward = true;
        std::optional<Stage> stage = {};
        std::optional<Bytes> initiatorId = {}, responderId = {};
    };

    struct Index {
        std::map<std::pair<Endpoint, Endpoint>, Sessions> byPorts;
        std::map<std::pair<Hosts, Bytes>, Sessions> byId;
        std::map<Hosts, Sessions> byHosts;
    };

    [[nodiscard]] std::vector<Sessions*> listsOf(std::size_t index);
    [[nodiscard]] Candidate describe(std::size_t index, const Transaction& transaction,
                                     const std::optional<Bytes>& id) const;

    const ResponderIdOf& responderIdOf_;
    std::vector<Exchange> exchanges_;
    std::vector<Filed> filed_;
    std::map<Stage, Index> indices_;
};

} // namespace edhoc::capture
