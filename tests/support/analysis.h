#pragma once

#include "engine/analysis/analysis.h"
#include "engine/oscore/context.h"
#include "tests/support/support.h"

#include <QTemporaryFile>

namespace edhoc::test {

/// `keys` is the text of a key file; `protocol` is as in --protocol.
inline analysis::Analysis analysed(const QByteArray& content, const QByteArray& keys = {},
                                   const std::shared_ptr<const Definition>& protocol = {}) {
    QTemporaryFile file;
    file.open();
    writeAll(file.fileName(), content);
    capture::KeyRing ring;
    ring.addText(keys.toStdString());
    capture::Progress progress;
    return analysis::analyse(capture::loadSource(file.fileName().toStdString(), progress, protocol),
                             ring);
}

/// "failed: empty-salt in message_2", with the findings of at least this severity.
inline QString summaryOf(const analysis::SessionReport& session,
                         capture::Severity least = capture::Severity::Error) {
    QStringList parts{text(nameOf(session.status))};
    for (const capture::Finding& finding : session.findings)
        if (finding.severity >= least)
            parts << text(
                cat(finding.id, " in ", finding.message ? nameOf(*finding.message) : "oscore"));
    return parts.join(", ");
}

/// "4/2 verified; 4/2 failed, wrong-psk in message_3": each session's method, suite and summary.
inline QString outlineOf(const analysis::Analysis& analysis) {
    QStringList parts;
    for (const analysis::SessionReport& session : analysis.sessions)
        parts << text(cat(session.method.value_or(-1), "/", session.suite.value_or(-1), " ")) +
                     summaryOf(session);
    return parts.join("; ");
}

inline QJsonArray messagesOf(const analysis::SessionReport& session) {
    QJsonArray messages;
    for (const capture::Captured& message : session.exchange.messages)
        messages << hex(message.bytes);
    return messages;
}

/// The datagram of the client's first GET, with the Message ID 99.
inline Bytes oscoreRequest(const oscore::Context& context) {
    const oscore::Header header{{0}, std::nullopt, context.client};
    return coap::encode({}, coap::post, 99, {},
                        {{coap::Option::Oscore, oscore::encodeHeader(header)}},
                        oscore::protect(context, header, std::nullopt, Bytes{coap::get}).value());
}

inline QByteArray keyLines(const Trace& trace, Role role, const std::vector<Value>& values) {
    QByteArray lines;
    for (const Value value : values)
        lines += QByteArray::fromStdString(cat(
            trace.name(value), " ", toHex(trace.lastSession(role)->values.at(value).bytes), "\n"));
    return lines;
}

} // namespace edhoc::test
