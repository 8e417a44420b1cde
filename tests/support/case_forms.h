#pragma once

// Case files as the other forms in which the analysis meets a handshake.

#include "engine/capture/packets/coap_dialogue.h"
#include "tests/support/analysis.h"

#include <QJsonDocument>

namespace edhoc::test {

inline Bytes bytesAt(const QJsonValue& value) {
    return fromHex(value.toString().toStdString());
}

/// The named keys, credentials and inputs as lines of a key file.
inline QByteArray caseLines(const QJsonObject& file, const QStringList& names) {
    QString lines;
    for (const QString& name : names)
        for (const QJsonValue& value :
             {file["keys"][name], file[name], file["inputs"][name], file["expect"][name]})
            if (value.isString()) {
                lines += name + ' ' + value.toString() + '\n';
                break;
            }
    return lines.toLatin1();
}

inline QByteArray caseLog(const QJsonObject& file) {
    QByteArray log;
    for (const auto& message : file["messages"].toArray())
        log += message.toString().toLatin1() + '\n';
    return log;
}

/// CoAP between one pair of ports, block-wise where a message is longer than a block.
inline QByteArray caseCapture(const QList<QJsonObject>& files) {
    capture::CoapDialogue dialogue;
    dialogue.open(capture::exampleHost(1, 49152), capture::exampleHost(2, 5683), 512);
    for (const QJsonObject& file : files) {
        const QJsonArray messages = file["messages"].toArray();
        dialogue.post({}, concat({Bytes{0xf5}, bytesAt(messages[0])}));
        dialogue.answer(coap::changed, {}, bytesAt(messages[1]));
        dialogue.post({}, concat({bytesAt(file["inputs"]["C_R"]), bytesAt(messages[2])}));
        dialogue.answer(coap::changed, {}, messages.size() > 3 ? bytesAt(messages[3]) : Bytes());
    }
    capture::PcapWriter writer;
    for (const capture::Packet& packet : dialogue.take())
        writer.add(packet);
    return QByteArray::fromStdString(writer.take());
}

/// The text of the session's first finding with this id; empty without one.
inline QString findingText(const analysis::SessionReport& session, std::string_view id) {
    const auto found = std::ranges::find(session.findings, id, &capture::Finding::id);
    return found != session.findings.end() ? text(found->text) : QString();
}

} // namespace edhoc::test
