#pragma once

#include "engine/protocol/party.h"

namespace edhoc {

class Responder final : public Party {
public:
    /// Throws InputError for a configuration that cannot work.
    explicit Responder(std::shared_ptr<const PartyConfig> config);

    [[nodiscard]] std::unique_ptr<Party> clone() const override;

private:
    void process(MessageKind kind, ByteView message) override;
    void processMessage1(ByteView message);
    void processMessage3(ByteView message);
    void checkOffer(const DecodedMessage1& offer);
    [[nodiscard]] bool hasKeyFor(const Parameters& parameters) const;
};

/// `preferred`, unless that is the Initiator's identifier (RFC 9528, 3.3.3).
Bytes distinctConnectionId(const Bytes& preferred, const Bytes& initiators);

} // namespace edhoc
