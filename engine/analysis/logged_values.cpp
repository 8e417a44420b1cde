#include "engine/analysis/logged_values.h"

#include "engine/analysis/oscore_keys.h"
#include "engine/analysis/ties.h"
#include "engine/analysis/wording.h"
#include "engine/capture/logs/log_labels.h"
#include "engine/protocol/conventions.h"

namespace edhoc::analysis {
namespace {

using Clue = capture::KeyRing::Clue;

class LogComparison {
public:
    LogComparison(const Evidence& evidence, const Attempt& ours, Diagnosis& diagnosis)
        : evidence_(evidence), ours_(ours), schedule_(*ours.known.schedule()),
          diagnosis_(diagnosis), isOurLog_(evidence.alone || hasAgreeingSecret()) {}

    /// `troubled` is the message that fails or is refused.
    void run(std::optional<MessageKind> troubled, bool refused) {
        for (const Value value : ours_.known.order()) {
            const std::optional<MessageKind> kind = schedule_.messageOf(value);
            // What a later message confirms, both parties have computed alike.
            const bool isOpen = !kind || (troubled && kind >= troubled);
            const Clue* clue = isOpen ? differing(value, troubled.has_value()) : nullptr;
            if (clue == nullptr)
                continue;
            diagnosis_.logged.emplace_back(value, clue->bytes);
            if (!(refused && kind && blameReceiver(*troubled)) && !blameExporter(value, *clue))
                report(value, *clue, troubled.has_value());
            return;
        }
    }

private:
    [[nodiscard]] bool hasAgreeingSecret() const {
        return std::ranges::any_of(ours_.known.order(), [&](Value value) {
            return ours_.known.find(value)->origin == Origin::Derived &&
                   std::ranges::any_of(evidence_.ring.cluesFor(value, evidence_.position),
                                       [&](const Clue* clue) { return agrees(value, *clue); });
        });
    }

    [[nodiscard]] bool agrees(Value value, const Clue& clue) const {
        const Bytes& bytes = ours_.known.at(value);
        if (value != Value::ID_CRED_I && value != Value::ID_CRED_R)
            return isLogOf(clue.bytes, bytes);
        return clue.bytes == bytes || clue.bytes == soleKid(bytes) ||
               isLogOf(clue.bytes,
                       encodeCompactIdCred(bytes, schedule_.definition().conventions()));
    }

    /// Null when the log has the value as we do, or does not have it for this session.
    [[nodiscard]] const Clue* differing(Value value, bool anyLength) const {
        const Known& known = *ours_.known.find(value);
        if (known.origin != Origin::Derived && value != Value::ID_CRED_I &&
            value != Value::ID_CRED_R)
            return nullptr;
        // A log's labels know the own values of no other definition.
        if (value > Value::PSK &&
            schedule_.definition().nameOf(value) != capture::labelOf(value, true))
            return nullptr;
        const Clue* found = nullptr;
        for (const Clue* clue : evidence_.ring.cluesFor(value, evidence_.position)) {
            if (agrees(value, *clue))
                return nullptr;
            const Tie tie = tieOf(evidence_.ring, clue->entry, ours_.known);
            if (found == nullptr && (tie == Tie::Together || (tie == Tie::Open && isOurLog_)) &&
                (anyLength || clue->bytes.size() == known.bytes.size() ||
                 value == Value::OSCORE_Master_Salt))
                found = clue;
        }
        return found;
    }

