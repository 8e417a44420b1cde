#include "engine/analysis/diagnosis.h"

namespace edhoc::analysis {
namespace {

using capture::Finding;
using capture::Severity;

MessageKind kindAt(std::size_t index) {
    return static_cast<MessageKind>(index);
}

std::string excerpt(const Bytes& bytes, std::size_t from) {
    constexpr std::size_t shown = 16;
    const std::size_t start =
        bytes.size() <= shown ? 0 : std::min(from - std::min<std::size_t>(from, 2), bytes.size());
    const std::size_t size = std::min(shown, bytes.size() - start);
    return cat(start > 0 ? "..." : "", toHex(slice(bytes, {start, size})),
               start + size < bytes.size() ? "..." : "");
}

std::size_t firstDifference(const Bytes& left, const Bytes& right) {
    return static_cast<std::size_t>(std::ranges::mismatch(left, right).in1 - left.begin());
}

/// The first value that the mistake changes, as it should be and as it was.
std::string contrast(const Knowledge& proper, const Knowledge& actual) {
    for (const Value value : actual.order())
        if (proper.has(value) && proper.at(value) != actual.at(value)) {
            const std::size_t at = firstDifference(proper.at(value), actual.at(value));
            return cat(" From byte ", at, " of ", infoOf(value).name, ", expected ",
                       excerpt(proper.at(value), at), ", used ", excerpt(actual.at(value), at),
                       ".");
        }
    return "";
}

class Detective {
public:
    explicit Detective(const Evidence& evidence)
        : evidence_(evidence), current_(attempt(evidence, {})) {}

    Diagnosis run() && {
        const Knowledge asSpecified = current_.known;
        bool failed = false;
        for (std::size_t index = 0; index < current_.readings.size(); ++index) {
            failed = failed || current_.readings[index].standing == Standing::Failed;
            if (current_.readings[index].standing == Standing::Failed && evidence_.computable)
                explain(index);
            report(index);
        }
        for (const std::size_t index : explained_) {
            Reading& reading = current_.readings[index];
            if (reading.standing == Standing::Passed) {
                reading.checks.back().result = CheckResult::Skipped;
                reading.checks.back().text += " with the mistake";
            }
        }
        if (failed)
            compareWithLog(asSpecified);
        return {std::move(current_), std::move(findings_)};
    }

private:
    [[nodiscard]] std::vector<Blunder> suspects(Role role, std::size_t maxForms) const {
        std::vector<Blunder> all;
        for (const Mistake& mistake : allMistakes())
            for (std::size_t form = 0; form < std::min(mistake.forms, maxForms); ++form)
                if (const Blunder blunder{&mistake, role, form}; !contains(assumed_, blunder))
                    all.push_back(blunder);
        return all;
    }

    /// Whether the message reaches `goal` under these further mistakes, and no earlier one suffers.
    [[nodiscard]] bool cures(const std::vector<Blunder>& extra, std::size_t index,
                             Standing goal) const {
        std::vector<Blunder> all = assumed_;
        all.insert(all.end(), extra.begin(), extra.end());
        const Attempt trial = attempt(evidence_, all, index + 1);
        for (std::size_t i = 0; i < index; ++i)
            if (trial.readings[i].standing < current_.readings[i].standing)
                return false;
        const Reading& reading = trial.readings[index];
        return reading.standing >= goal && (goal == Standing::Passed || reading.faults.empty());
    }

