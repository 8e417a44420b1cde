#include "engine/trace/redaction.h"

namespace edhoc {
namespace {

void redact(std::vector<Field>& fields, bool secret) {
    for (Field& field : fields) {
        const bool hidden = field.value ? isSecret(*field.value) : secret;
        if (hidden) {
            field.text = "(hidden)";
            field.content.clear();
        }
        redact(field.children, hidden);
    }
}

} // namespace

Trace withoutSecrets(Trace trace) {
    trace.seed.reset();
    trace.notes.emplace_back("Secrets are hidden.");
    for (Session& session : trace.sessions)
        for (ValueTable* table : {&session.values, &session.adversary})
            std::erase_if(*table, [](const auto& entry) { return isSecret(entry.first); });
    for (Message& message : trace.messages) {
        message.plaintext.reset();
        redact(message.fields, false);
    }
    for (Verdict& verdict : trace.verdicts)
        verdict.agreement.clear();
    return trace;
}

} // namespace edhoc
