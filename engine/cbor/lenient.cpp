#include "engine/cbor/lenient.h"

namespace edhoc::cbor {

Item parseOrNothing(ByteView encoded) {
    try {
        return parse(encoded);
    } catch (const Malformed&) {
        return {};
    }
}

const Item& untagged(const Item& item) {
    return item.type == Type::Tag && !item.children.empty() ? untagged(item.children.front())
                                                            : item;
}

} // namespace edhoc::cbor
