#include "engine/capture/logs/log_sessions.h"

#include "engine/capture/logs/log_pairing.h"
#include "engine/capture/sessions/pairing.h"

namespace edhoc::capture {
namespace {

TextSessions sessionsOfListing(const Log& log, const std::shared_ptr<const Definition>& protocol) {
    Placement assembly = pairUp(log.transactions, {}, protocol);
    TextSessions sessions{std::move(assembly.exchanges), std::move(assembly.warnings),
                          log.unrelated};
    std::ranges::move(assembly.unused, std::back_inserter(sessions.unused));
    for (Item& item : sessions.unused)
        item.kind = ItemKind::Line;
    for (Exchange& exchange : sessions.exchanges) {
        // A CoAP message alone does not say who sent it.
        if (exchange.initiator &&
            std::ranges::none_of(exchange.initiator->address, std::identity()))
            exchange.initiator = exchange.responder = std::nullopt;
        for (Captured& message : exchange.messages)
            if (log.shortLines.contains(message.place.number))
                message.doubt = cat("line ", message.place.number, " may be cut short");
    }
    if (assembly.orphans > 0)
        sessions.warnings.push_back(
            cat("No message_1 was found for ", counted(assembly.orphans, "later message"), "."));
    return sessions;
}

/// For a log that holds one direction, or no message at all.
std::optional<std::string> adviceOn(const Log& log, const Pairing& pairing) {
    using enum MessageKind;
    std::set<MessageKind> present = pairing.strays;
    for (const Exchange& exchange : pairing.exchanges)
        for (const Captured& message : exchange.messages)
            present.insert(message.kind);
    const std::string remedy = log.hasSecrets ? "Give it with --keys, or add it as keys in the "
                                                "window, beside a capture of the handshake."
                                              : "A capture of the handshake would do.";
    if (present.empty() && !log.messages.empty())
        return "The log has bytes that look like later messages, but no message_1. " + remedy;
    if (present.empty())
        return cat("The log has ", log.hasSecrets ? "keys, but " : "", "no message's bytes. ",
                   remedy);
    std::vector<std::string> has;
    std::vector<std::string> lacks;
    for (const MessageKind kind : {Message1, Message2, Message3, Message4})
        if (present.contains(kind))
            has.push_back(nameOf(kind));
        else if (!pairing.strays.empty() && kind < *pairing.strays.rbegin())
            lacks.push_back(nameOf(kind));
    if (lacks.empty())
        return std::nullopt;
    if (log.hasSecrets)
        has.emplace_back("keys");
    return cat("The log has ", listOf(has), ", but no ", listOf(lacks, "or"), ". ", remedy);
}

} // namespace

TextSessions sessionsOf(const Log& log, const Referee& referee,
                        const std::shared_ptr<const Definition>& protocol) {
    if (!log.transactions.empty())
        return sessionsOfListing(log, protocol);
    Pairing pairing = pairMessages(log.messages, referee, protocol);
    TextSessions sessions{.exchanges = {}, .unused = pairing.unused.items()};
    if (std::optional<std::string> advice = adviceOn(log, pairing))
        sessions.warnings.push_back(std::move(*advice));
    sessions.exchanges = std::move(pairing.exchanges);
    return sessions;
}

std::vector<Exchange> exchangesInLog(const std::vector<LogEntry>& entries,
                                     std::vector<std::string>& warnings) {
    const Log log = logOf(runsOf(entries));
    warnings.insert(warnings.end(), log.warnings.begin(), log.warnings.end());
    return sessionsOf(log, {}, nullptr).exchanges;
}

} // namespace edhoc::capture
