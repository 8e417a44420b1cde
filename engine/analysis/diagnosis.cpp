// From what an inquiry found to the findings about each message.

#include "engine/analysis/diagnosis.h"

#include "engine/analysis/logged_values.h"
#include "engine/analysis/wording.h"
#include "engine/cbor/diagnostic.h"
#include "engine/protocol/definition/content.h"

namespace edhoc::analysis {
namespace {

using capture::Contrast;
using capture::Finding;
using capture::Severity;

/// The first value that the mistake changes.
std::optional<Contrast> contrastOf(const Knowledge& proper, const Knowledge& actual) {
    for (const Value value : actual.order())
        if (!definition::isOwn(value) && proper.has(value) && proper.at(value) != actual.at(value))
            return Contrast{value, proper.at(value), actual.at(value)};
    return std::nullopt;
}

class Reporter {
public:
    Reporter(const Evidence& evidence, const Inquiry& inquiry)
        : evidence_(evidence), inquiry_(inquiry), result_(inquiry.result),
          protocol_(definitionOf(evidence.parameters)) {}

    std::vector<Finding> run() && {
        for (std::size_t index = 0; index < result_.readings.size(); ++index) {
            for (std::size_t cure = 0; cure < inquiry_.cures.size(); ++cure)
                if (inquiry_.cures[cure].message == index)
                    reportMistake(cure);
            reportFaults(index);
            reportObstacle(index);
        }
        return std::move(findings_);
    }

private:
    [[nodiscard]] MessageKind kindAt(std::size_t index) const {
        return evidence_.exchange.messages[index].kind;
    }

    void reportMistake(std::size_t number) {
        const auto& [blunder, index, before] = inquiry_.cures[number];
        const Mistake& mistake = *blunder.mistake;
        const Attempt& after =
            number + 1 < inquiry_.cures.size() ? inquiry_.cures[number + 1].before : result_;
        // A credential that was only a guess is not in what failed, so that is computed again.
        const std::optional<Contrast> contrast = contrastOf(
            before.readings[index].guessFailed ? withCredential(before, after, blunder.role)
                                               : before.known,
            after.known);
        const RoleValues& own = valuesOf(blunder.role);
        const Known* sent = after.known.find(
            mistake.leniency == Leniency::WrappedCredential ? own.idCred : own.proof);
        const Reading& reading = before.readings[index];
        const std::string section = citationOf(mistake, protocol_);
        findings_.push_back(
            {.id = std::string(mistake.id),
             .message = kindAt(index),
             .text =
                 cat(mistake.speaks.empty() ? "The "
                                            : cat("This peer speaks ", mistake.speaks, ": the "),
                     nameOf(blunder.role), " ", mistake.deed,
                     mistake.orElse.empty() ? "" : ", or else ", mistake.orElse, ".",
                     contrast          ? describe(*contrast, protocol_)
                     : sent != nullptr ? cat(" It sent ", excerpt(sent->bytes, 0), ".")
                                       : "",
                     " ", mistake.fix, section.empty() ? "" : cat(" See ", section, ".")),
             .offset = reading.offset,
             .length = reading.length,
             .contrast = contrast,
             .headSize = reading.headSize});
    }

    static Knowledge withCredential(const Attempt& before, const Attempt& after, Role role) {
        Knowledge known = before.known;
        for (const Value value : known.parameters().method == Method::Psk
                                     ? std::array{Value::PSK, Value::CRED_I, Value::CRED_R}
                                     : std::array{valuesOf(role).cred, valuesOf(role).publicKey,
                                                  valuesOf(role).privateKey})
            if (after.known.has(value))
                known.learn(value, *after.known.find(value));
        known.deriveAll();
        return known;
    }

    [[nodiscard]] bool isExplained(const Fault& fault) const {
        return std::ranges::any_of(inquiry_.cures, [&](const Cure& cure) {
            return cure.blunder.mistake->explains == fault.id &&
                   cure.blunder.role == valuesOf(fault.message).sender;
        });
    }

    void reportFaults(std::size_t index) {
        const Reading& reading = result_.readings[index];
        const std::string sender = nameOf(valuesOf(kindAt(index)).sender);
        // A plaintext that reads to its end is reported as it reads, even if nothing confirms it.
        const bool isWhole = protocol_.hasPsk() ? result_.known.has(Value::ID_CRED_I)
                                                : result_.known.has(Value::ID_CRED_R);
        if (!reading.faultsAreCertain && !isWhole)
            return;
        for (const Fault& fault : reading.faults) {
            const std::string section = result_.known.schedule()->definition().cite(fault.section);
            const std::string what =
                fault.id == FaultId::Reflected
                    ? cat(fault.field, " ", fault.reason.substr(fault.reason.find(' ') + 1))
                    : fault.describe();
            if (!isExplained(fault))
                findings_.push_back({nameOf(fault.id), Severity::Error, kindAt(index),
                                     cat("The ", sender, "'s ", what, ".",
                                         section.empty() ? "" : cat(" See ", section, ".")),
                                     fault.offset});
        }
    }

