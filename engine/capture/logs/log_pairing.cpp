#include "engine/capture/logs/log_pairing.h"

#include "engine/capture/logs/log_shapes.h"
#include "engine/capture/sessions/shapes.h"
#include "engine/protocol/decoding.h"

namespace edhoc::capture {
namespace {

using enum MessageKind;

/// How many of the latest sessions a message is held against.
constexpr std::size_t maxOpenInLog = 64;
/// Of those, how many it is tried in although they do not wait for it.
constexpr std::size_t maxLongShots = 4;
/// Beyond two for each message.
constexpr std::size_t spareQuestions = 4096;

struct LoggedSession {
    Exchange exchange;
    bool labelled = false;
    /// The earlier session with the same message_1, for as long as this one only repeats it.
    std::optional<std::size_t> repeats = {};
    /// It took part in a choice that nothing decided.
    bool contested = false;
};

/// One reading of a message, in one place of one session.
struct Seat {
    std::size_t session = 0;
    /// Before the session's end, it takes another's place.
    std::size_t index = 0;
    Bytes bytes;
    Fit fit = Fit::Unknown;
};

/// Unknown is better than Refuted, but shows nothing.
bool isShown(Fit fit) {
    return fit >= Fit::Decrypts;
}

bool isTagAlone(const Bytes& message) {
    return message.size() == 9 || message.size() == 17;
}

class Pairer {
public:
    Pairer(const std::vector<LoggedMessage>& messages, const Referee& referee,
           std::shared_ptr<const Definition> protocol)
        : messages_(messages), referee_(referee), protocol_(std::move(protocol)),
          questions_(spareQuestions + 2 * messages.size()) {
        for (const LoggedMessage& message : messages)
            if (message.kind && !message.rebuilt && !message.hinted)
                labelled_.insert(*message.kind);
    }

    Pairing run() && {
        std::vector<const LoggedMessage*> waiting;
        for (const LoggedMessage& message : messages_)
            if (message.kind ? message.kind == Message1
                             : looksLikeOpening(message.readings.front()))
                open(message);
            else if (!place(message, false) && !placeByShape(message))
                waiting.push_back(&message);
        // Two parties' logs, one after the other, have their messages out of order.
        std::ranges::stable_sort(waiting, {}, [](const LoggedMessage* message) {
            return message->kind.value_or(Error);
        });
        for (const LoggedMessage* message : waiting)
            if (!(message->kind && place(*message, true)) && !message->rebuilt)
                leaveOut(*message);
        for (LoggedSession& session : sessions_)
            if (!session.repeats)
                result_.exchanges.push_back(std::move(session.exchange));
            else
                for (const Captured& message : session.exchange.messages)
                    noteRepeat(message.place.number);
        return std::move(result_);
    }

private:
    void noteRepeat(std::uint64_t line) { result_.unused.add(line, "it repeats an earlier line"); }

    void leaveOut(const LoggedMessage& message) {
        if (message.kind)
            result_.strays.insert(*message.kind);
        result_.unused.add(message.line,
                           message.kind ? cat("no session waits for this ", nameOf(*message.kind))
                                        : "it looks like a message, but no session waits for it");
    }

    void open(const LoggedMessage& message) {
        const Bytes& logged = message.readings.front();
        const Bytes bytes(logged.begin() + (!logged.empty() && logged[0] == message1Prefix ? 1 : 0),
                          logged.end());
        LoggedSession session{.exchange = Exchange::in(protocol_),
                              .labelled = message.kind && !message.hinted};
        // Both ends may log it, it may be sent again, and test vectors may share it.
        if (const auto earlier = byOpening_.find(bytes); earlier != byOpening_.end()) {
            LoggedSession& first = sessions_[earlier->second];
            first.labelled = first.labelled || session.labelled;
            if (first.exchange.messages.size() == 1)
                return noteRepeat(message.line);
            session.repeats = first.repeats.value_or(earlier->second);
        }
        session.exchange.append(bytes, {message.line});
        session.exchange.messages[0].doubt = message.doubt;
        byOpening_[bytes] = sessions_.size();
        sessions_.push_back(std::move(session));
    }

    [[nodiscard]] Exchange exchangeWith(const Seat& seat, std::size_t line) const {
        Exchange exchange = sessions_[seat.session].exchange;
        exchange.messages.resize(seat.index);
        exchange.append(seat.bytes, {line});
        return exchange;
    }

    Fit ask(const Exchange& exchange) {
        if (!referee_ || questions_ == 0 || exchange.messages.back().kind == Error)
            return Fit::Unknown;
        --questions_;
        return referee_(exchange);
    }

