#include "engine/capture/logs/log_messages.h"

#include "engine/capture/logs/log_numbers.h"
#include "engine/capture/logs/log_shapes.h"
#include "engine/capture/sessions/shapes.h"
#include "engine/cbor/writer.h"
#include "engine/protocol/decoding.h"

namespace edhoc::capture {
namespace {

constexpr std::size_t maxWarnings = 20;
/// Less than any message but an error.
constexpr std::size_t minMessage = 5;

bool mayBeMessage(const Bytes& bytes) {
    return looksLikeEdhoc(bytes) || isErrorMessage(bytes, Revision::Draft00);
}

Bytes messageIn(const Bytes& bytes) {
    Bytes message = toBytes(withoutPadding(bytes));
    if (looksLikeEdhoc(message) && stateAsCbor(message) == CborState::Whole)
        return message;
    return carriedMessage(bytes).value_or(std::move(message));
}

bool isFlawlessOpening(const Bytes& bytes) {
    const DecodedMessage1 offer =
        decodeMessage1(ByteView(bytes).subspan(bytes[0] == message1Prefix ? 1 : 0),
                       {Revision::Rfc9528, false, {}});
    return offer.whole && offer.faults.empty();
}

/// A receiver that prints its buffer with a wrong length shows what an earlier datagram left there.
bool isMessageWithTail(const Run& run, const Bytes& bytes) {
    constexpr std::size_t minMessage2 = 34;
    return !run.label.internal && bytes.size() > minMessage2 && bytes[0] == 0x58 &&
           firstItemSize(bytes) >= minMessage2 &&
           (mentions(run.words, "message") || mentions(run.words, "payload"));
}

/// Whether the words allow bytes of this shape to be a message, although they name none.
bool wordsAllow(const Run& run, const Bytes& bytes) {
    // The input of a hash may be message_1, or only start with it.
    if (looksLikeOpening(bytes))
        return !run.label.internal || isFlawlessOpening(bytes);
    const auto hasAny = [&](std::initializer_list<std::string_view> words) {
        return std::ranges::any_of(
            words, [&](std::string_view word) { return mentions(run.words, word); });
    };
    if (isErrorMessage(removePrefix(bytes).message, Revision::Rfc9528) ||
        !looksLikeLaterMessage(bytes))
        return saysNothing(run.words) || hasAny({"error", "payload", "response"});
    // A key with its CBOR head has the same shape as a message.
    return !run.label.internal && !hasAny({"item", "raw"});
}

/// The N/M/SIZE of a Block1 or Block2 option, as libcoap prints it before a payload.
std::optional<coap::Block> blockIn(std::string_view words) {
    const std::size_t option =
        words.find(words.find("c:POST") != std::string_view::npos ? "Block1:" : "Block2:");
    if (option == std::string_view::npos)
        return std::nullopt;
    const std::size_t start = option + std::string_view("Block1:").size();
    const std::string_view digits = wordAt(words, start);
    const auto number = valueOf(digits, 10);
    const auto size = valueOf(wordAt(words, start + digits.size() + 3), 10);
    if (!number || !size || *number > maxMessageSize || *size > maxMessageSize)
        return std::nullopt;
    return coap::Block{
        .offset = *number * *size, .more = words[start + digits.size() + 1] == 'M', .size = *size};
}

class MessageFinder {
public:
    explicit MessageFinder(const std::vector<Run>& runs) : runs_(runs) {
        for (const Run& run : runs)
            if (const auto kind = messageNamed(run.label.name); kind && run.label.plain)
                printed_.insert(*kind);
    }

    Log run() && {
        for (const Run& run : runs_) {
            const std::optional<Value> name = run.label.name;
            log_.hasSecrets = log_.hasSecrets || (name && isSecret(*name));
            if (name && !messageNamed(name))
                rebuildFrom(run);
            else if (run.cutFrom || run.readings.empty())
                setAside(run);
            else if (const auto block = blockIn(run.words))
                addBlock(run, *block);
            else
                add(run);
        }
        // A listing is sorted as a capture is, by its tokens, blocks and addresses.
        log_.transactions = collector_.take();
        std::set<Bytes> carried;
        for (const Transaction& transaction : log_.transactions)
            for (const Part& part : {transaction.request, transaction.response.value_or(Part())})
                carried.insert(part.payload);
        if (std::ranges::all_of(bare_,
                                [&](const Bytes& bytes) { return carried.contains(bytes); }) &&
            !log_.transactions.empty()) {
            log_.messages.clear();
            log_.unrelated = collector_.unused();
            for (const std::string& warning : collector_.warnings())
                warn(warning);
        } else {
            log_.transactions.clear();
        }
        return std::move(log_);
    }

private:
    void warn(std::string warning) {
        if (log_.warnings.size() < maxWarnings)
            log_.warnings.push_back(std::move(warning));
    }

    void setAside(const Run& run) {
        if (run.cutFrom &&
            (run.label.name || (!run.label.internal && mayStartValue(run.readings.front())))) {
            warn(cat("Line ", run.line, " has only ", run.readings.front().size(), " of ",
                     counted(*run.cutFrom, "byte"), "."));
            log_.unreadable.add(run.line, "it has fewer bytes than it states");
        } else if (run.label.name) {
            warn(cat("Line ", run.line, " names ", infoOf(*run.label.name).name,
                     " and cannot be read: ", run.problem, "."));
            log_.unreadable.add(run.line, "it names a message and cannot be read");
        }
    }

