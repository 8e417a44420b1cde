// Every key, credential and named value ends as used, or as unused with a reason.

#include "engine/analysis/session.h"

namespace edhoc::analysis {
namespace {

using capture::Item;
using capture::ItemKind;
using capture::KeyRing;

/// Which sessions have which bytes, for the kinds of value that the ring may hold.
class Usage {
public:
    Usage(const Analysis& analysis, const KeyRing& ring) {
        for (std::size_t index = 0; index < analysis.sessions.size(); ++index) {
            const SessionReport& session = analysis.sessions[index];
            const Knowledge& known = session.result.known;
            reached_.insert(known.order().begin(), known.order().end());
            // It has served if it tied a credential to the message, however it was written.
            for (const Reading& reading : session.result.readings)
                if (reading.listed && ring.details()[*reading.listed].idCred)
                    uses_[*ring.details()[*reading.listed].idCred].push_back(
                        {index,
                         &reading == &session.result.readings[1] ? Value::ID_CRED_R
                                                                 : Value::ID_CRED_I,
                         true});
            for (const Value value : known.order())
                if (infoOf(value).category == Category::PrivateKey || value == Value::CRED_I ||
                    value == Value::CRED_R || ring.clues().contains(value))
                    uses_[known.at(value)].push_back(
                        {index, value,
                         known.find(value)->origin == Origin::Own ||
                             known.find(value)->origin == Origin::LookedUp});
            if (session.definition().hasPsk() && known.has(Value::ID_CRED_I)) {
                hasReadPsk_ = true;
                const Bytes& idCred = known.at(Value::ID_CRED_I);
                for (const Bytes& bytes : {encodeCompactIdCred(idCred, Revision::Rfc9528),
                                           soleKid(idCred).value_or(idCred)})
                    uses_[bytes].push_back({index, Value::ID_CRED_I, false});
            }
            for (const auto& [value, bytes] : session.logged)
                uses_[bytes].push_back({index, value, true});
            for (std::size_t i = 0; i < session.result.readings.size(); ++i)
                if (const std::optional<Credential>& credential =
                        session.result.readings[i].credential;
                    credential && isAvailable(credential->key.curve) &&
                    signs(known.parameters().method, session.exchange.senderOf(i)))
                    signers_[credential->key.curve].insert(credential->key.x);
        }
    }

    struct Use {
        std::size_t session;
        Value value;
        /// It was taken from the ring, and not merely found to agree.
        bool served;
    };

    /// Also with a CBOR head in front, as logs print values.
    [[nodiscard]] std::span<const Use> of(const Bytes& bytes) const {
        for (std::size_t head = 0; head <= 3 && head < bytes.size(); ++head)
            if (const auto found = uses_.find(toBytes(ByteView(bytes).subspan(head)));
                found != uses_.end())
                return found->second;
        return {};
    }

    [[nodiscard]] bool isSigningKey(const Bytes& key) const {
        return std::ranges::any_of(signers_, [&](const auto& entry) {
            const auto& [curve, keys] = entry;
            return !whyInvalidPrivateKey(curve, key) &&
                   keys.contains(KeyOperations().publicKey(curve, key).x);
        });
    }

