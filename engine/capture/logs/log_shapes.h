#pragma once

// Whether a reading of a log makes sense, by its length and its structure alone.

#include "engine/capture/packets/dissector.h"
#include "engine/capture/sessions/shapes.h"

namespace edhoc::capture {

inline constexpr std::uint8_t derSequenceTag = 0x30;

bool isKeySized(std::size_t size);

/// As a credential or an ID_CRED_x does.
bool startsSmallMap(ByteView bytes);

enum class CborState { Whole, CutOff, Malformed };
CborState stateAsCbor(ByteView sequence);

bool looksLikeEdhoc(ByteView bytes);

/// Whether a message or a credential may start with these bytes.
bool mayStartValue(ByteView bytes);

/// Whether it is the start of a message, a credential or DER, and no more.
bool stopsShort(ByteView bytes);

/// The message, if the rest is the zeros of a buffer that was printed whole.
ByteView withoutPadding(ByteView bytes);

/// Visits the bytes if they are a CoAP message, which then has endpoints without an address, or the
/// UDP datagram in them if they are a frame.
void forEachDatagram(ByteView bytes, const Place& place,
                     const std::function<void(const Datagram&)>& visit);

/// The payload, if the bytes are a CoAP message or a frame with EDHOC in it.
std::optional<Bytes> carriedMessage(ByteView bytes);

/// Whether the bytes can be all of the named value; without a name, of a message, a credential or
/// a key in DER.
bool isSound(std::optional<Value> name, ByteView bytes);

} // namespace edhoc::capture
