#pragma once

#include "engine/credentials/psk.h"
#include "engine/protocol/decoding.h"
#include "engine/protocol/knowledge.h"
#include "engine/protocol/plan.h"

#include <list>

namespace edhoc {

/// The one way to read a message: it takes the steps of the message's plan, and tells its subclass
/// what each gives. A party stops at the first fault, the analysis records faults and goes on, and
/// the adversary skips the checks. Each hook returns whether to go on.
class Reader {
public:
    enum class Result { Holds, Fails, Unknown };

    Reader(const Reader&) = delete;
    Reader& operator=(const Reader&) = delete;
    virtual ~Reader() = default;

    /// The message must be known. `outer` is its decoding, if there is one already. Returns
    /// whether the plan came to its end.
    bool read(MessageKind kind, const Decoded* outer = nullptr);

    /// Of Compare and Verify, with `sent` in place of what the message has.
    static Result check(Knowledge& known, const PlanStep& step, const PublicKey& key,
                        ByteView sent);

protected:
    explicit Reader(Knowledge& known) : known_(known) {}

    virtual bool takes(const PlanStep& /*step*/) { return true; }
    /// The result must last until the next read().
    virtual const Decoded& decode(const PlanStep& step, std::size_t offset);
    /// Called before the fields are learned, which they are only if it goes on.
    virtual bool split(const PlanStep& step, const Decoded& decoded) = 0;
    virtual bool validated(const Field& /*key*/, const std::optional<Fault>& /*fault*/) {
        return true;
    }
    virtual bool metEad(const std::vector<EadItem>& /*items*/) { return true; }
    /// Of Match, Decrypt, Distinguish, Compare and Verify.
    virtual bool checked(const PlanStep& /*step*/, Result /*result*/) { return true; }
    /// Calls goOnWith() for the credentials that may be meant. Returns whether one came to the end.
    virtual bool lookUp(const PlanStep& step) = 0;
    /// The proof as it is to be checked.
    [[nodiscard]] virtual Bytes proofIn(const PlanStep& step) const {
        return known_.at(step.value);
    }

    /// Takes the steps after the look-up, with the credential as the sender's. What they learn
    /// stays in the Knowledge, which the caller restores for another try.
    bool goOnWith(const Credential& credential);
    bool goOnWith(const Psk& psk);
    /// The same without a credential.
    bool goOn();

    [[nodiscard]] MessageKind kind() const { return kind_; }
    [[nodiscard]] Role sender() const { return valuesOf(kind_).sender; }
    [[nodiscard]] const Plan& plan() const { return known_.schedule()->planFor(kind_); }
    /// In what has been split so far; null when absent.
    [[nodiscard]] const Field* fieldOf(Value value) const;
    /// The first field for the value that has other bytes; null when there is none.
    [[nodiscard]] const Field* otherThan(Value value, ByteView bytes) const;
    /// The rule that opens the step's ciphertext; null when a mistake has removed it.
    [[nodiscard]] const Rule* openingRule(const PlanStep& step) const;
    /// "signature", or the name of the MAC or other value that the step checks.
    [[nodiscard]] std::string subjectOf(const PlanStep& step) const;
    /// What it means that the sender's ephemeral key has passed its validation.
    [[nodiscard]] std::string soundnessOf(const Field& key) const;

private:
    bool run(std::size_t first);
    bool take(const PlanStep& step);
    bool takeApart(const PlanStep& step);
    Result decrypt(const PlanStep& step);
    Result compare(const PlanStep& step);

    Knowledge& known_;
    MessageKind kind_ = MessageKind::Message1;
    const Decoded* outer_ = nullptr;
    std::list<Decoded> own_;
    std::vector<const Decoded*> parts_;
    std::size_t lookUp_ = 0;
    PublicKey key_;
};

} // namespace edhoc