    /// Whether any session has got as far as the value.
    [[nodiscard]] bool hasReached(Value value) const { return reached_.contains(value); }
    /// Whether any has got as far as ID_CRED_PSK.
    [[nodiscard]] bool hasReadPsk() const { return hasReadPsk_; }

private:
    bool hasReadPsk_ = false;
    std::set<Value> reached_;
    std::map<Bytes, std::vector<Use>> uses_;
    std::map<Curve, std::set<Bytes>> signers_;
};

/// Draft-00's values go by the RFC's names, as they do in key files.
std::string nameIn(const SessionReport& session, Value value) {
    return session.definition().hasPsk() ? session.definition().nameOf(value)
                                         : std::string(infoOf(value).name);
}

/// Every reading of every entry.
std::vector<std::vector<const Bytes*>> readingsOf(const KeyRing& ring) {
    std::vector<std::vector<const Bytes*>> readings(ring.entries().size());
    for (const KeyRing::Clue& secret : ring.secrets())
        readings[secret.entry].push_back(&secret.bytes);
    for (std::size_t i = 0; i < ring.credentials().size(); ++i)
        readings[ring.details()[i].entry].push_back(&ring.credentials()[i].credential.encoded);
    for (const auto& [value, clues] : ring.clues())
        for (const KeyRing::Clue& clue : clues)
            readings[clue.entry].push_back(&clue.bytes);
    return readings;
}

std::string whyUnused(const KeyRing::Entry& entry, const Analysis& analysis, const Usage& usage) {
    if (!entry.problem.empty())
        return entry.problem;
    if (analysis.sessions.empty())
        return "there is no session to use it on";
    if (entry.name == Value::X && !usage.hasReached(Value::G_X))
        return "no message_1 has a G_X that could be read";
    if (entry.name == Value::Y && !usage.hasReached(Value::G_Y))
        return "no message_2 has a G_Y that could be read";
    const auto anySession = [&](const auto& test) {
        return std::ranges::any_of(analysis.sessions, [&](const SessionReport& session) {
            const Parameters& parameters = session.result.known.parameters();
            return session.suite == parameters.suiteId && test(parameters);
        });
    };
    if (entry.kind == ItemKind::PrivateKey && !anySession([](const Parameters& parameters) {
            return !whyUnavailable(parameters.suite());
        }))
        return "no session has a suite that this program computes";
    const bool isForPsk =
        entry.name == Value::PSK || (entry.ofPsk && entry.name == Value::ID_CRED_I) ||
        (entry.kind == ItemKind::Credential && !anySession([](const Parameters& parameters) {
             return parameters.method != Method::Psk;
         }) &&
         anySession([](const Parameters&) { return true; }));
    if (isForPsk)
        return !usage.hasReadPsk() ? "no session could be read as far as ID_CRED_PSK"
               : entry.ofPsk       ? "no message_3 that could be read has it"
                                   : "no message_3 of method 4 verifies with it";
    if (entry.name == Value::Y &&
        anySession([](const Parameters& parameters) { return parameters.suite().usesKem(); }))
        return "it does not give the G_Y of any message_2";
    for (const Role role : {Role::Initiator, Role::Responder}) {
        const RoleValues& own = valuesOf(role);
        if ((entry.name == own.cred || entry.name == own.privateKey || entry.name == own.idCred) &&
            !usage.hasReached(own.idCred))
            return cat("no session could be read as far as the ", nameOf(role), "'s proof");
        if (entry.name == own.privateKey && !usage.hasReached(own.cred))
            return cat("it takes ", infoOf(own.cred).name, " to tell whether it is the right one");
    }
    if (entry.kind == ItemKind::Credential)
        return "no message that could be read refers to it";
    if (entry.name == Value::X || entry.name == Value::Y)
        return cat("its public key is not the ",
                   entry.name == Value::X ? "G_X of message_1" : "G_Y of message_2",
                   analysis.sessions.size() > 1 ? " in any session" : "");
    if (entry.kind == ItemKind::PrivateKey)
        return "its public key is neither an ephemeral key nor that of a credential in use";
    if (entry.name == Value::CRED_I || entry.name == Value::CRED_R)
        return "it is no CCS, COSE_Key, CWT or certificate";
    if (contains(std::array{Value::PRK_out, Value::PRK_exporter, Value::OSCORE_Master_Secret,
                            Value::OSCORE_Master_Salt},
                 entry.name))
        return "it opens no message, and is not what the other keys give: it may be another run's, "
               "or follow EDHOC_KeyUpdate";
    if (entry.name && infoOf(*entry.name).category == Category::Key &&
        !usage.hasReached(*entry.name))
        return "no session could be read as far as this value";
    return entry.name && isSecret(*entry.name)
               ? "it opens no message, and is not what the other keys give: it may be another run's"
               : "it is not a value of any session, as far as the keys go";
}

/// "X was read in a.keys, line 1, but ...".
void explainMissingKeys(Analysis& analysis, const std::vector<std::optional<Value>>& names) {
    std::map<std::pair<ItemKind, std::optional<Value>>, const Item*> firstUnused;
    for (std::size_t i = 0; i < analysis.keys.size(); ++i)
        if (const Item& item = analysis.keys[i]; !item.used)
            firstUnused.try_emplace({names[i] ? ItemKind::Value : item.kind, names[i]}, &item);
    for (SessionReport& session : analysis.sessions)
        for (capture::Finding& finding : session.findings) {
            std::vector<std::pair<ItemKind, std::optional<Value>>> sought;
            for (const Value value : finding.wanted) {
                sought.emplace_back(ItemKind::Value, value);
                if (value == Value::X || value == Value::Y)
                    sought.emplace_back(ItemKind::Value, finding.wanted.front() == Value::X
                                                             ? Value::G_XY
                                                             : Value::G_IY);
                if (value == Value::SK_R)
                    sought.emplace_back(ItemKind::Value, Value::G_RX);
            }
            if (!finding.wanted.empty() && finding.wanted.front() != Value::PSK &&
                infoOf(finding.wanted.front()).category == Category::PrivateKey)
                sought.emplace_back(ItemKind::PrivateKey, std::nullopt);
            const auto found = std::ranges::find_if(
                sought, [&](const auto& key) { return firstUnused.contains(key); });
            if (found == sought.end())
                continue;
            const Item& item = *firstUnused.at(*found);
            finding.text += cat(" ", found->second ? item.name : "A private key", " was given",
                                item.where().empty() ? "" : cat(" (", item.where(), ")"), ", but ",
                                item.reason, ".");
        }
}

} // namespace

void accountForKeys(Analysis& analysis, const KeyRing& ring) {
    constexpr std::size_t maxWarnings = 20;
    const Usage usage(analysis, ring);
    const auto readings = readingsOf(ring);
    std::map<std::size_t, std::string> subjects;
    for (std::size_t i = 0; i < ring.credentials().size(); ++i)
        subjects.emplace(ring.details()[i].entry, ring.credentials()[i].credential.subject);
    std::vector<std::optional<Value>> names;
    std::set<const Usage::Use*> credited;
    std::size_t problems = 0;
    for (std::size_t index = 0; index < readings.size(); ++index) {
        const KeyRing::Entry& entry = ring.entries()[index];
        Item item{.kind = entry.kind, .file = entry.file};
        if (entry.line > 0)
            item.numbers = {entry.line};
        std::span<const Usage::Use> uses;
        for (const Bytes* bytes : readings[index])
            uses = uses.empty() ? usage.of(*bytes) : uses;
        const std::optional<Value> name =
            entry.name || uses.empty() ? entry.name : uses.front().value;
        const bool isCredential = entry.kind == ItemKind::Credential;
        if (!entry.declared && !isCredential && entry.problem.empty() &&
            (uses.empty() || !uses.front().served))
            continue;
        const std::string usedAs =
            uses.empty() ? "" : nameIn(analysis.sessions[uses.front().session], uses.front().value);
        item.name = entry.name                           ? entry.label()
                    : name                               ? usedAs
                    : isCredential                       ? "A credential"
                    : entry.kind == ItemKind::PrivateKey ? "A private key"
                                                         : "";
        if (isCredential && !subjects[index].empty())
            item.name += cat(" of ", subjects[index]);
        item.used = !uses.empty();
        if (item.used)
            item.reason = cat(uses.front().served ? "it is " : "it agrees with ", usedAs,
                              " of session ", uses.front().session + 1,
                              uses.back().session != uses.front().session ? " and others" : "");
        else if (entry.kind == ItemKind::PrivateKey &&
                 std::ranges::any_of(readings[index],
                                     [&](const Bytes* key) { return usage.isSigningKey(*key); }))
            item.reason = "it is a signing key, and the credential is enough to verify a signature";
        else
            item.reason = whyUnused(entry, analysis, usage);
        // A key that is given again and again counts where it is first.
        if (item.used && entry.kind != ItemKind::Value && credited.insert(uses.data()).second)
            for (const Usage::Use& use : uses)
                if (std::vector<std::size_t>& used = analysis.sessions[use.session].keysUsed;
                    !contains(used, analysis.keys.size()))
                    used.push_back(analysis.keys.size());
        if (!entry.problem.empty() && !item.used && ++problems <= maxWarnings)
            analysis.warnings.push_back(
                cat(item.where(), item.where().empty() ? "" : ": ", entry.problem, "."));
        names.push_back(name);
        analysis.keys.push_back(std::move(item));
    }
    explainMissingKeys(analysis, names);
}

} // namespace edhoc::analysis