    void addBlock(const Run& run, const coap::Block& block) {
        const Bytes& piece = run.readings.front();
        // libcoap prints the whole body too, under the option of its first or last block.
        if (piece.size() > block.size)
            return add(run);
        const Bytes direction{mentions(run.words, "post") ? std::uint8_t{1} : std::uint8_t{2}};
        if (auto whole =
                blocks_.add(direction, block.offset, piece,
                            block.more ? std::nullopt : std::optional(block.offset + piece.size())))
            add({.line = run.line, .readings = {std::move(*whole)}, .complete = true});
    }

    /// A dissector's listing shows one datagram in its frame and alone, or twice in a line.
    bool isShownAgain(const Datagram& datagram) {
        const bool inFrame = !datagram.from.address.empty();
        if (std::ranges::equal(datagram.payload, last_.payload) &&
            (datagram.place.number == last_.line || (last_.inFrame && !inFrame)))
            return true;
        last_ = {toBytes(datagram.payload), datagram.place.number, inFrame};
        return false;
    }

    /// Whether the bytes are a datagram, or a frame with one.
    bool collect(const Run& run) {
        const Bytes& bytes = run.readings.front();
        bool found = false;
        if (!looksLikeEdhoc(bytes) || stateAsCbor(bytes) != CborState::Whole)
            forEachDatagram(bytes, {run.line}, [&](const Datagram& datagram) {
                if (!isShownAgain(datagram))
                    collector_.add(datagram);
                const auto message = coap::parse(datagram.payload);
                found = message && !looksLikeEdhoc(datagram.payload);
                if (message && !run.complete && stopsShort(message->body.payload))
                    log_.shortLines.insert(run.line);
            });
        return found;
    }

    void add(const Run& run) {
        const bool isDatagram = collect(run);
        LoggedMessage message{
            .line = run.line, .kind = messageNamed(run.label.name), .readings = {}};
        for (const Bytes& reading : run.readings)
            if (Bytes bytes = messageIn(reading); !contains(message.readings, bytes))
                message.readings.push_back(std::move(bytes));
        const Bytes first = message.readings.front();
        const bool isShort = !run.complete && stopsShort(first);
        // Unless its label is plain, it must look like a message.
        if (!run.label.plain)
            std::erase_if(message.readings, [&](const Bytes& bytes) {
                return message.kind
                           ? !mayBeMessage(bytes) && !(isShort && !isKeySized(bytes.size()))
                       : mayBeMessage(bytes) ? !wordsAllow(run, bytes)
                                             : !isMessageWithTail(run, bytes);
            });
        message.hinted = message.kind && !run.label.plain;
        if (message.hinted && !message.readings.empty() && !isShort &&
            looksLikeOpening(message.readings.front()) != (message.kind == MessageKind::Message1))
            message.kind.reset();
        if (message.readings.empty() ||
            (first.size() < minMessage && !mayBeMessage(first) && !run.complete)) {
            if (message.kind)
                log_.unreadable.add(run.line,
                                    "its label has a message's name, but its bytes are no message");
            else if (isShort && first.size() > 8 && !isKeySized(first.size()) &&
                     saysNothing(run.words))
                log_.unreadable.add(run.line, "it starts like a message and stops short");
            return;
        }
        if (isShort)
            message.doubt = cat("line ", run.line, " may be cut short");
        else if (!run.label.plain && !mayBeMessage(message.readings.front()))
            message.doubt = cat("line ", run.line, " may show more than the message");
        else if (run.guessed || (!run.complete && !mayBeMessage(first) && !mayStartValue(first) &&
                                 stateAsCbor(first) != CborState::Whole))
            message.doubt = cat("line ", run.line, " may not be read as it was meant");
        if (!isDatagram && (message.kind || looksLikeOpening(first) || first.size() > 8))
            bare_.push_back(message.readings.front());
        log_.messages.push_back(std::move(message));
    }

    /// Some stacks log only the ciphertext of what they receive.
    void rebuildFrom(const Run& run) {
        if (run.readings.empty() || run.cutFrom)
            return;
        const Bytes& bytes = run.readings.front();
        if (run.label.name == Value::G_Y &&
            std::ranges::any_of(knownSuites(), [&](const CipherSuite& suite) {
                return suite.responseKeyLength() == bytes.size();
            }))
            ephemeralKey_ = bytes;
        for (const MessageKind kind :
             {MessageKind::Message2, MessageKind::Message3, MessageKind::Message4}) {
            const Bytes before = kind == MessageKind::Message2 ? ephemeralKey_ : Bytes();
            if (run.label.name != valuesOf(kind).ciphertext || printed_.contains(kind) ||
                (kind == MessageKind::Message2 && before.empty()))
                continue;
            LoggedMessage message{
                .line = run.line,
                .kind = kind,
                .readings = {cbor::Writer().bytes(concat({before, bytes})).take()},
                .doubt = cat("it is put together from the ciphertext in line ", run.line),
                .rebuilt = true};
            // It may be printed with its head already.
            if (before.empty() && looksLikeLaterMessage(bytes))
                message.readings.insert(message.readings.begin(), bytes);
            log_.messages.push_back(std::move(message));
        }
    }

    const std::vector<Run>& runs_;
    std::set<MessageKind> printed_;
    Log log_;
    TransactionCollector collector_;
    struct {
        Bytes payload;
        std::uint64_t line = 0;
        bool inFrame = false;
    } last_;
    Reassembler blocks_;
    /// The messages that were not in a datagram.
    std::vector<Bytes> bare_;
    Bytes ephemeralKey_;
};

} // namespace

Log logOf(const std::vector<Run>& runs) {
    return MessageFinder(runs).run();
}

} // namespace edhoc::capture