    /// The best of them, if there are any; of equals the first.
    std::optional<Seat> judge(std::vector<Seat> seats) {
        // Messages answer the newest session, or in a queue the oldest.
        if (seats.size() > 2)
            std::rotate(seats.begin() + 1, seats.end() - 1, seats.end());
        for (Seat& seat : seats)
            if (seat.fit = ask(exchangeWith(seat, 0)); seat.fit == Fit::Confirmed)
                return seat;
        const auto best = std::ranges::max_element(seats, {}, &Seat::fit);
        return best != seats.end() ? std::optional(*best) : std::nullopt;
    }

    struct Choices {
        /// Where it would go without keys, and where only the keys could put it.
        std::vector<Seat> likely, unlikely;
        std::set<std::size_t> repeatedIn;
        /// Other sessions are under way, which may have lost a message.
        bool crowded = false;
    };

    /// Whether nothing speaks against the message as the next one of the session.
    [[nodiscard]] bool isExpected(const LoggedSession& session, const LoggedMessage& message,
                                  const Bytes& bytes) const {
        const MessageKind next = *session.exchange.next();
        if (message.kind || session.exchange.isError(bytes))
            return true;
        return !(session.labelled && labelled_.contains(next == Message4 ? Message2 : next)) &&
               (next != Message3 || !isTagAlone(bytes));
    }

    void consider(std::size_t at, const LoggedMessage& message, const Bytes& logged,
                  Choices& choices) const {
        const LoggedSession& session = sessions_[at];
        const Exchange& exchange = session.exchange;
        const Bytes bytes = exchange.withoutPrefix(logged);
        const auto same = std::ranges::find(exchange.messages, bytes, &Captured::bytes);
        if (same != exchange.messages.end() &&
            (!message.kind || same->kind == message.kind || same->kind == Error)) {
            choices.repeatedIn.insert(at);
            return;
        }
        const std::size_t count = exchange.messages.size();
        const bool isError = exchange.isError(bytes);
        const auto mayBe = [&](MessageKind kind) {
            return message.kind ? message.kind == kind
                                : kind != Message2 || isError || bytes.size() > 34;
        };
        // What repeats a session comes second to it, until it has something else to say.
        const bool isEcho =
            session.repeats && sessions_[*session.repeats].exchange.messages.size() <= count;
        if (const auto next = exchange.next(); next && mayBe(*next) && !isEcho)
            (isExpected(session, message, bytes) ? choices.likely : choices.unlikely)
                .push_back({at, count, bytes});
        if (const MessageKind last = exchange.messages.back().kind;
            count > 1 && last != Error && !isError && mayBe(last) &&
            at + maxLongShots >= sessions_.size())
            choices.unlikely.push_back({at, count - 1, bytes});
        // A guess may have taken the place of a message that comes later in the log.
        if (session.contested && count > 2 && !isError && mayBe(Message2) &&
            at + maxLongShots >= sessions_.size())
            choices.unlikely.push_back({at, 1, bytes});
    }

    [[nodiscard]] Choices choicesFor(const LoggedMessage& message) const {
        Choices choices;
        std::size_t underWay = 0;
        for (std::size_t at = sessions_.size();
             at-- > 0 && at + maxOpenInLog >= sessions_.size();) {
            for (const Bytes& logged : message.readings)
                consider(at, message, logged, choices);
            const auto next = sessions_[at].exchange.next();
            underWay += next && next != Message4 && !sessions_[at].repeats &&
                                at + maxLongShots >= sessions_.size()
                            ? 1U
                            : 0U;
        }
        choices.crowded = underWay > 1;
        // message_4 is optional, so a session that could take one yields to those that need more,
        // and to later ones.
        const auto isOptional = [](const Seat& seat) { return seat.index == 3; };
        const bool isNeeded = !std::ranges::all_of(choices.likely, isOptional);
        const auto yielding = std::stable_partition(
            choices.likely.begin(), choices.likely.end(), [&](const Seat& seat) {
                return isNeeded ? !isOptional(seat) && !(sessions_[seat.session].repeats &&
                                                         underWay > 0 && !message.kind)
                                : seat.session + maxLongShots >= sessions_.size() ||
                                      isTagAlone(seat.bytes);
            });
        std::move(yielding,
                  yielding +
                      std::min<std::ptrdiff_t>(choices.likely.end() - yielding, maxLongShots),
                  std::back_inserter(choices.unlikely));
        choices.likely.erase(yielding, choices.likely.end());
        return choices;
    }

    /// A message that a session has already goes only to one that repeats that session.
    void placeRepeat(const LoggedMessage& message, const Choices& choices) {
        for (const Seat& seat : choices.likely)
            if (LoggedSession& session = sessions_[seat.session];
                session.repeats && choices.repeatedIn.contains(*session.repeats) &&
                sessions_[*session.repeats].exchange.messages.at(seat.index).bytes == seat.bytes)
                return session.exchange.append(seat.bytes, {message.line});
        if (!message.rebuilt)
            noteRepeat(message.line);
    }

