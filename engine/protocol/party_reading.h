#pragma once

#include "engine/protocol/party.h"
#include "engine/protocol/reader.h"

namespace edhoc {

/// A party's way to read: each step passes, or rejects the message and so ends the call.
class Party::Reading final : public Reader {
public:
    /// Only steps of these kinds are taken, if any are given.
    explicit Reading(Party& party, std::vector<PlanStep::Kind> only = {})
        : Reader(party.known()), party_(party), only_(std::move(only)) {}

    /// In place of those that the message refers to.
    std::vector<const Peer*> givenCandidates;

private:
    bool takes(const PlanStep& step) override;
    bool split(const PlanStep& step, const Decoded& decoded) override;
    bool validated(const Field& key, const std::optional<Fault>& fault) override;
    bool metEad(const std::vector<EadItem>& items) override;
    bool checked(const PlanStep& step, Result result) override;
    bool lookUp(const PlanStep& step) override;

    void decrypted(const PlanStep& step, Result result);
    [[noreturn]] void contradicted(Value value);
    void compared(const PlanStep& step, Result result);
    /// Takes the steps after the look-up with each candidate in turn, until one passes.
    template <typename Candidate>
    void tryEach(const std::vector<const Candidate*>& candidates);
    void accept(const Peer& candidate);
    void accept(const Psk& candidate);

    Party& party_;
    std::vector<PlanStep::Kind> only_;
    const Peer* candidate_ = nullptr;
};

} // namespace edhoc