    [[nodiscard]] std::vector<Blunder> search(std::size_t index) const {
        const Role sender = valuesOf(kindAt(index)).sender;
        const std::vector<Blunder> singles = suspects(sender, SIZE_MAX);
        for (const Blunder& one : singles)
            if (cures({one}, index, Standing::Passed))
                return {one};
        const std::vector<Blunder> few = suspects(sender, 3);
        const auto isPossible = [&](const Blunder& blunder) {
            return blunder.mistake->canOccur(
                {evidence_.parameters, sender, evidence_.offer.preferred});
        };
        for (auto one = few.begin(); one != few.end(); ++one)
            for (auto other = one + 1; other != few.end() && isPossible(*one); ++other)
                if (one->mistake != other->mistake && isPossible(*other) &&
                    cures({*one, *other}, index, Standing::Passed))
                    return {*one, *other};
        // Without the credential, a flawless plaintext in place of noise is evidence too.
        if (!current_.known.has(valuesOf(sender).idCred))
            for (const Blunder& one : singles)
                if (cures({one}, index, Standing::Readable))
                    return {one};
        return {};
    }

    void explain(std::size_t index) {
        for (const Blunder& blunder : search(index)) {
            const Knowledge before = current_.known;
            const std::optional<std::size_t> offset = current_.readings[index].offset;
            assumed_.push_back(blunder);
            explained_.insert(index);
            current_ = attempt(evidence_, assumed_);
            const Mistake& mistake = *blunder.mistake;
            const std::string bytes = contrast(before, current_.known);
            const Known* sent = current_.known.find(mistake.leniency == Leniency::WrappedCredential
                                                        ? valuesOf(blunder.role).idCred
                                                        : valuesOf(blunder.role).proof);
            findings_.push_back({std::string(mistake.id), Severity::Error, kindAt(index),
                                 cat("The ", nameOf(blunder.role), " ", mistake.deed, ".",
                                     !bytes.empty() || sent == nullptr
                                         ? bytes
                                         : cat(" It sent ", excerpt(sent->bytes, 0), "."),
                                     " ", mistake.fix, " See RFC 9528, ", mistake.section, "."),
                                 offset});
        }
    }

    [[nodiscard]] bool isExplained(const Fault& fault) const {
        return std::ranges::any_of(assumed_, [&](const Blunder& blunder) {
            return blunder.mistake->explains == fault.id &&
                   blunder.role == valuesOf(fault.message).sender;
        });
    }

    [[nodiscard]] std::string lastGoodStep(std::size_t index) const {
        const bool readable = kindAt(index) == MessageKind::Message2 &&
                              current_.known.has(Value::ID_CRED_R) &&
                              current_.readings[index].faultsAreCertain;
        if (readable)
            return "message_2 decrypts to a well-formed PLAINTEXT_2, so TH_2 and PRK_2e agree";
        for (std::size_t i = index + 1; i-- > 0;)
            if (const std::vector<Check>& checks = current_.readings[i].checks; !checks.empty())
                return cat("in ", nameOf(kindAt(i)), ", ", checks.back().text);
        return "none";
    }

    void report(std::size_t index) {
        const Reading& reading = current_.readings[index];
        const MessageKind kind = kindAt(index);
        const Revision revision = evidence_.exchange.revision;
        // A plaintext that reads to its end is reported as it reads, even if nothing confirms it.
        const bool believable = reading.faultsAreCertain || current_.known.has(Value::ID_CRED_R);
        for (const Fault& fault : believable ? reading.faults : std::vector<Fault>())
            if (!isExplained(fault))
                findings_.push_back(
                    {nameOf(fault.id), Severity::Error, kind,
                     cat("The ", nameOf(valuesOf(kind).sender), "'s ", fault.describe(), ".",
                         cite(fault.section, revision).empty()
                             ? ""
                             : cat(" See ", cite(fault.section, revision), ".")),
                     fault.offset});
        if (reading.standing == Standing::Failed && !reading.obstacle.empty())
            findings_.push_back(
                {nameOf(FaultId::CheckFailed), Severity::Error, kind,
                 cat("In ", nameOf(kind), ", ", reading.obstacle,
                     ", and no known mistake explains it. The last step known to be good: ",
                     lastGoodStep(index), "."),
                 reading.offset});
        else if (!reading.obstacle.empty() && !std::exchange(saidWhatIsMissing_, true))
            findings_.push_back({"missing-key", Severity::Note, kind,
                                 cat(nameOf(kind),
                                     reading.standing == Standing::Locked ? " is not decrypted: "
                                                                          : " is not verified: ",
                                     reading.obstacle, ".")});
    }

