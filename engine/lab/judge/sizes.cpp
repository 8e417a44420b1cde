#include "engine/lab/judge/sizes.h"

#include "engine/lab/play/lab.h"
#include "engine/protocol/plan.h"

namespace edhoc {
namespace {

MessageSize measure(const Message& message, const Parameters& parameters) {
    using enum Value;
    MessageSize size{message.kind, message.bytes.size(), {}};
    const auto add = [&](Expense expense, std::initializer_list<Value> values, bool withHead) {
        for (const Value value : values)
            if (const Field* field = findField(message.fields, value))
                size.parts[expense] += withHead ? field->span.size : field->content.size();
    };
    add(Expense::EphemeralKey, {G_X, G_Y}, false);
    add(Expense::Credential, {ID_CRED_I, ID_CRED_R}, true);
    add(Expense::Proof, {Signature_or_MAC_2, Signature_or_MAC_3}, false);
    add(Expense::Ead, {EAD_1, EAD_2, EAD_3, EAD_4}, true);
    for (const PlanStep& step : Schedule::of(parameters)->planFor(message.kind).steps)
        if (step.kind == PlanStep::Kind::Decrypt ? step.proves
                                                 : step.value == valuesOf(message.kind).ciphertext)
            size.parts[Expense::Tag] += traitsOf(parameters.suite().aead).tagLength;
    std::size_t rest = size.total;
    for (const auto& [expense, bytes] : size.parts)
        rest -= bytes;
    size.parts[Expense::Framing] = rest;
    return size;
}

} // namespace

std::vector<HandshakeSize> measureHandshakes(const Settings& settings) {
    using enum CredentialKind;
    const auto keys = std::make_shared<KeyMemo>();
    std::vector<HandshakeSize> all;
    for (const CredentialKind credential : {Kid, X5t, Kccs, X5chain})
        for (const Method method :
             {Method::StatStat, Method::StatSig, Method::SigStat, Method::SigSig}) {
            Settings plain;
            plain.revision = settings.revision;
            plain.definition = settings.definition;
            plain.suite = settings.suite;
            plain.message4 = settings.message4;
            plain.corr = settings.corr;
            plain.ead = settings.ead;
            plain.knownEad = true;
            plain.method = method;
            plain.credential = credential;
            if (whyImpossible(plain))
                continue;
            const Trace trace = runScenario({plain}, keys);
            HandshakeSize& row = all.emplace_back(HandshakeSize{method, credential, {}});
            for (const Message& message : trace.messages)
                if (message.kind != MessageKind::Error)
                    row.messages.push_back(measure(message, trace.parameters));
        }
    return all;
}

} // namespace edhoc
