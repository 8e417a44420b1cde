#include "app/live_commands.h"

#include "app/scenario_options.h"
#include "engine/capture/keys/key_ring.h"
#include "engine/live/keygen.h"
#include "engine/report/layout.h"

namespace edhoc::app {
namespace {

Curve curveNamed(const std::string& name) {
    using enum Curve;
    std::vector<std::string> names;
    for (const Curve curve : {P256, P384, X25519, Ed25519, X448, Ed448, MlDsa44, MlDsa87}) {
        if (equalIgnoringCase(name, traitsOf(curve).name))
            return curve;
        names.emplace_back(traitsOf(curve).name);
    }
    throw InputError(cat("--curve: '", printable(name), "' is not one of ", listOf(names, "or")));
}

Credential credentialIn(const std::string& file) {
    capture::KeyRing ring;
    ring.addFile(file);
    for (const capture::KeyRing::Listed& listed : ring.credentials())
        if (listed.credential.format != CredentialFormat::CoseKey)
            return listed.credential;
    throw InputError(printable(file) + ": it holds no credential");
}

/// That of --curve, or else the one with which the method authenticates in the suite.
Curve curveFor(const KeygenOptions& options, std::optional<Method> method) {
    if (options.curve)
        return curveNamed(*options.curve);
    const CipherSuite& suite = suiteById(options.suite ? suiteOf("--suite", *options.suite) : 2);
    const Parameters parameters{
        {}, method.value_or(suite.usesKem() ? Method::SigSig : Method::StatStat), suite.id};
    if (const auto reason = whyNoStaticDh(suite, parameters.method))
        throw InputError(*reason);
    const Curve ofI = parameters.authenticationCurve(Role::Initiator);
    const Curve ofR = parameters.authenticationCurve(Role::Responder);
    if (ofI != ofR)
        throw InputError(cat("there the Initiator has a key on ", traitsOf(ofI).name,
                             " and the Responder on ", traitsOf(ofR).name,
                             "; choose with --curve"));
    return ofI;
}

std::vector<live::KeyFile> filesFor(const KeygenOptions& options) {
    live::KeyRequest request{
        options.subject.value_or(std::filesystem::path(options.name).filename())};
    if (options.kid)
        request.kid = within("--kid", [&] { return fromHex(*options.kid); });
    std::optional<Method> method;
    if (options.method)
        method = choice<Method>("--method", *options.method);
    if (method == Method::Psk) {
        if (options.curve || options.credential || options.peer || options.uri)
            throw InputError("a PSK takes no --curve, --credential, --peer or --uri");
        // Any suite will do, but it must be one.
        if (options.suite)
            suiteOf("--suite", *options.suite);
        return live::generatePskFiles(request.subject, request.kid);
    }
    request.curve = curveFor(options, method);
    const auto kind = choice<CredentialKind>("--credential", options.credential.value_or("kid"));
    request.certificate = kind == CredentialKind::X5t || kind == CredentialKind::X5chain;
    request.byValue = isByValue(kind);
    if (options.peer)
        request.peer = credentialIn(*options.peer);
    request.uri = options.uri.value_or(request.uri);
    return live::generateKeyFiles(request);
}

} // namespace

std::string keygenCommand(const KeygenOptions& options) {
    const std::vector<live::KeyFile> files = filesFor(options);
    std::vector<FileUse> outputs{standardOutput()};
    outputs.reserve(1 + files.size());
    for (const live::KeyFile& file : files) {
        if (std::error_code ignored; std::filesystem::exists(options.name + file.suffix, ignored))
            throw InputError(printable(options.name + file.suffix) +
                             ": it exists, and keys are never overwritten");
        outputs.push_back({"the new " + file.suffix, options.name + file.suffix});
    }
    requireSafeOutputs({{"--peer", options.peer}}, outputs);
    std::vector<std::vector<std::string>> rows;
    for (const live::KeyFile& file : files) {
        writeFile(options.name + file.suffix, file.content, file.access);
        rows.push_back({printable(options.name + file.suffix),
                        file.access == FileAccess::OwnerOnly ? "secret" : "public", file.purpose});
    }
    return report::columns(rows, 0);
}

} // namespace edhoc::app
