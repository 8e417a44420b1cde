#include "engine/prover/primitives.h"

namespace edhoc::prover {
namespace {

/// Declarations, and what they leave out.
struct Primitive {
    std::string_view declarations, idealisation;
};

constexpr std::string_view devices = R"(free network: channel.

type role.
const Initiator, Responder: role.
fun public(bitstring): bitstring.

(* Devices and their credentials *)
type device.
const phone, lock: device.
)";

constexpr Primitive keyPairs{
    R"(type key_use.
const signing, static_dh: key_use.
fun private_key(device, key_use): bitstring [private].
fun CRED(device, key_use): bitstring [data].
fun ID_CRED(device, key_use): bitstring [data].
reduc forall owner: device, use: key_use;
  public_key_in(CRED(owner, use)) = public(private_key(owner, use)).
)",
    R"(   - There is any number of devices, each in both roles, with one key for each kind of
     authentication. Each accepts all, and an ID_CRED_x names one credential.
)"};

constexpr Primitive preSharedKeys{
    R"(type pairing.
(* The Initiator's device first. *)
fun pair(device, device): pairing.
reduc forall caller: device, called: device; caller_in(pair(caller, called), called) = caller.
fun pre_shared_key(pairing): bitstring [private].
fun CRED(device, pairing): bitstring [data].
fun ID_CRED(pairing): bitstring [data].
)",
    R"(   - There is any number of devices, each in both roles. Each ordered pair of two has a PSK, which
     ID_CRED_PSK names. No credential contains the PSK.
)"};

constexpr Primitive onePskForBothDirections{
    "equation forall a: device, b: device; pair(a, b) = pair(b, a).\n",
    "   - Weakened: two devices have one PSK, whichever of them calls.\n"};

constexpr Primitive equalCredentials{"const household: device.\n",
                                     "   - Weakened: CRED_I equals CRED_R.\n"};

constexpr Primitive diffieHellman{
    R"(
(* The cipher suite *)
fun ECDH(bitstring, bitstring): bitstring.
equation forall x: bitstring, y: bitstring; ECDH(x, public(y)) = ECDH(y, public(x)).
)",
    R"(   - Diffie-Hellman has one law, ECDH(x, public(y)) = ECDH(y, public(x)). There are no weak points,
     and no two encodings of one point.
)"};

constexpr Primitive keyEncapsulation{
    R"(
(* The cipher suite. Encapsulation takes the randomness and the key. *)
fun KEM_ciphertext(bitstring, bitstring): bitstring.
fun KEM_secret(bitstring, bitstring): bitstring.
fun rejection_secret(bitstring, bitstring): bitstring.
fun Decapsulate(bitstring, bitstring): bitstring
  reduc forall x: bitstring, y: bitstring;
    Decapsulate(x, KEM_ciphertext(y, public(x))) = KEM_secret(y, public(x))
  otherwise forall x: bitstring, other: bitstring;
    Decapsulate(x, other) = rejection_secret(x, other).
)",
    R"(   - The KEM's secret depends on the randomness and on the key, as in ML-KEM. A false ciphertext is
     not refused: it gives a secret that only the holder of X can compute.
)"};

constexpr Primitive otherAlgorithms{
    R"(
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
)",
    R"(   - Cryptography is perfect. Hashes and key derivations never collide and cannot be inverted,
     signatures and ciphertexts with a tag cannot be altered, and no derived value can be guessed.
   - Messages are terms, not bytes. Terms of different form are different bytes, and a field keeps
     its bounds. All lengths that vary are one constant, and there is no padding.
   - XOR is malleable field by field. An identifier or credential under it can be guessed, so it
     stands in clear and the adversary sets it at will. Who knows any other field learns that part
     of the keystream, and can replace the field.
   - All sessions use one method and suite. A Responder accepts any SUITES_I. There are no errors.
   - A message has EAD only where the options give it some; then the adversary chooses it.
   - The adversary has every credential, starts the sessions and chooses their connection
     identifiers. No Initiator means to reach itself.
)"};

std::vector<Primitive> primitivesIn(const Settings& settings) {
    std::vector parts{settings.method == Method::Psk ? preSharedKeys : keyPairs};
    if (settings.weakenings.contains(Weakening::PskPerDirection))
        parts.push_back(onePskForBothDirections);
    if (settings.weakenings.contains(Weakening::DistinctCredentials))
        parts.push_back(equalCredentials);
    parts.push_back(suiteById(settings.suite).usesKem() ? keyEncapsulation : diffieHellman);
    parts.push_back(otherAlgorithms);
    return parts;
}

} // namespace

std::string primitivesFor(const Settings& settings) {
    std::string text(devices);
    for (const Primitive& part : primitivesIn(settings))
        text += part.declarations;
    return text;
}

std::string idealisationsOf(const Settings& settings) {
    std::string text;
    for (const Primitive& part : primitivesIn(settings))
        text += part.idealisation;
    if (settings.weakenings.contains(Weakening::SuiteOrder))
        text += "   - With one suite, the order of suites makes no difference.\n";
    return text;
}

std::string_view noiseUnderXor() {
    return R"(fun unmask_anything(bitstring, bitstring): bitstring
  reduc forall field: bitstring, pad: bitstring; unmask_anything(XOR(field, pad), pad) = field
  otherwise forall other: bitstring, pad: bitstring; unmask_anything(other, pad) = XOR(other, pad).
)";
}

} // namespace edhoc::prover
