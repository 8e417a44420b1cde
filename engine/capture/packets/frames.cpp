// libpcap refuses a pcapng file whose interfaces differ in link type, hence this reader.

#include "engine/capture/packets/frames.h"

#include "engine/base/text.h"

#include <cmath>

namespace edhoc::capture {
namespace {

constexpr std::uint32_t microsecondMagic = 0xa1b2c3d4;
constexpr std::uint32_t nanosecondMagic = 0xa1b23c4d;
constexpr std::uint32_t sectionBlock = 0x0a0d0d0a;
constexpr std::uint32_t byteOrderMagic = 0x1a2b3c4d;

bool isPcapMagic(std::uint32_t number) {
    return number == microsecondMagic || number == nanosecondMagic;
}

class FrameReader {
public:
    FrameReader(Stream& stream, const std::function<void(const Frame&)>& visit)
        : stream_(stream), visit_(visit) {}

    std::optional<std::string> readPcap() {
        const ByteView header = stream_.peek(24);
        if (header.size() < 24)
            return cutShort();
        little_ = !isPcapMagic(numberAt(header, 0, 4));
        const long double tick = word(header, 0) == nanosecondMagic ? 1e-9L : 1e-6L;
        const std::uint32_t linkType = word(header, 20) % 0x10000;
        for (stream_.skip(24); !stream_.peek(16).empty();) {
            if (stream_.peek(16).size() < 16)
                return cutShort();
            const std::size_t size = 16 + std::size_t{word(stream_.peek(16), 8)};
            if (size > maxFrameSize)
                return damaged("a frame's length is absurd");
            const ByteView record = stream_.peek(size);
            if (record.size() < size)
                return cutShort();
            emit(word(record, 0) + tick * word(record, 4), linkType, record.subspan(16));
            stream_.skip(size);
        }
        return stream_.failure().empty() ? std::nullopt : std::optional(cutShort());
    }

    std::optional<std::string> readPcapng() {
        while (!stream_.peek(12).empty()) {
            const ByteView head = stream_.peek(12);
            if (head.size() < 12)
                return cutShort();
            if (word(head, 0) == sectionBlock) {
                little_ = numberAt(head, 8, 4) != byteOrderMagic;
                interfaces_.clear();
            }
            const std::size_t size = word(head, 4);
            if (size < 12 || size % 4 != 0 || size > maxFrameSize)
                return damaged("a block's length is absurd");
            const ByteView block = stream_.peek(size);
            if (block.size() < size)
                return cutShort();
            if (word(block, size - 4) != size ||
                !readBlock(word(block, 0), block.subspan(8, size - 12)))
                return damaged("a block contradicts itself");
            stream_.skip(size);
        }
        return stream_.failure().empty() ? std::nullopt : std::optional(cutShort());
    }

private:
    struct Interface {
        std::uint32_t linkType;
        long double tick;
    };

    [[nodiscard]] std::uint32_t word(ByteView bytes, std::size_t at, std::size_t size = 4) const {
        return numberAt(bytes, at, size, little_);
    }

    [[nodiscard]] std::string cutShort() const {
        return cat("The file is cut short after frame ", count_,
                   stream_.failure().empty() ? "" : ": " + stream_.failure(), ".");
    }

    [[nodiscard]] std::string damaged(std::string_view cause) const {
        return cat("The file is damaged at byte ", stream_.offset(), ", after frame ", count_, ": ",
                   cause, ".");
    }

    void emit(std::optional<long double> time, std::uint32_t linkType, ByteView data) {
        if (time && !epoch_)
            epoch_ = time;
        visit_(
            {{++count_, time ? std::optional(static_cast<double>(*time - *epoch_)) : std::nullopt},
             linkType,
             data});
    }

    void addInterface(ByteView body) {
        constexpr std::uint32_t resolutionOption = 9;
        Interface interface { word(body, 0, 2), 1e-6L };
        for (std::size_t at = 8; at + 5 <= body.size();
             at += 4 + (std::size_t{word(body, at + 2, 2)} + 3) / 4 * 4)
            if (word(body, at, 2) == resolutionOption)
                interface.tick =
                    std::pow(body[at + 4] < 0x80 ? 10.0L : 2.0L, -(body[at + 4] % 0x80));
        interfaces_.push_back(interface);
    }

    bool readBlock(std::uint32_t type, ByteView body) {
        enum Block : std::uint32_t { InterfaceBlock = 1, Obsolete = 2, Simple = 3, Enhanced = 6 };
        if (type == InterfaceBlock) {
            if (body.size() < 8)
                return false;
            addInterface(body);
        } else if (type == Simple) {
            if (body.size() < 4 || interfaces_.empty())
                return false;
            emit(std::nullopt, interfaces_.front().linkType,
                 body.subspan(4, std::min<std::size_t>(word(body, 0), body.size() - 4)));
        } else if (type == Enhanced || type == Obsolete) {
            const std::size_t index =
                body.size() < 20 ? SIZE_MAX : word(body, 0, type == Enhanced ? 4 : 2);
            if (index >= interfaces_.size() || word(body, 12) > body.size() - 20)
                return false;
            const std::uint64_t ticks = std::uint64_t{word(body, 4)} << 32U | word(body, 8);
            emit(interfaces_[index].tick * static_cast<long double>(ticks),
                 interfaces_[index].linkType, body.subspan(20, word(body, 12)));
        }
        return true;
    }

    Stream& stream_;
    const std::function<void(const Frame&)>& visit_;
    bool little_ = false;
    std::vector<Interface> interfaces_;
    std::uint64_t count_ = 0;
    std::optional<long double> epoch_;
};

} // namespace

bool isCapture(ByteView start) {
    return start.size() >= 4 &&
           (isPcapMagic(numberAt(start, 0, 4)) || isPcapMagic(numberAt(start, 0, 4, true)) ||
            numberAt(start, 0, 4) == sectionBlock);
}

std::optional<std::string> readFrames(Stream& stream,
                                      const std::function<void(const Frame&)>& visit) {
    FrameReader reader(stream, visit);
    return numberAt(stream.peek(4), 0, 4) == sectionBlock ? reader.readPcapng() : reader.readPcap();
}

} // namespace edhoc::capture
