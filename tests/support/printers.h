#pragma once

// Bytes as languages, debuggers and dump tools print them, and what then happens to the text.

#include "engine/base/bytes.h"

#include <QJsonDocument>
#include <QJsonObject>
#include <QRegularExpression>
#include <QStringList>

#include <functional>

namespace edhoc::test {

inline QByteArray arrayOf(const Bytes& bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes)};
}

struct Printer {
    QString name;
    /// With NAME and SIZE in them.
    QString before, after;
    /// For each byte, with printf's conversions; `%c` is the byte if it is printable.
    const char* element = "%02x";
    QString separator = " ";
    /// In bytes; 0 for one row.
    qsizetype rowLength = 0;
    /// With printf's conversion for the offset.
    const char* rowStart = "";
    /// With ASCII for the bytes as characters; the row is then padded.
    QString rowEnd = "\n";
    bool isSigned = false;
    /// Printable bytes stand for themselves.
    bool asString = false;

    [[nodiscard]] QString row(const QByteArray& bytes) const {
        QStringList elements;
        for (const char byte : bytes)
            if (asString && byte >= ' ' && byte <= '~')
                elements << (QByteArray("\\'\"").contains(byte) ? "\\" : "") + QString(byte);
            else
                elements << QString::asprintf(
                    element, isSigned ? int{static_cast<signed char>(byte)} : byte & 0xff);
        return elements.join(separator);
    }

    [[nodiscard]] QString print(const QString& label, const QByteArray& bytes) const {
        QString rows = rowLength == 0 ? row(bytes) : "";
        for (qsizetype at = 0; rowLength > 0 && at < bytes.size(); at += rowLength) {
            QByteArray part = bytes.mid(at, rowLength);
            const QString numbers = row(part).leftJustified(
                rowEnd.contains("ASCII") ? row(QByteArray(rowLength, 0)).size() : 0);
            std::ranges::replace_if(
                part, [](char byte) { return byte < ' ' || byte > '~'; }, '.');
            rows += QString::asprintf(rowStart, static_cast<int>(at)) + numbers +
                    QString(rowEnd).replace("ASCII", part);
        }
        const auto filled = [&](QString words) {
            return words.replace("NAME", label).replace("SIZE", QString::number(bytes.size()));
        };
        return filled(before) + rows + filled(after);
    }
};

