#include "engine/report/discussion_report.h"

#include "engine/lab/judge/discussion.h"
#include "engine/report/layout.h"
#include "engine/report/run_report.h"

namespace edhoc::report {
namespace {

Cell yesIsBad(bool yes, const Scenario& scenario) {
    return {yes ? "yes" : "no", yes, scenario};
}

Topic alternatives(const Settings& settings) {
    constexpr std::array titles{"As specified", "Identity in message_1", "P_I left out",
                                "message_4"};
    Topic topic{
        "Agreement for the Initiator",
        settings.method == Method::Psk
            ? "In method 4 the Initiator completes only on message_4, so a lost message_3 fools "
              "nobody. Naming the PSK in message_1 gains nothing, and shows it to a listener."
            : "The Initiator completes on sending message_3, the first message to name it. If "
              "that is lost, the Responder never learns its identity, and cannot compute P_I "
              "(G_IY) without its public key. So the Initiator gets injective agreement on "
              "neither. The paper weighs three remedies; the standard took the last.",
        {""},
        {{{"Full agreement, message_3 lost"}},
         {{"The views differ in"}},
         {{"Bytes on the wire"}},
         {{"A listener reads " + settings.protocol().nameOf(Value::ID_CRED_I)}},
         {{"A leaked X gives the session key"}}}};
    std::size_t baseline = 0;
    for (const AlternativeResult& result : compareAlternatives(settings)) {
        std::vector<std::string> sizes;
        std::size_t total = 0;
        for (const std::size_t size : result.messageSizes) {
            sizes.push_back(cat(size));
            total += size;
        }
        if (result.alternative == Alternative::AsSpecified)
            baseline = total;
        const bool differ = !result.disagreements.empty();
        topic.headings.emplace_back(titles.at(static_cast<std::size_t>(result.alternative)));
        topic.rows[0].push_back(
            {nameOf(result.fullAgreement), result.fullAgreement != Outcome::Holds, result.dropped});
        topic.rows[1].push_back(
            {differ ? join(result.disagreements, ", ") : "nothing", differ, result.dropped});
        topic.rows[2].push_back(
            {cat(join(sizes, " + "), " = ", total), total > baseline, result.undisturbed});
        topic.rows[3].push_back(yesIsBad(result.listenerReadsIdentity, result.undisturbed));
        topic.rows[4].push_back(yesIsBad(result.xGivesSessionKey, result.leakedX));
    }
    return topic;
}

Topic repudiation(const Settings& settings) {
    Topic topic{
        "Repudiation",
        cat("Can a party later deny that it took part? A signature convinces a third party. A ",
            settings.method == Method::Psk ? "tag from a PSK" : "MAC from static Diffie-Hellman",
            " does not, since the peer can compute it too."),
        {"", "Can deny it", "Why"},
        {}};
    for (const Repudiation& result : examineRepudiation(settings)) {
        const std::string party = nameOf(deviceOf(result.role));
        const std::string peer = nameOf(deviceOf(opposite(result.role)));
        Cell why;
        bool deniable = false;
        if (const auto* evidence = std::get_if<SignedEvidence>(&result.finding)) {
            deniable = !evidence->verifies;
            why.text = cat(peer, " keeps a signature that ",
                           evidence->verifies ? "verifies" : "does not verify",
                           " with nothing but ", party, "'s credential.");
            why.evidence = {{"signed data", evidence->signedData},
                            {"signature", evidence->signature}};
        } else {
            const auto& transcript = std::get<ForgedTranscript>(result.finding);
            deniable = transcript.indistinguishable;
            why.text = cat(peer, " made this transcript alone, ",
                           settings.method == Method::Psk ? "with the PSK"
                                                          : cat("without ", party, "'s key"),
                           ". A real ", party, " with the same ephemeral key ",
                           deniable ? "sends exactly these" : "sends other", " bytes.");
            for (const Bytes& message : transcript.messages)
                why.evidence.emplace_back(cat("message_", why.evidence.size() + 1), message);
        }
        topic.rows.push_back(
            {{cat(party, " (", nameOf(result.role), ")")}, {deniable ? "yes" : "no"}, why});
    }
    return topic;
}

Topic secureModules(Settings settings) {
    Topic topic{"Secure modules",
                "A secure module keeps the long-term key while the memory around it, with the "
                "ephemeral key, may leak. Does a listener get the session key from these keys?",
                {"Revealed"},
                {}};
    for (const Method method : settings.methods()) {
        settings.method = method;
        topic.headings.push_back(cat(static_cast<int>(method), " ", nameOf(method)));
        std::size_t row = 0;
        for (const ModuleBreach& breach : examineSecureModules(settings)) {
            std::vector<std::string> keys;
            keys.reserve(breach.keys.size());
            for (const RevealedKey key : breach.keys)
                keys.push_back(nameOf(key));
            if (row == topic.rows.size())
                topic.rows.push_back({{listOf(keys)}});
            topic.rows[row++].push_back(yesIsBad(breach.givesSessionKey, breach.scenario));
        }
    }
    return topic;
}

} // namespace

std::vector<Topic> discuss(const Settings& settings) {
    return {alternatives(settings), repudiation(settings), secureModules(settings)};
}

std::string discussionText(const Settings& settings) {
    std::string text = cat(headline(settings.parameters()), "\nSeed ", settings.seed, "\n");
    for (const Topic& topic : discuss(settings)) {
        text += cat("\n", topic.title, "\n", wrapped("  ", topic.introduction));
        // A column of the table becomes a block of lines, which fits any terminal.
        for (const std::vector<Cell>& row : topic.rows) {
            text += cat("\n  ", row.front().text, "\n");
            for (std::size_t i = 1; i < row.size(); ++i) {
                std::string lead = "    " + topic.headings[i];
                lead.resize(28, ' ');
                text += wrapped(lead, row[i].text);
                for (const auto& [name, bytes] : row[i].evidence)
                    text += cat("      ", name, ": ", toHex(bytes), "\n");
            }
        }
    }
    return text;
}

} // namespace edhoc::report