    void compareWithLog(const Knowledge& ours) {
        for (const Value value : ours.order()) {
            const std::vector<const capture::KeyRing::Clue*> logged =
                evidence_.ring.cluesFor(value, evidence_.position);
            const Bytes& bytes = ours.at(value);
            // A log may print a value with its CBOR head.
            const auto agrees = [&](const capture::KeyRing::Clue* clue) {
                return clue->bytes.size() >= bytes.size() &&
                       clue->bytes.size() <= bytes.size() + 3 &&
                       std::equal(bytes.rbegin(), bytes.rend(), clue->bytes.rbegin());
            };
            if (ours.find(value)->origin != Origin::Derived || logged.empty() ||
                std::ranges::any_of(logged, agrees))
                continue;
            const std::size_t at = firstDifference(bytes, logged.front()->bytes);
            findings_.push_back(
                {"value-differs", Severity::Note,
                 value < Value::EAD_3 ? MessageKind::Message2 : MessageKind::Message3,
                 cat("The first logged value that differs from ours is ",
                     nameOf(value, evidence_.exchange.revision), " in line ", logged.front()->line,
                     ", from byte ", at, ": ours ", excerpt(bytes, at), ", logged ",
                     excerpt(logged.front()->bytes, at), ".")});
            return;
        }
    }

    const Evidence& evidence_;
    Attempt current_;
    std::vector<Blunder> assumed_;
    std::set<std::size_t> explained_;
    std::vector<Finding> findings_;
    bool saidWhatIsMissing_ = false;
};

/// Higher for an attempt that gets further; 0 for one in which anything fails.
std::size_t progressOf(const Attempt& trial) {
    std::size_t progress = 0;
    for (const Reading& reading : trial.readings) {
        if (reading.standing == Standing::Failed || !reading.faultsAreCertain)
            return 0;
        progress += static_cast<std::size_t>(reading.standing);
    }
    return progress;
}

} // namespace

void addStandIns(Evidence& evidence, std::size_t ordinal) {
    if (!evidence.computable || evidence.ring.empty())
        return;
    const capture::Captured* second = evidence.exchange.find(MessageKind::Message2);
    const Decoded reply = second != nullptr
                              ? decodeMessage(second->kind, second->bytes, evidence.parameters)
                              : Decoded();
    bool hasEphemeralKey = false;
    for (const Field* field :
         {findField(evidence.offer.fields, Value::G_X), findField(reply.fields, Value::G_Y)})
        if (const auto* key = field != nullptr
                                  ? evidence.ring.privateKeyFor(evidence.parameters.suite().dhCurve,
                                                                field->content)
                                  : nullptr) {
            evidence.position = key->position;
            hasEphemeralKey = true;
        }
    using enum Value;
    for (const Value value : {G_XY, PRK_2e, G_RX, PRK_3e2m, G_IY, PRK_4e3m}) {
        const std::optional<std::size_t> position = evidence.ring.positionOf(value, ordinal);
        if (!position)
            continue;
        const Attempt before = attempt(evidence, {});
        if (before.known.has(value))
            continue;
        const std::size_t anchor =
            hasEphemeralKey || !evidence.given.empty() ? evidence.position : *position;
        for (const capture::KeyRing::Clue* clue : evidence.ring.cluesFor(value, anchor)) {
            Evidence trial = evidence;
            trial.given.emplace_back(value, clue->bytes);
            trial.position = clue->position;
            if (progressOf(attempt(trial, {})) > progressOf(before)) {
                evidence.given = trial.given;
                evidence.position = trial.position;
                break;
            }
        }
    }
}

Diagnosis diagnose(const Evidence& evidence) {
    return Detective(evidence).run();
}

} // namespace edhoc::analysis
