#include "engine/crypto/key_memo.h"

#include "engine/base/text.h"
#include "engine/crypto/symmetric.h"

namespace edhoc {

template <typename Result, typename Compute>
Result KeyMemo::recall(Table<Result>& table, Curve curve, std::initializer_list<ByteView> operands,
                       Compute compute) {
    constexpr std::size_t maxEntries = 50000;
    constexpr std::size_t longestKept = 128;
    std::string key(traitsOf(curve).name);
    for (const ByteView operand : operands) {
        key += cat(":", operand.size(), ":");
        const Bytes kept =
            operand.size() > longestKept ? digest(Hash::Sha256, operand) : toBytes(operand);
        key.append(kept.begin(), kept.end());
    }
    {
        const std::scoped_lock lock(mutex_);
        if (const auto found = table.find(key); found != table.end())
            return found->second;
    }
    Result result = compute();
    const std::scoped_lock lock(mutex_);
    if (table.size() >= maxEntries)
        table.clear();
    table.emplace(std::move(key), result);
    return result;
}

PublicKey KeyMemo::publicKey(Curve curve, ByteView privateKey) {
    return recall(publicKeys_, curve, {privateKey},
                  [&] { return KeyOperations::publicKey(curve, privateKey); });
}

std::optional<KeyDefect> KeyMemo::defectOf(Curve curve, ByteView x) {
    return recall(defects_, curve, {x}, [&] { return KeyOperations::defectOf(curve, x); });
}

std::optional<Bytes> KeyMemo::agree(Curve curve, ByteView privateKey, ByteView peerX) {
    return recall(secrets_, curve, {privateKey, peerX},
                  [&] { return KeyOperations::agree(curve, privateKey, peerX); });
}

Bytes KeyMemo::sign(Curve curve, ByteView privateKey, ByteView message) {
    return recall(signatures_, curve, {privateKey, message},
                  [&] { return KeyOperations::sign(curve, privateKey, message); });
}

bool KeyMemo::verify(const PublicKey& key, ByteView message, ByteView signature) {
    return recall(verifications_, key.curve, {key.x, key.y, message, signature},
                  [&] { return KeyOperations::verify(key, message, signature); });
}

std::optional<Encapsulation> KeyMemo::encapsulate(Curve kem, ByteView key, ByteView randomness) {
    return recall(encapsulations_, kem, {key, randomness},
                  [&] { return KeyOperations::encapsulate(kem, key, randomness); });
}

} // namespace edhoc
