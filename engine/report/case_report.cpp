#include "engine/report/case_report.h"

#include "engine/capture/capture_source.h"
#include "engine/capture/cases/saved_case.h"
#include "engine/cbor/lenient.h"
#include "engine/credentials/references.h"
#include "engine/protocol/resumption.h"

namespace edhoc::report {
namespace {

using analysis::SessionReport;

constexpr std::array privateKeys{Value::X, Value::Y, Value::SK_I, Value::SK_R, Value::PSK};

bool knowsSecret(const SessionReport& session) {
    return std::ranges::any_of(session.result.known.order(), [](Value value) {
        const Category category = infoOf(value).category;
        return category == Category::DhSecret || category == Category::Prk ||
               category == Category::Key;
    });
}

/// A COSE_Key has its private key under the label -4 (RFC 9053, 7.1.1).
bool hasPrivatePart(const cbor::Item& item) {
    constexpr std::int64_t labelD = -4;
    return (item.type == cbor::Type::Map && item.find(labelD) != nullptr) ||
           std::ranges::any_of(item.children, hasPrivatePart);
}

std::optional<Bytes> pskIn(const Bytes& encoded) {
    const std::optional<Credential> credential = credentialOrNone(encoded);
    return credential ? symmetricKeyIn(*credential) : std::nullopt;
}

/// Whether it is a credential with a private key or a PSK inside.
bool enclosesKey(const Bytes& encoded) {
    return hasPrivatePart(cbor::parseOrNothing(encoded)) || pskIn(encoded);
}

/// The private keys and PSKs among a session's values, also those inside its credentials.
class PrivateBytes {
public:
    void add(Value value, const Bytes& bytes) {
        const bool isCredential = value == Value::CRED_I || value == Value::CRED_R;
        if (std::optional<Bytes> key = contains(privateKeys, value) ? bytes
                                       : isCredential               ? pskIn(bytes)
                                                                    : std::nullopt)
            keys_.push_back(std::move(*key));
    }