inline const std::vector<Printer>& allPrinters() {
    // clang-format off
    static const std::vector<Printer> printers{
        {"hex", "NAME ", "\n", "%02x", ""},
        {"bare hex", "", "\n", "%02X", ""},
        {"spaced", "NAME: ", "\n"},
        {"bare spaced", "", "\n"},
        {"unpadded", "NAME: ", "\n", "%X"},
        {"widened", "NAME: ", "\n", "%02x", " ", 0, "", "", true},
        {"decimal", "NAME ", "\n", "%d", ","},
        {"colons", "NAME:\n", "", "%02x", ":", 15, "    ", ":\n"},
        {"C#", "NAME = ", "\n", "%02X", "-"},
        {"C", "static const uint8_t NAME[SIZE] = {\n", "};\n", "0x%02x", ", ", 12, "  ", ",\n"},
        {"C string", "const char *NAME =\n", ";\n", "\\x%02x", "", 16, "  \"", "\"\n"},
        {"Rust", "NAME = [", "]\n", "%d", ", "},
        {"Rust hex", "NAME = [", "]\n", "%02x", ", "},
        {"Rust pretty", "NAME = Buffer {\n    content: [\n", "    ],\n}\n", "0x%x", "", 1, "        ", ",\n"},
        {"Python", "NAME b'", "'\n", "\\x%02x", "", 0, "", "", false, true},
        {"bytearray", "NAME=bytearray(b'", "')\n", "\\x%02x", "", 0, "", "", false, true},
        {"hexlify", "NAME: b'", "'\n", "%02x", ""},
        {"Python list", "NAME [", "]\n", "'0x%x'", ", "},
        {"Java", "NAME: [", "]\n", "%d", ", ", 0, "", "", true},
        {"Java source", "byte[] NAME = { ", " };\n", "(byte) 0x%02X", ", "},
        {"Go", "NAME [", "]\n", "%d"},
        {"Go syntax", "NAME: []byte{", "}\n", "0x%x", ", "},
        {"Buffer", "NAME <Buffer ", ">\n"},
        {"Uint8Array", "NAME Uint8Array(SIZE) [\n", "]\n", "%3d", ", ", 8, "  ", ",\n"},
        {"JSON", "{\"NAME\":{\"type\":\"Buffer\",\"data\":[", "]}}\n", "%d", ","},
        {"Erlang", "NAME = <<", ">>\n", "%d", ","},
        {"notation", "NAME = h'", "'\n", "%02x", ""},
        {"gdb x", "(gdb) x/SIZExb NAME\n", "", "0x%02x", "\t", 8, "0x7ffe10%02x:\t"},
        {"gdb print", "(gdb) p NAME\n$1 = \"", "\"\n", "\\%03o", "", 0, "", "", false, true},
        {"gdb print/x", "(gdb) p/x NAME\n$2 = {", "}\n", "0x%x", ", "},
        {"lldb", "(lldb) memory read NAME\n", "", "%02x", " ", 16, "0x16fdff2%02x: ", "  ASCII\n"},
        {"Zephyr", "<dbg> edhoc: compose: NAME\n", "", "%02x", " ", 16, "        ", " |ASCII\n"},
        {"ESP-IDF", "I (940) link: NAME\n", "", "%02x", " ", 16, "I (950) link: 0x3ffb42%02x   ", "  |ASCII|\n"},
        {"RIOT", "NAME:\n", "", "%02X", "  ", 16, "%08X  "},
        {"od", "NAME\n", "", "%02x", " ", 16, "%07o "},
        {"od decimal", "NAME\n", "", "%3d", " ", 16, "%07o "},
        {"xxd -p", "NAME\n", "", "%02x", "", 30},
        {"OpenSSL", "NAME (SIZE bytes)\n", "", "%02x", " ", 16, "%04x - ", "   ASCII\n"},
        {"rows", "NAME len=SIZE\n", "\n", "%02x", " ", 10},
        {"semicolons", "NAME: ", "\n", "%02X", ";"},
        {"URL", "NAME=", "\n", "%%%02X", ""},
        {"brackets", "NAME: ", "\n", "[%02X]", ""},
        {"data sheet", "NAME: ", "\n", "%02Xh"},
        {"run together", "NAME: ", "\n", "0x%02x", ""},
        {"column", "NAME\n", "", "%d", "", 1},
        {"YAML", "NAME:\n", "", "%d", "", 1, "  - "},
        {"watch window", "NAME\t{byte[SIZE]}\n", "", "%d", "", 1, "\t[%d]\t", "\tbyte\n"},
        {"bare rows", "", "", "%02x", " ", 16},
    };
    // clang-format on
    return printers;
}

struct Decoration {
    QString name;
    std::function<QString(const QString&)> apply;
};

/// `lead` has printf's conversion for the number of the line.
inline Decoration leadOf(const char* lead) {
    return {lead, [lead](const QString& log) {
                QString result;
                int number = 7;
                for (const QString& line : log.chopped(1).split('\n'))
                    result += QString::asprintf(lead, ++number) + line + '\n';
                return result;
            }};
}

inline std::vector<Decoration> allDecorations() {
    return {
        {"none", [](const QString& log) { return log; }},
        {"typographic",
         [](QString log) {
             // In a string of bytes, each character is data.
             return log.contains('\\') ? log : log.replace(' ', QChar(0x202f)).replace("-", "−");
         }},
        {"prose",
         [](const QString& log) {
             return "I get this, 2 times of 3:\n\n```\n" + log + "```\nAny idea? Thanks, Ada\n";
         }},
        {"docker",
         [](const QString& log) {
             QString result;
             for (const QString& line : log.chopped(1).split('\n'))
                 result += QJsonDocument(QJsonObject{{"log", line + '\n'}, {"stream", "stdout"}})
                               .toJson(QJsonDocument::Compact) +
                           '\n';
             return result;
         }},
        leadOf("> > "),
        leadOf("%6d\t"),
        leadOf("%d: "),
        leadOf("// "),
        leadOf("12:00:01.%03d -> "),
        leadOf("[%5d.123456] "),
        leadOf("Dec 21 05:17:%02d gw edhocd[812]: "),
        leadOf("server-1  | 2024-05-01T12:00:01.%06dZ "),
        leadOf("[DBG : EDHOC     ] ")};
}

/// As a terminal breaks lines.
inline QString wrappedAt(int width, QString log) {
    return log.replace(QRegularExpression(QString("([^\n]{%1})(?=[^\n])").arg(width)), "\\1\n");
}

} // namespace edhoc::test
