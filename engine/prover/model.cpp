#include "engine/prover/model.h"

#include "engine/prover/processes.h"
#include "engine/prover/queries.h"
#include "engine/report/layout.h"
#include "engine/report/search_report.h"

namespace edhoc::prover {
namespace {

constexpr std::string_view idealisations = R"(
   What is idealised:
   - Cryptography is perfect. Hashes and key derivations never collide and cannot be inverted,
     signatures and ciphertexts with a tag cannot be altered, and no derived value can be guessed.
   - Diffie-Hellman has one law, ECDH(x, public(y)) = ECDH(y, public(x)). There are no weak points,
     and no two encodings of one point.
   - Messages are terms, not bytes. Terms of different form are different bytes, and a field keeps
     its bounds. All lengths that vary are one constant, and there is no padding.
   - XOR is malleable field by field. An identifier or credential under it can be guessed, so it
     stands in clear and the adversary sets it at will. Who knows any other field learns that part
     of the keystream, and can replace the field.
   - All sessions use one method and suite. A Responder accepts any SUITES_I. There are no errors.
   - A message has EAD only where the options give it some; then the adversary chooses it.
   - There is any number of devices, each in both roles, with one key for each kind of
     authentication. Each accepts all, and an ID_CRED_x names one credential. The adversary has
     every credential, starts the sessions and chooses their connection identifiers. No Initiator
     means to reach itself.
)";

constexpr std::string_view primitives = R"(free network: channel.

type role.
const Initiator, Responder: role.

(* Devices and their credentials *)
type device.
const phone, lock: device.
type key_use.
const signing, static_dh: key_use.
fun private_key(device, key_use): bitstring [private].
fun public(bitstring): bitstring.
fun CRED(device, key_use): bitstring [data].
fun ID_CRED(device, key_use): bitstring [data].
reduc forall owner: device, use: key_use;
  public_key_in(CRED(owner, use)) = public(private_key(owner, use)).

(* The cipher suite *)
fun ECDH(bitstring, bitstring): bitstring.
equation forall x: bitstring, y: bitstring; ECDH(x, public(y)) = ECDH(y, public(x)).

(* Only a hint for the order of resolution. Without it ProVerif follows chains of sessions for ever. *)
nounif x: bitstring; attacker(public(x)).

fun H(bitstring): bitstring.
fun EDHOC_Extract(bitstring, bitstring): bitstring.
(* Without the length, since a shorter output is the start of a longer one. *)
fun EDHOC_Expand(bitstring, bitstring): bitstring.

fun Sign(bitstring, bitstring): bitstring.
reduc forall key: bitstring, text: bitstring; Verify(public(key), text, Sign(key, text)) = true.

fun Encrypt(bitstring, bitstring, bitstring, bitstring): bitstring.
reduc forall key: bitstring, nonce: bitstring, aad: bitstring, text: bitstring;
  Decrypt(key, nonce, aad, Encrypt(key, nonce, aad, text)) = text.
reduc forall key: bitstring, nonce: bitstring, aad: bitstring, text: bitstring;
  decrypt_ignoring_tag(key, nonce, Encrypt(key, nonce, aad, text)) = text.

(* One field under its part of a keystream *)
fun part_of(bitstring, bitstring): bitstring.
fun XOR(bitstring, bitstring): bitstring.
reduc forall field: bitstring, pad: bitstring; unmask(XOR(field, pad), pad) = field.
reduc forall field: bitstring, pad: bitstring; pad_under(XOR(field, pad), field) = pad.
)";

constexpr std::string_view noiseUnderXor = R"(fun unmask_anything(bitstring, bitstring): bitstring
  reduc forall field: bitstring, pad: bitstring; unmask_anything(XOR(field, pad), pad) = field
  otherwise forall other: bitstring, pad: bitstring; unmask_anything(other, pad) = XOR(other, pad).
)";

/// Only a star can open or close a comment.
std::string commentLines(std::string text) {
    std::ranges::replace_if(
        text, [](char letter) { return letter == '*' || letter < ' ' || letter > '~'; }, '?');
    return report::wrapped("   ", text);
}

std::string headerOf(const ProofRequest& request, const Settings& settings) {
    std::string text =
        cat("(* A model for ProVerif 2.05, written by EDHOC Explorer.\n\n",
            commentLines(cat(report::describeModel(settings), ", method ",
                             static_cast<int>(settings.method), " (", nameOf(settings.method),
                             "), from the definition ", settings.protocol().name(), ".")),
            commentLines(describeScope(request)), idealisations);
    if (settings.weakenings.contains(Weakening::SuiteOrder))
        text += "   - With one suite, the order of suites makes no difference.\n";
    for (const Property property : allOf<Property>())
        if (const std::optional<std::string> reason = whyNoQueryFor(property))
            text +=
                "\n" + commentLines(cat("There is no query for ", nameOf(property), ". ", *reason));
    return text + "*)\n\n";
}

/// As in the search, all devices are alike and make no mistakes.
Settings protocolSettings(const Settings& given, Method method) {
    Settings settings = given;
    settings.method = method;
    settings.attack = Attack::Eavesdrop;
    settings.reveals.clear();
    settings.preferredSuites.clear();
    settings.remembersSuite = false;
    settings.stranger.reset();
    settings.blunder.reset();
    settings.initiator = settings.responder = {};
    if (const std::optional<std::string> reason = whyImpossible(settings))
        throw InputError(*reason);
    return settings;
}

} // namespace

std::string Model::with(const std::string& queries) const {
    return cat(declarations, "\n", queries, "\n", processes);
}

Model modelFor(const ProofRequest& request, Method method) {
    const Settings settings = protocolSettings(request.settings, method);
    Terms terms(settings);
    std::string processes = leakProcesses(method, request.mayReveal);
    for (const Role role : allOf<Role>())
        processes += processOf(role, terms, request.mayReveal) + "\n";
    processes += mainProcess(request.mayReveal);
    requireSingleUse(terms);

    const bool hasNoise = processes.find("unmask_anything(") != std::string::npos;
    return {cat(headerOf(request, settings), primitives, hasNoise ? noiseUnderXor : "",
                "\n(* The definition's structures and constants. A tuple is a CBOR sequence. *)\n",
                terms.declarations(),
                settings.revision == Revision::Draft00
                    ? "\ntable own_ephemeral_keys(device, bitstring).\n"
                    : "",
                "\n", eventDeclarations()),
            std::move(processes)};
}

} // namespace edhoc::prover
