#include "engine/trace/redaction.h"

namespace edhoc {
namespace {

void redact(std::vector<Field>& fields, const Definition& protocol, bool secret) {
    for (Field& field : fields) {
        const bool hidden = (secret && !field.value) ||
                            spellsOut(field, [&](Value value) { return protocol.isSecret(value); });
        if (hidden) {
            field.text = "(hidden)";
            field.content.clear();
        }
        redact(field.children, protocol, hidden);
    }
}

} // namespace

Trace withoutSecrets(Trace trace) {
    const Definition& protocol = trace.definition();
    std::vector<Value> secrets = trace.values();
    std::erase_if(secrets, [&](Value value) { return !trace.isSecret(value); });
    if (trace.resumes)
        trace.resumes = std::make_shared<const Trace>(withoutSecrets(*trace.resumes));
    trace.seed.reset();
    trace.notes.emplace_back("Secrets are hidden.");
    for (Session& session : trace.sessions)
        for (ValueTable* table : {&session.values, &session.adversary})
            std::erase_if(*table, [&](const auto& entry) {
                return contains(secrets, entry.first) || protocol.isSecret(entry.first);
            });
    for (Message& message : trace.messages) {
        message.plaintext.reset();
        redact(message.fields, protocol, false);
    }
    for (Verdict& verdict : trace.verdicts)
        verdict.agreement.clear();
    return trace;
}

} // namespace edhoc
