"""Recomputes a suite 25 run, given as JSON on standard input, with PyCryptodome and cryptography."""

import json
import sys
from hashlib import shake_256

import cbor2
from Crypto.Hash import KMAC256
from cryptography.hazmat.primitives.asymmetric import ed448, x448

run = json.load(sys.stdin)
v = {name: bytes.fromhex(value) for name, value in run["initiator"]["values"].items()}


def kmac(key, data, length):
    return KMAC256.new(key=key, data=data, mac_len=length).digest()


def kdf(prk, label, context, length):
    return kmac(prk, cbor2.dumps(label) + cbor2.dumps(context) + cbor2.dumps(length), length)


def digest(data):
    return shake_256(data).digest(64)


def agree(private, public):
    return x448.X448PrivateKey.from_private_bytes(private).exchange(x448.X448PublicKey.from_public_bytes(public))


th_2 = digest(cbor2.dumps(v["G_Y"]) + cbor2.dumps(digest(v["message_1"])))
prk = kmac(th_2, agree(v["X"], v["G_Y"]), 64)
ours = {"TH_2": th_2, "PRK_2e": prk, "KEYSTREAM_2": kdf(prk, 0, th_2, len(v["PLAINTEXT_2"]))}
th_3 = digest(cbor2.dumps(th_2) + v["PLAINTEXT_2"] + v["CRED_R"])
th_4 = digest(cbor2.dumps(th_3) + v["PLAINTEXT_3"] + v["CRED_I"])
static = run["method"] == 3
if static:
    prk = kmac(kdf(prk, 1, th_2, 64), agree(v["X"], v["PK_R"]), 64)
else:
    ed448.Ed448PublicKey.from_public_bytes(v["PK_R"]).verify(v["Signature_or_MAC_2"], v["Sig_structure_2"])
ours["MAC_2"] = kdf(prk, 2, v["context_2"], 16 if static else 64)
ours["K_3"] = kdf(prk, 3, th_3, 32)
if static:
    prk = kmac(kdf(prk, 5, th_3, 64), agree(v["SK_I"], v["G_Y"]), 64)
ours["PRK_out"] = kdf(prk, 7, th_4, 64)
ours["OSCORE_Master_Secret"] = kdf(kdf(ours["PRK_out"], 10, b"", 64), 0, b"", 32)

print(" ".join(name for name, value in ours.items() if v[name] != value) or f"{len(ours)} values agree")
