#pragma once

#include "engine/analysis/claimants.h"
#include "engine/protocol/reader.h"

namespace edhoc::analysis {

/// The analysis's way to read: it records each fault, and goes on as far as the keys allow.
class Verifier final : public Reader {
public:
    Verifier(const Evidence& evidence, const std::vector<Blunder>& assumed, Knowledge& known);

    /// `follows` is whether the message before it has not failed.
    Reading verify(const capture::Captured& message, bool follows);

private:
    bool takes(const PlanStep& step) override;
    const Decoded& decode(const PlanStep& step, std::size_t offset) override;
    bool split(const PlanStep& step, const Decoded& decoded) override;
    bool validated(const Field& key, const std::optional<Fault>& fault) override;
    bool checked(const PlanStep& step, Result result) override;
    bool lookUp(const PlanStep& step) override;
    [[nodiscard]] Bytes proofIn(const PlanStep& step) const override;

    bool splitMessage(const Decoded& decoded);
    bool splitPlaintext(const PlanStep& step, const Decoded& decoded);
    bool isEcho();
    bool matched(const PlanStep& step);
    bool mayUseKeys();
    bool decrypted(const PlanStep& step, Result result);
    bool compared(const PlanStep& step, Result result);
    bool lookUpCredential();
    bool lookUpPsk();
    bool tryWith(const Claimant& claimant);
    void judgeFailure(const Claimant& claimant);
    void checkSuite(const Decoded& offer);
    void checkLength();
    void learnStandIns();
    void findPrivateKey(Value privateKey, Value publicKey);
    /// Notes the wanted values, and puts them into words.
    std::string missingFor(const std::vector<Value>& needed);

    void mark(const PlanStep& step);
    bool end(Standing standing, std::string obstacle);
    [[nodiscard]] bool hasRightLength(const PlanStep& step) const;
    [[nodiscard]] bool tolerates(Leniency leniency) const;
    [[nodiscard]] bool knowsSuite() const;
    [[nodiscard]] bool isUnlikeNoise(const PlanStep& step, const Decoded& plaintext) const;
    [[nodiscard]] std::string name(Value value) const;

    const Evidence& evidence_;
    const std::vector<Blunder>& assumed_;
    Knowledge& known_;
    std::shared_ptr<Recollection> recollection_;

    // Of the message at hand.
    Reading reading_;
    bool follows_ = true;
    /// Whether the steps that need keys have begun, and whether one of them has failed.
    bool usesKeys_ = false, checkFailed_ = false;
};

} // namespace edhoc::analysis