    [[nodiscard]] std::string lastGoodStep(std::size_t index) const {
        if (kindAt(index) == MessageKind::Message2 && result_.readings[index].opened)
            return "message_2 decrypts to a well-formed PLAINTEXT_2, so TH_2 and PRK_2e agree";
        for (std::size_t i = index + 1; i-- > 0;)
            if (const std::vector<Check>& checks = result_.readings[i].checks; !checks.empty())
                return cat("in ", nameOf(kindAt(i)), ", ", checks.back().text);
        return "none";
    }

    /// A MAC that fails, beside the one that should be there.
    [[nodiscard]] std::optional<Contrast> macContrast(std::size_t index) const {
        const Role sender = valuesOf(kindAt(index)).sender;
        const RoleValues& own = valuesOf(sender);
        const Knowledge& known = result_.known;
        if (kindAt(index) == MessageKind::Message4 || signs(known.parameters().method, sender) ||
            !known.has(own.mac) || !known.has(own.proof))
            return std::nullopt;
        return Contrast{own.mac, known.at(own.mac), known.at(own.proof)};
    }

    /// Whether message_3 of method 4 is read as far as its tag, and that is wrong.
    [[nodiscard]] bool hasWrongPsk(std::size_t index) const {
        const Reading& reading = result_.readings[index];
        return kindAt(index) == MessageKind::Message3 && reading.opened &&
               result_.known.has(Value::PSK) && result_.known.has(Value::K_3);
    }

    [[nodiscard]] std::string textOfWrongPsk() const {
        const bool accepted = evidence_.exchange.find(MessageKind::Message4) != nullptr;
        return cat("The Initiator has another PSK than this analysis has for ",
                   cbor::diagnostic(result_.known.at(Value::ID_CRED_I)).substr(0, 60),
                   ", or other bytes for CRED_I or CRED_R. The tag of CIPHERTEXT_3B is wrong, and "
                   "cannot tell which of the three differs, or whether it was itself changed on "
                   "the way. PLAINTEXT_3A is well formed, so TH_3 and PRK_2e agree.",
                   accepted ? " The Responder answers with message_4, so the parties seem to agree "
                              "with each other: check the given keys first."
                            : " Compare the PSK on both sides first.");
    }

    void reportObstacle(std::size_t index) {
        const Reading& reading = result_.readings[index];
        const MessageKind kind = kindAt(index);
        if (reading.obstacle.empty())
            return;
        if (reading.standing == Standing::Failed)
            findings_.push_back(
                {.id = hasWrongPsk(index) ? "wrong-psk" : nameOf(FaultId::CheckFailed),
                 .message = kind,
                 .text = hasWrongPsk(index) ? textOfWrongPsk()
                                            : cat("In ", nameOf(kind), ", ", reading.obstacle,
                                                  ", and no known mistake explains it. The last "
                                                  "step known to be good: ",
                                                  lastGoodStep(index), "."),
                 .offset = reading.offset,
                 .length = reading.length,
                 .contrast = macContrast(index),
                 .headSize = reading.headSize});
        else if (!std::exchange(saidWhatIsMissing_, true))
            findings_.push_back(
                {.id = "missing-key",
                 .severity = Severity::Note,
                 .message = kind,
                 .text = cat(nameOf(kind),
                             reading.standing == Standing::Locked ? " is not decrypted: "
                                                                  : " is not verified: ",
                             reading.obstacle, "."),
                 .wanted = reading.wanted});
    }

    const Evidence& evidence_;
    const Inquiry& inquiry_;
    const Attempt& result_;
    const Definition& protocol_;
    std::vector<Finding> findings_;
    bool saidWhatIsMissing_ = false;
};

} // namespace

Diagnosis diagnose(const Evidence& evidence) {
    const Inquiry inquiry = inquire(evidence, Depth::Full);
    Diagnosis diagnosis{inquiry.result, Reporter(evidence, inquiry).run()};
    for (const Cure& cure : inquiry.cures)
        if (Reading& reading = diagnosis.result.readings[cure.message];
            reading.standing == Standing::Passed && reading.opened &&
            reading.checks.back().result == CheckResult::Passed) {
            reading.checks.back().result = CheckResult::Skipped;
            reading.checks.back().text += " only if the mistake is repeated";
        }
    compareWithLog(evidence, inquiry, diagnosis);
    return diagnosis;
}

} // namespace edhoc::analysis