    /// The message is right, so a wrong value for it can only be its receiver's.
    bool blameReceiver(MessageKind kind) {
        const Role sender = valuesOf(kind).sender;
        for (const Blunder& blunder : suspectsIn(evidence_, sender, SIZE_MAX)) {
            const Knowledge faulty = attempt(evidence_, {blunder}).known;
            for (const Value value : faulty.order()) {
                const Bytes& bytes = faulty.at(value);
                const auto clues = evidence_.ring.cluesFor(value, evidence_.position);
                const auto logged = std::ranges::find(clues, bytes, &Clue::bytes);
                if (!ours_.known.has(value) || ours_.known.at(value) == bytes ||
                    logged == clues.end())
                    continue;
                const capture::Contrast contrast{value, ours_.known.at(value), bytes};
                const Mistake& mistake = *blunder.mistake;
                diagnosis_.logged.emplace_back(value, bytes);
                diagnosis_.findings.push_back(
                    {.id = std::string(mistake.id),
                     .message = kind,
                     .text =
                         cat("The ", nameOf(opposite(sender)), " refuses a correct ", nameOf(kind),
                             ", because in checking it, it ", mistake.deed, ". Line ",
                             (*logged)->line, " of its log shows it.",
                             describe(contrast, schedule_.definition()), " ", mistake.fix,
                             mistake.section.empty()
                                 ? ""
                                 : cat(" See ", citationOf(mistake, schedule_.definition()), ".")),
                     .contrast = contrast});
                return true;
            }
        }
        return false;
    }

    bool blameExporter(Value value, const Clue& clue) {
        if (value != Value::OSCORE_Master_Salt)
            return false;
        for (const OscoreKeys& keys : otherExports(ours_.known))
            if (keys.salt == clue.bytes &&
                keys.secret == ours_.known.at(Value::OSCORE_Master_Secret)) {
                diagnosis_.findings.push_back(
                    keys.findingFor(cat("The party that logged line ", clue.line)));
                return true;
            }
        return false;
    }

    void report(Value value, const Clue& clue, bool troubled) {
        const Bytes& bytes = ours_.known.at(value);
        const auto saysTheSame = [&](const capture::Finding& finding) {
            return finding.contrast && finding.contrast->value == value &&
                   isLogOf(clue.bytes, finding.contrast->used);
        };
        if (std::ranges::any_of(diagnosis_.findings, saysTheSame))
            return;
        const std::size_t at = firstDifference(bytes, clue.bytes);
        const bool isRenewable =
            !troubled && !schedule_.messageOf(value) && schedule_.feeds(Value::PRK_out, value);
        diagnosis_.findings.push_back(
            {.id = "value-differs",
             .severity = troubled ? capture::Severity::Note : capture::Severity::Warning,
             .message = schedule_.messageOf(value),
             .text =
                 cat("The first logged value that differs from ours is ",
                     schedule_.definition().nameOf(value), " in line ", clue.line, ". From byte ",
                     at, ": ours ", excerpt(bytes, at), ", logged ", excerpt(clue.bytes, at), ".",
                     isRenewable ? " It may be the one after EDHOC_KeyUpdate." : ""),
             .contrast = capture::Contrast{value, bytes, clue.bytes}});
    }

    const Evidence& evidence_;
    const Attempt& ours_;
    const Schedule& schedule_;
    Diagnosis& diagnosis_;
    bool isOurLog_;
};

} // namespace

bool endsInRefusal(const capture::Exchange& exchange) {
    return exchange.find(MessageKind::Error) != nullptr ||
           std::ranges::count(exchange.findings, "coap-error", &capture::Finding::id) > 0;
}

void compareWithLog(const Evidence& evidence, const Inquiry& inquiry, Diagnosis& diagnosis) {
    if (!evidence.computable || evidence.ring.clues().empty())
        return;
    const Attempt& ours = inquiry.asSpecified();
    const auto failed = std::ranges::find(ours.readings, Standing::Failed, &Reading::standing);
    const bool refused = failed == ours.readings.end() && endsInRefusal(evidence.exchange) &&
                         ours.readings.back().standing == Standing::Passed;
    std::optional<MessageKind> troubled;
    if (failed != ours.readings.end() || refused) {
        const auto index = static_cast<std::size_t>(failed - ours.readings.begin());
        troubled = evidence.exchange.messages[refused ? index - 1 : index].kind;
    }
    LogComparison(evidence, ours, diagnosis).run(troubled, refused);
}

} // namespace edhoc::analysis
