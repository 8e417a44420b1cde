#pragma once

#include "engine/protocol/party.h"

namespace edhoc {

class Initiator final : public Party {
public:
    /// Throws InputError for a configuration that cannot work.
    explicit Initiator(std::shared_ptr<const PartyConfig> config);

    /// Composes message_1, selecting the most preferred suite unless another is given.
    Reaction start(std::optional<SuiteId> selected = {});

    /// After a wrong-suite error: the suite to select in a new session (RFC 9528, 6.3.1).
    [[nodiscard]] std::optional<SuiteId> suiteForRetry() const;

    [[nodiscard]] std::unique_ptr<Party> clone() const override;

private:
    void process(MessageKind kind, ByteView message) override;
    void processMessage2(ByteView message);
    void processMessage4(ByteView message);
};

} // namespace edhoc
