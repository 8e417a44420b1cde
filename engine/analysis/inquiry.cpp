#include "engine/analysis/inquiry.h"

namespace edhoc::analysis {
namespace {

constexpr std::size_t commonForms = 3;

std::size_t sizeOf(const capture::Exchange& exchange) {
    std::size_t size = 0;
    for (const capture::Captured& message : exchange.messages)
        size += message.bytes.size();
    return size;
}

/// The slips are written down for RFC 9528, and hold for draft-19 too, which is nearly that.
bool goTogether(const Blunder& one, const Blunder& other) {
    const auto standsAlone = [](const Mistake* mistake) {
        return std::ranges::any_of(draftMistakes(),
                                   [&](const Mistake& some) { return &some == mistake; });
    };
    return one.mistake != other.mistake && !standsAlone(one.mistake) && !standsAlone(other.mistake);
}

/// For one message that does not pass.
class CureSearch {
public:
    CureSearch(const Evidence& evidence, const Inquiry& inquiry, std::size_t index)
        : evidence_(evidence), current_(inquiry.result), assumed_(inquiry.assumed()), index_(index),
          sender_(valuesOf(evidence.exchange.messages[index].kind).sender),
          isPsk_(evidence.parameters.method == Method::Psk),
          witness_(isPsk_ ? std::max<std::size_t>(index, 2) : index) {}

    std::vector<Blunder> run(Depth depth) {
        if (witness_ >= current_.readings.size())
            return {};
        const Reading& reading = current_.readings[index_];
        const bool thorough = depth == Depth::Full && reading.standing == Standing::Failed &&
                              sizeOf(evidence_.exchange) <= maxBytesForPairs;
        const std::vector<Blunder> few = suspects(commonForms);
        evidence_.narrow = true;
        for (const Blunder& one : thorough ? suspects(SIZE_MAX) : few)
            if (cures({one}, Standing::Passed))
                return {bestFormOf(one)};
        for (auto one = few.begin(); thorough && one != few.end(); ++one)
            for (auto other = one + 1; other != few.end(); ++other)
                if (goTogether(*one, *other) && cures({*one, *other}, Standing::Passed))
                    return {*one, *other};
        // Without the credential, a flawless plaintext in place of noise is evidence too.
        // Those of method 4 are too short for that.
        if (!reading.opened && !isPsk_)
            for (const Blunder& one : few)
                if (cures({one}, Standing::Readable))
                    return {one};
        // The credential may be one of those that were passed over.
        evidence_.narrow = false;
        for (const Blunder& one : thorough ? few : std::vector<Blunder>())
            if (cures({one}, Standing::Passed))
                return {one};
        return {};
    }

private:
    [[nodiscard]] std::vector<Blunder> suspects(std::size_t maxForms) const {
        std::vector<Blunder> all = suspectsIn(evidence_, sender_, maxForms);
        std::erase_if(all, [&](const Blunder& blunder) { return contains(assumed_, blunder); });
        return all;
    }

    /// A mistake of method 4 may show in message_3 and message_4, or in only one of them.
    [[nodiscard]] Blunder bestFormOf(Blunder blunder) const {
        const auto passedIn = [&](std::size_t form) {
            std::vector<Blunder> all = assumed_;
            all.push_back({blunder.mistake, blunder.role, form});
            return std::ranges::count(attempt(evidence_, all).readings, Standing::Passed,
                                      &Reading::standing);
        };
        for (std::size_t form = blunder.form + 1; isPsk_ && form < blunder.mistake->forms; ++form)
            if (passedIn(form) > passedIn(blunder.form))
                blunder.form = form;
        return blunder;
    }

    /// Whether the message reaches `goal` under these further mistakes, and no earlier one suffers.
    [[nodiscard]] bool cures(const std::vector<Blunder>& extra, Standing goal) const {
        std::vector<Blunder> all = assumed_;
        all.insert(all.end(), extra.begin(), extra.end());
        const Attempt trial = attempt(evidence_, all, witness_ + 1);
        for (std::size_t i = 0; i < index_; ++i)
            if (trial.readings[i].standing < current_.readings[i].standing)
                return false;
        const Reading& reading = trial.readings[witness_];
        // A mistake that only moves the check to a key that we lack shows nothing.
        return goal == Standing::Passed ? reading.standing == goal
                                        : reading.opened && reading.faults.empty();
    }

    Evidence evidence_;
    const Attempt& current_;
    std::vector<Blunder> assumed_;
    std::size_t index_;
    Role sender_;
    bool isPsk_;
    /// The message whose proof shows that this one is read rightly. message_2 of method 4 has none.
    std::size_t witness_;
};

} // namespace

std::vector<Blunder> Inquiry::assumed() const {
    std::vector<Blunder> all(cures.size());
    std::ranges::transform(cures, all.begin(), &Cure::blunder);
    return all;
}

std::vector<Blunder> suspectsIn(const Evidence& evidence, Role role, std::size_t maxForms) {
    std::vector<Blunder> all;
    for (const std::vector<Mistake>* catalogue : {&allMistakes(), &draftMistakes()})
        for (const Mistake& mistake : *catalogue)
            if (mistake.canOccur({evidence.parameters, role, evidence.offer.preferred}))
                for (std::size_t form = 0; form < std::min(mistake.forms, maxForms); ++form)
                    all.push_back({&mistake, role, form});
    return all;
}

Inquiry inquire(Evidence evidence, Depth depth) {
    Inquiry inquiry{attempt(evidence, {}), {}};
    for (std::size_t index = 1; evidence.computable && index < inquiry.result.readings.size();
         ++index) {
        const auto reading = [&]() -> const Reading& { return inquiry.result.readings[index]; };
        if (reading().standing == Standing::Failed || reading().guessFailed)
            for (const Blunder& blunder : CureSearch(evidence, inquiry, index).run(depth)) {
                inquiry.cures.push_back({blunder, index, inquiry.result});
                inquiry.result = attempt(evidence, inquiry.assumed());
            }
        if (reading().standing == Standing::Passed && reading().credential)
            evidence.settled.emplace(evidence.exchange.senderOf(index), *reading().credential);
    }
    return inquiry;
}

} // namespace edhoc::analysis
