#include "engine/trace/trace.h"

namespace edhoc {

const Session* Trace::lastSession(Role role) const {
    const auto found =
        std::find_if(sessions.rbegin(), sessions.rend(),
                     [role](const Session& session) { return session.role == role; });
    return found != sessions.rend() ? &*found : nullptr;
}

bool Trace::isSecret(Value value) const {
    const auto holdsPsk = [value](const Session& session) {
        const ValueTable& table = session.values;
        if (!table.contains(value))
            return false;
        const Bytes& bytes = table.at(value).bytes;
        // In a resumed session, a credential may still have the first one's PSK.
        if (const auto credential = value == Value::CRED_I || value == Value::CRED_R
                                        ? credentialOrNone(bytes)
                                        : std::nullopt;
            credential && symmetricKeyIn(*credential))
            return true;
        const auto psk = table.find(Value::PSK);
        return psk != table.end() &&
               std::search(bytes.begin(), bytes.end(), psk->second.bytes.begin(),
                           psk->second.bytes.end()) != bytes.end();
    };
    return definition().isSecret(value) ||
           (parameters.method == Method::Psk && std::ranges::any_of(sessions, holdsPsk)) ||
           (resumes && (value == Value::CRED_I || value == Value::CRED_R || value == Value::A_3) &&
            resumes->isSecret(value));
}

const Verdict* Trace::verdict(Property property) const {
    const auto found = std::ranges::find(verdicts, property, &Verdict::property);
    return found != verdicts.end() ? &*found : nullptr;
}

std::string Trace::label(SessionId session) const {
    const ActorId actor = sessions.at(session).actor;
    if (std::ranges::count(sessions, actor, &Session::actor) == 1)
        return actors.at(actor);
    return cat(actors.at(actor), " #", session + 1);
}

bool isListed(Value value, const Known& known) {
    return !known.bytes.empty() || !(isEad(value) || value == Value::data_3);
}

std::vector<Value> highlightsOf(const Event& event) {
    return highlightsOf(event, Definition::of(Revision::Rfc9528));
}

std::vector<Value> highlightsOf(const Event& event, const Definition& definition) {
    std::vector<Value> shown;
    for (const Value value : event.values) {
        const Category category = definition.infoOf(value).category;
        const bool isIdentity = value == Value::ID_CRED_I || value == Value::ID_CRED_R;
        const bool isEphemeral = value == Value::X || value == Value::Y;
        if (category == Category::DhSecret ||
            (category == Category::Prk && value != Value::PRK_exporter) ||
            (isEphemeral && event.kind == EventKind::Compose) ||
            (isIdentity && event.kind == EventKind::Learn))
            shown.push_back(value);
    }
    return shown;
}

} // namespace edhoc