    void commit(const Seat& seat, const LoggedMessage& message, const std::string& doubt) {
        Exchange exchange = exchangeWith(seat, message.line);
        exchange.messages.back().doubt = seat.fit == Fit::Confirmed ? ""
                                         : message.doubt.empty()    ? doubt
                                                                    : message.doubt;
        LoggedSession& session = sessions_[seat.session];
        std::vector<Captured> ousted;
        if (seat.index < session.exchange.messages.size()) {
            Exchange held = session.exchange;
            ousted.assign(held.messages.begin() + static_cast<std::ptrdiff_t>(seat.index),
                          held.messages.end());
            held.messages.resize(seat.index + 1);
            // Two good answers to one message are two sessions.
            if (isShown(ask(held)))
                return sessions_.push_back(
                    {.exchange = std::move(exchange), .labelled = session.labelled});
        }
        session.exchange = std::move(exchange);
        session.repeats.reset();
        const bool wereGuesses = session.contested;
        for (const Captured& other : ousted)
            if (!wereGuesses ||
                !place({.line = other.place.number,
                        .kind = other.kind == Error ? std::nullopt : std::optional(other.kind),
                        .readings = {other.bytes}},
                       true))
                result_.unused.add(other.place.number,
                                   "the keys confirm another line in its place");
    }

    bool place(const LoggedMessage& message, bool outOfOrder) {
        const Choices choices = choicesFor(message);
        if (!choices.repeatedIn.empty()) {
            placeRepeat(message, choices);
            return true;
        }
        const std::vector<Seat>& likely = choices.likely;
        // Anything may follow message_3 without a label.
        const bool isVague = !message.kind && likely.size() == 1 && likely[0].index == 3 &&
                             !isTagAlone(likely[0].bytes) &&
                             !isErrorMessage(likely[0].bytes, Revision::Rfc9528);
        // Readings of one line are no rivals: if the keys confirm none, each of them fails.
        const bool hasOnePlace = !likely.empty() && likely.front().session == likely.back().session;
        const bool isSure = hasOnePlace && !choices.crowded && !outOfOrder && !isVague &&
                            !sessions_[likely[0].session].contested;
        std::optional<Seat> best = isSure && likely.size() == 1 ? likely[0] : judge(likely);
        if (!isSure && !(best && isShown(best->fit)))
            if (const auto other = judge(choices.unlikely); other && isShown(other->fit))
                best = other;
        if (!best || (isVague && best->fit == Fit::Refuted)) {
            doubtRivalsOf(message, choices);
            return false;
        }
        const bool isDecided = isSure || isShown(best->fit);
        for (const Seat& seat : likely)
            sessions_[seat.session].contested |= !isDecided && !hasOnePlace && seat.index < 3;
        commit(*best, message,
               isDecided ? "" : cat("line ", message.line, " may belong to another session"));
        return true;
    }

    /// "POST (MSG_2_SENT)" is the request that comes after message_2.
    bool placeByShape(LoggedMessage message) {
        message.kind.reset();
        const Choices choices = message.hinted ? choicesFor(message) : Choices();
        const auto isThird = [this](const Seat& seat) {
            return seat.index == 2 && !sessions_[seat.session].repeats;
        };
        return (!choices.repeatedIn.empty() || std::ranges::any_of(choices.likely, isThird)) &&
               place(message, true);
    }

    /// Of two lines for one place, the first is no surer than the second.
    void doubtRivalsOf(const LoggedMessage& message, const Choices& choices) {
        const auto rival = std::ranges::find_if(choices.unlikely, [&](const Seat& seat) {
            return seat.index < sessions_[seat.session].exchange.messages.size();
        });
        if (rival == choices.unlikely.end() || message.rebuilt || message.hinted ||
            (!message.kind && sessions_[rival->session].labelled))
            return;
        Exchange& exchange = sessions_[rival->session].exchange;
        if (Captured& held = exchange.messages.back();
            held.doubt.empty() && !isShown(ask(exchange)))
            held.doubt = cat("line ", message.line, " may be this message in place of line ",
                             held.place.number);
    }

    const std::vector<LoggedMessage>& messages_;
    const Referee& referee_;
    std::shared_ptr<const Definition> protocol_;
    std::size_t questions_;
    std::set<MessageKind> labelled_;
    std::vector<LoggedSession> sessions_;
    std::map<Bytes, std::size_t> byOpening_;
    Pairing result_;
};

} // namespace

Pairing pairMessages(const std::vector<LoggedMessage>& messages, const Referee& referee,
                     const std::shared_ptr<const Definition>& protocol) {
    return Pairer(messages, referee, protocol).run();
}

} // namespace edhoc::capture
