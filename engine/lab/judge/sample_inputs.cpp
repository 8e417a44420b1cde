#include "engine/lab/judge/sample_inputs.h"

#include "engine/cbor/reader.h"
#include "engine/cbor/writer.h"
#include "engine/credentials/psk.h"
#include "engine/lab/play/household.h"
#include "engine/lab/play/resumed.h"
#include "engine/protocol/definition/compiled.h"
#include "engine/protocol/encoding.h"

namespace edhoc {
namespace {

/// As long as a device's.
constexpr const char* sampleSubject = "device-001";

Credential sampleCertificate(Curve curve) {
    KeyOperations keys;
    const Bytes issuer = seededPrivateKey(0, "issuer", Curve::Ed25519);
    const Curve issued = traitsOf(curve).hasY ? curve : Curve::Ed25519;
    Credential certificate = makeCertificate(
        sampleSubject, keys.publicKey(issued, seededPrivateKey(0, "subject", issued)), issuer,
        keys);
    // Around an ML-DSA key, the OID is six bytes longer, and so are four DER lengths together.
    const std::size_t growth = traitsOf(curve).publicKeyLength - traitsOf(issued).publicKeyLength +
                               (isPostQuantum(curve) ? 12 : 0);
    const std::size_t der = cbor::parse(certificate.encoded).content.size() + growth;
    certificate.encoded = cbor::Writer().bytes(Bytes(der)).take();
    return certificate;
}

Credential sampleCredential(const Settings& settings, Role role) {
    const OwnInputs& own = settings.own(role);
    const Bytes kid = own.kid.value_or(Bytes{1});
    if (settings.method == Method::Psk)
        return {CredentialFormat::Ccs,
                own.credential.value_or(makePskCcs(sampleSubject, kid)),
                "",
                kid,
                {}};
    if (own.credential)
        return credentialOrNone(*own.credential)
            .value_or(Credential{CredentialFormat::X509, *own.credential, "", std::nullopt, {}});
    const Curve curve = settings.parameters().authenticationCurve(role);
    if (settings.credential == CredentialKind::X5t ||
        settings.credential == CredentialKind::X5chain)
        return sampleCertificate(curve);
    const Bytes coordinate(traitsOf(curve).publicKeyLength);
    const PublicKey key{curve, coordinate, traitsOf(curve).hasY ? coordinate : Bytes()};
    return settings.revision == Revision::Draft00 ? makeCoseKey(sampleSubject, kid, key)
                                                  : makeCcs(sampleSubject, kid, key);
}

} // namespace

std::map<Value, Bytes> sampleInputsOf(const Settings& settings) {
    std::vector<SuiteId> offer = settings.preferredSuites;
    offer.push_back(settings.suite);
    std::map<Value, Bytes> inputs{{Value::PSK, settings.psk.value_or(Bytes(32))},
                                  {Value::METHOD, encodeMethod(settings.parameters())},
                                  {Value::SUITES_I, encodeSuitesI(offer, settings.revision)}};
    for (const Role role : allOf<Role>()) {
        const RoleValues& values = valuesOf(role);
        const OwnInputs& own = settings.own(role);
        const Credential credential = sampleCredential(settings, role);
        inputs[values.connectionId] = own.connectionId.value_or(Bytes{1});
        inputs[values.cred] = credential.encoded;
        inputs[values.idCred] =
            own.idCred ? *own.idCred
                       : makeIdCred(kindFor(credential, settings.credential), credential);
    }
    for (const MessageKind kind : allOf<MessageKind>())
        if (kind != MessageKind::Error)
            inputs[valuesOf(kind).ead] =
                settings.ead.contains(kind) ? settings.ead.at(kind) : Bytes();
    return inputs;
}

Settings resumedSample(const Settings& settings) {
    Settings second = resumingSettings(settings);
    const std::optional<Value> kid = second.protocol().find("rKID");
    const auto compiled = definition::compiledFor(second.parameters());
    const bool isDefined = kid && compiled->formulas.contains(*kid);
    second.initiator.kid = Bytes(isDefined ? compiled->formulas.at(*kid).size.value_or(2) : 2);
    return second;
}

} // namespace edhoc