    [[nodiscard]] bool areIn(const Bytes& bytes) const {
        return std::ranges::any_of(keys_, [&](const Bytes& key) {
            return std::search(bytes.begin(), bytes.end(), key.begin(), key.end()) != bytes.end();
        });
    }

private:
    std::vector<Bytes> keys_;
};

capture::SavedCase::Values secretsOf(const SessionReport& session, Secrets secrets) {
    using enum Value;
    const Knowledge& known = session.result.known;
    std::vector<Value> wanted =
        secrets == Secrets::Shown ? std::vector{X, Y, SK_I, SK_R} : std::vector{G_XY, G_RX, G_IY};
    // A PSK stands between its credentials, so that they are found again among many. That of a
    // resumed session follows from the secrets of the one before.
    if (known.has(PSK) && !session.resumes)
        std::ranges::copy(secrets == Secrets::Shown ? std::vector{ID_CRED_I, CRED_I, PSK, CRED_R}
                                                    : std::vector{CRED_I, PRK_4e3m, CRED_R},
                          std::back_inserter(wanted));
    capture::SavedCase::Values values;
    const auto add = [&](Value value, const Bytes& bytes) {
        const bool isPrivate = contains(privateKeys, value) || quotesPrivateKey(session, bytes);
        if ((secrets == Secrets::Shown || !isPrivate) && !contains(values, std::pair(value, bytes)))
            values.emplace_back(value, bytes);
    };
    for (const Value value : wanted)
        if (known.has(value))
            add(value, known.at(value));
    for (const auto& [value, bytes] : session.logged)
        add(value, bytes);
    // By G_X the analysis knows whose secrets these are.
    if (!values.empty() && known.has(G_X))
        values.insert(values.begin(), {G_X, known.at(G_X)});
    return values;
}

/// The sessions of a text as the keys have settled them, with what reading found in the transport.
std::vector<capture::Exchange> exchangesOfText(const capture::Source& source,
                                               const analysis::Analysis& analysis) {
    if (!source.isText)
        return {};
    std::map<std::uint64_t, const capture::Exchange*> asRead;
    for (const capture::Exchange& exchange : source.exchanges)
        asRead[exchange.messages.front().place.number] = &exchange;
    std::vector<capture::Exchange> exchanges;
    for (const SessionReport& session : analysis.sessions) {
        exchanges.push_back(session.exchange);
        if (const auto read = asRead.find(session.exchange.messages.front().place.number);
            read != asRead.end())
            exchanges.back().findings = read->second->findings;
    }
    return exchanges;
}

std::vector<std::string> verdictsOf(const SessionReport& session) {
    std::vector<std::string> verdicts{nameOf(session.status), cat(session.oscore.size())};
    for (const capture::Finding& finding : session.findings)
        verdicts.push_back(finding.id);
    return verdicts;
}

} // namespace

bool quotesPrivateKey(const SessionReport& session, const Bytes& bytes) {
    PrivateBytes keys;
    for (const Value value : session.result.known.order())
        keys.add(value, session.result.known.at(value));
    return enclosesKey(bytes) || keys.areIn(bytes);
}

std::string disclosureOf(const analysis::Analysis& analysis, Secrets secrets) {
    if (secrets == Secrets::Hidden)
        return "The messages stay as they were on the wire. A reader can decrypt nothing, and so "
               "cannot check a diagnosis that takes a key.";
    std::vector<std::string> keys;
    for (const Value key : privateKeys)
        if (std::ranges::any_of(analysis.sessions, [key](const SessionReport& session) {
                return session.result.known.has(key);
            }))
            keys.emplace_back(infoOf(key).name);
    const auto open =
        static_cast<std::size_t>(std::ranges::count_if(analysis.sessions, knowsSecret));
    if (open == 0 && (secrets != Secrets::Shown || keys.empty()))
        return "No secret of any session is known, so a reader can decrypt nothing.";
    const std::string sessions =
        analysis.sessions.size() == 1 ? "the session" : counted(open, "session");
    const bool mayResume = std::ranges::any_of(analysis.sessions, [](const SessionReport& session) {
        return !whyNotResumable(session.definition());
    });
    if (secrets != Secrets::Shown || keys.empty())
        return cat("A reader can decrypt ", sessions,
                   " as far as this analysis does: the identities, the EAD, and all OSCORE traffic "
                   "under the same keys, which it can also forge. It cannot pose as a device",
                   mayResume ? ", except by resuming a session where the devices allow that."
                             : ".");
    const bool longTerm = contains(keys, "SK_I") || contains(keys, "SK_R") || contains(keys, "PSK");
    return cat("A reader gets ", listOf(keys), ". It can decrypt ", sessions,
               " and forge OSCORE traffic",
               longTerm ? ", and pose as the owner of a long-term key from now on." : ".");
}

Trace withoutPrivateKeys(Trace trace) {
    PrivateBytes keys;
    for (const Session& session : trace.sessions)
        for (const auto& [value, known] : session.values)
            keys.add(value, known.bytes);
    for (Session& session : trace.sessions)
        for (ValueTable* table : {&session.values, &session.adversary})
            std::erase_if(*table, [&](const auto& entry) {
                return contains(privateKeys, entry.first) || keys.areIn(entry.second.bytes);
            });
    if (trace.resumes)
        trace.resumes = std::make_shared<const Trace>(withoutPrivateKeys(*trace.resumes));
    return trace;
}

std::string savedCase(const capture::Source& source, const capture::KeyRing& keys,
                      const analysis::Analysis& analysis, Secrets secrets) {
    capture::SavedCase saved{.disclosure = disclosureOf(analysis, secrets),
                             .contents = source.contents,
                             // A text's reading is settled here; a capture's is made anew.
                             .warnings = source.isText ? analysis.warnings : source.warnings,
                             .isText = source.isText,
                             .unused = source.isText ? analysis.unused : source.unused,
                             .exchanges = exchangesOfText(source, analysis),
                             .remarks = source.remarks,
                             .definition = source.definition};
    const auto frames = capture::framesOf(source);
    saved.datagrams.reserve(frames.size());
    for (const auto& frame : frames)
        saved.datagrams.push_back({frame->place, frame->from, frame->to, frame->datagram});
    if (secrets == Secrets::Hidden) {
        for (auto& [frame, finding] : saved.remarks)
            finding.text = finding.publicText();
        return writeSavedCase(saved);
    }
    capture::KeyRing ring = source.keys;
    ring.add(keys);
    for (std::size_t i = 0; i < ring.credentials().size(); ++i)
        if (secrets == Secrets::Shown || !enclosesKey(ring.credentials()[i].credential.encoded))
            saved.credentials.push_back({ring.credentials()[i], ring.details()[i]});
    for (const SessionReport& session : analysis.sessions)
        if (capture::SavedCase::Values values = secretsOf(session, secrets); !values.empty())
            saved.secrets.push_back(std::move(values));
    return writeSavedCase(saved);
}

std::optional<std::string> lossIn(std::string_view saved, const analysis::Analysis& analysis) {
    const analysis::Analysis again = analysis::analyse(capture::readSavedCase(saved), {});
    if (again.sessions.size() != analysis.sessions.size())
        return cat("It opens with ", counted(again.sessions.size(), "session"), ", not ",
                   analysis.sessions.size(), ".");
    for (std::size_t i = 0; i < again.sessions.size(); ++i)
        if (verdictsOf(again.sessions[i]) != verdictsOf(analysis.sessions[i]))
            return cat("Session ", i + 1,
                       " opens with other findings than here: ", again.sessions[i].summary());
    return std::nullopt;
}

} // namespace edhoc::report
