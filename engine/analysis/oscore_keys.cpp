#include "engine/analysis/oscore_keys.h"

#include "engine/crypto/symmetric.h"
#include "engine/protocol/exporter.h"

namespace edhoc::analysis {
namespace {

using enum Value;

/// The label with its spaces as underscores, or with one letter doubled or left out.
std::vector<std::string> misspellingsOf(const std::string& label) {
    std::vector<std::string> all{label};
    std::ranges::replace(all.front(), ' ', '_');
    for (std::size_t at = 0; at < label.size(); ++at) {
        all.push_back(label.substr(0, at + 1) + label.substr(at));
        all.push_back(label.substr(0, at) + label.substr(at + 1));
    }
    return all;
}

class Exports {
public:
    explicit Exports(const Knowledge& known)
        : known_(known), secret_(known.at(OSCORE_Master_Secret)),
          salt_(known.at(OSCORE_Master_Salt)),
          see_(cat(" See ",
                   cite(infoOf(OSCORE_Master_Salt).section, known.parameters().profile.revision),
                   ".")) {}

    std::vector<OscoreKeys> run() && {
        addWrongSalt({}, "leaves the Master Salt empty");
        // The mistakes are those of the bundled exporters.
        if (!known_.schedule()->definition().isBundled())
            return std::move(all_);
        if (known_.has(PRK_exporter)) {
            addWrongSalt(exportKey(known_, 0, {}, 8),
                         "exports the Master Salt with label 0, not 1");
            addWrongSalt(exportKey(known_, 1, {}, 16),
                         "exports the Master Salt with length 16, not 8");
            addAgreedLengths();
        }
        if (known_.parameters().isDraft() && known_.has(TH_4) && known_.has(PRK_4e3m))
            addDraftMistakes();
        return std::move(all_);
    }

private:
    void addMistake(OscoreKeys keys, const std::string& id, const std::string& deed, Value value) {
        const Bytes& used = value == OSCORE_Master_Salt ? keys.salt : keys.secret;
        keys.remark = {.id = id,
                       .message = std::nullopt,
                       .text = cat(" ", deed, ". Expected ", toHex(known_.at(value)), ", used ",
                                   used.empty() ? "none" : toHex(used), ".", see_),
                       .contrast = capture::Contrast{value, known_.at(value), used}};
        all_.push_back(std::move(keys));
    }

    void addWrongSalt(const Bytes& salt, const std::string& deed) {
        addMistake({secret_, salt}, "wrong-master-salt", deed, OSCORE_Master_Salt);
    }

    void addAgreedLengths() {
        constexpr std::size_t longestSalt = 32;
        for (const std::size_t keyLength : std::set<std::size_t>{secret_.size(), 32, 64})
            for (std::size_t saltLength = 1; saltLength <= longestSalt; ++saltLength)
                if (keyLength != secret_.size() || saltLength != salt_.size())
                    all_.push_back(
                        {exportKey(known_, 0, {}, keyLength), exportKey(known_, 1, {}, saltLength),
                         capture::Finding{"agreed-length", capture::Severity::Note, std::nullopt,
                                          cat(" exports a Master Secret of ", keyLength,
                                              " bytes and a Master Salt of ", saltLength,
                                              ", which both parties must have agreed on.", see_)}});
    }

    void addDraftMistakes() {
        const std::string label = "OSCORE Master Salt";
        addWrongSalt(exportKey(known_, label, 16), "exports the Master Salt with length 16, not 8");
        for (const std::string& wrong : misspellingsOf(label))
            addWrongSalt(exportKey(known_, wrong, 8),
                         cat("exports the Master Salt with the label \"", wrong, "\""));
        Knowledge rehashed(known_.schedule(), std::make_shared<KeyOperations>());
        rehashed.learn(PRK_4e3m, {known_.at(PRK_4e3m)});
        rehashed.learn(TH_4, {digest(known_.parameters().suite().hash, known_.at(TH_4))});
        rehashed.deriveAll();
        addMistake({rehashed.at(OSCORE_Master_Secret), rehashed.at(OSCORE_Master_Salt)},
                   "th-4-hashed-twice", "hashes TH_4 a second time for the exporter",
                   OSCORE_Master_Secret);
    }

    const Knowledge& known_;
    const Bytes &secret_, &salt_;
    std::string see_;
    std::vector<OscoreKeys> all_;
};

} // namespace

capture::Finding OscoreKeys::findingFor(const std::string& party) const {
    capture::Finding finding = remark.value();
    finding.text = party + finding.text;
    return finding;
}

std::vector<OscoreKeys> otherExports(const Knowledge& known) {
    return Exports(known).run();
}

std::vector<OscoreKeys> givenExports(const Knowledge& known, const capture::KeyRing& ring,
                                     std::size_t ordinal) {
    constexpr std::size_t maxSecrets = 64;
    constexpr std::size_t maxSalts = 3;
    std::vector<OscoreKeys> all;
    const std::optional<std::size_t> landmark =
        known.has(G_X) ? ring.positionOf(known.at(G_X)) : std::nullopt;
    for (const Value secret : {PRK_out, PRK_exporter, OSCORE_Master_Secret}) {
        const std::optional<std::size_t> position = ring.positionOf(secret, ordinal);
        if (!position || !known.schedule()->has(secret))
            continue;
        for (const capture::KeyRing::Clue* clue :
             ring.cluesFor(secret, landmark.value_or(*position), maxSecrets)) {
            if (secret == OSCORE_Master_Secret) {
                for (const auto* salt : ring.cluesFor(OSCORE_Master_Salt, clue->position, maxSalts))
                    all.push_back({clue->bytes,
                                   salt->bytes,
                                   {},
                                   {{secret, clue->bytes}, {OSCORE_Master_Salt, salt->bytes}}});
                all.push_back({clue->bytes, {}, {}, {{secret, clue->bytes}}});
                continue;
            }
            Knowledge trial(known.schedule(), std::make_shared<KeyOperations>());
            trial.learn(secret, {clue->bytes});
            trial.deriveAll();
            if (trial.has(OSCORE_Master_Salt))
                all.push_back({trial.at(OSCORE_Master_Secret),
                               trial.at(OSCORE_Master_Salt),
                               {},
                               {{secret, clue->bytes}}});
        }
    }
    return all;
}

} // namespace edhoc::analysis
