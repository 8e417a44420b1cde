#include "engine/crypto/point_check.h"

#include "engine/base/names.h"
#include "engine/crypto/botan_compat.h"

#include <gmpxx.h>

namespace edhoc {
namespace {

mpz_class numberFrom(ByteView bigEndian) {
    mpz_class number;
    mpz_import(number.get_mpz_t(), bigEndian.size(), 1, 1, 0, 0, bigEndian.data());
    return number;
}

/// y^2 = x^3 + ax + b modulo p.
struct Equation {
    explicit Equation(Curve curve) {
        const auto convert = [curve](const Botan::BigInt& number) {
            return numberFrom(botan::bytesFrom(number, traitsOf(curve).keyLength));
        };
        const Botan::EC_Group& group = botan::group(curve);
        a = convert(group.get_a());
        b = convert(group.get_b());
        p = convert(group.get_p());
    }

    [[nodiscard]] mpz_class ySquared(const mpz_class& x) const { return ((x * x + a) * x + b) % p; }

    mpz_class a, b, p;
};

const Equation& equationOf(Curve curve) {
    if (curve == Curve::P256) {
        static const Equation p256(curve);
        return p256;
    }
    static const Equation p384(curve);
    return p384;
}

} // namespace

// With Botan's Jacobi symbol, this would be most of the cost of reading a capture. GMP's is not
// constant-time, and sees public keys only.
bool isOnCurve(Curve curve, ByteView x) {
    const Equation& equation = equationOf(curve);
    const mpz_class number = numberFrom(x);
    const mpz_class ySquared = equation.ySquared(number);
    return number < equation.p && mpz_jacobi(ySquared.get_mpz_t(), equation.p.get_mpz_t()) >= 0;
}

bool isPoint(const PublicKey& key) {
    const Equation& equation = equationOf(key.curve);
    const mpz_class x = numberFrom(key.x);
    const mpz_class y = numberFrom(key.y);
    return x < equation.p && y < equation.p && y * y % equation.p == equation.ySquared(x);
}

bool hasReducedScalar(ByteView ed25519Signature) {
    static const mpz_class order =
        (mpz_class(1) << 252) + mpz_class("27742317777372353535851937790883648493");
    const ByteView littleEndian = ed25519Signature.subspan(ed25519Signature.size() / 2);
    return numberFrom(Bytes(littleEndian.rbegin(), littleEndian.rend())) < order;
}

bool hasLowOrder(Curve curve, ByteView x) {
    Bytes point = toBytes(x);
    if (curve == Curve::X448) {
        // 0, 1, p - 1, p and p + 1, with p = 2^448 - 2^224 - 1.
        static const std::array points{
            Bytes(56), concat({Bytes{1}, Bytes(55)}),
            concat({Bytes{0xfe}, Bytes(27, 0xff), Bytes{0xfe}, Bytes(27, 0xff)}),
            concat({Bytes(28, 0xff), Bytes{0xfe}, Bytes(27, 0xff)}),
            concat({Bytes(28), Bytes(28, 0xff)})};
        return contains(points, point);
    }
    static const std::array points{
        Bytes(32),
        concat({Bytes{1}, Bytes(31)}),
        fromHex("e0eb7a7c3b41b8ae1656e3faf19fc46ada098deb9c32b1fd866205165f49b800"),
        fromHex("5f9c95bca3508c24b1d0b1559c83ef5b04445cc4581c8e86d8224eddd09f1157"),
        concat({Bytes{0xec}, Bytes(30, 0xff), Bytes{0x7f}}),
        concat({Bytes{0xed}, Bytes(30, 0xff), Bytes{0x7f}}),
        concat({Bytes{0xee}, Bytes(30, 0xff), Bytes{0x7f}})};
    // X25519 ignores the top bit.
    point.back() &= 0x7fU;
    return contains(points, point);
}

} // namespace edhoc
