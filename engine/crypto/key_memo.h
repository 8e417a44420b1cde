#pragma once

#include "engine/crypto/public_key.h"

#include <map>
#include <mutex>

namespace edhoc {

/// Remembers each result, so that running a scenario again with one thing changed repeats no
/// curve arithmetic. Safe to share between threads; it forgets everything when it grows large.
class KeyMemo final : public KeyOperations {
public:
    PublicKey publicKey(Curve curve, ByteView privateKey) override;
    std::optional<KeyDefect> defectOf(Curve curve, ByteView x) override;
    std::optional<Bytes> agree(Curve curve, ByteView privateKey, ByteView peerX) override;
    Bytes sign(Curve curve, ByteView privateKey, ByteView message) override;
    bool verify(const PublicKey& key, ByteView message, ByteView signature) override;
    std::optional<Encapsulation> encapsulate(Curve kem, ByteView key, ByteView randomness) override;

private:
    template <typename Result>
    using Table = std::map<std::string, Result>;

    template <typename Result, typename Compute>
    Result recall(Table<Result>& table, Curve curve, std::initializer_list<ByteView> operands,
                  Compute compute);

    std::mutex mutex_;
    Table<PublicKey> publicKeys_;
    Table<std::optional<KeyDefect>> defects_;
    Table<std::optional<Bytes>> secrets_;
    Table<Bytes> signatures_;
    Table<bool> verifications_;
    Table<std::optional<Encapsulation>> encapsulations_;
};

} // namespace edhoc
