#include "tests/support/support.h"

#include <QDir>
#include <QJsonDocument>

namespace edhoc::test {

QString text(std::string_view utf8) {
    return QString::fromStdString(std::string(utf8));
}

QString hex(ByteView bytes) {
    return text(toHex(bytes));
}

QString sourcePath(const QString& relative) {
    return SOURCE_DIR "/" + relative;
}

QString referencePath(const QString& relative) {
    return REFERENCE_DIR "/" + relative;
}

QStringList jsonFilesIn(const QString& folder) {
    QStringList paths;
    for (const QFileInfo& file : QDir(folder).entryInfoList({"*.json"}, QDir::Files, QDir::Name))
        paths << file.filePath();
    return paths;
}

QByteArray readAll(const QString& path) {
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly))
        qFatal("cannot read %s", qPrintable(path));
    return file.readAll();
}

QJsonObject readJson(const QString& path) {
    return QJsonDocument::fromJson(readAll(path)).object();
}

void writeAll(const QString& path, const QByteArray& content) {
    QFile file(path);
    if (!file.open(QIODevice::WriteOnly) || file.write(content) != content.size())
        qFatal("cannot write %s", qPrintable(path));
}

QString errorOf(const std::function<void()>& action) {
    try {
        action();
        return {};
    } catch (const InputError& error) {
        return error.what();
    }
}

std::vector<Settings> allProtocols() {
    std::vector<Settings> all;
    for (const Revision revision : allOf<Revision>())
        for (const Method method : allOf<Method>()) {
            Settings& settings = all.emplace_back();
            settings.revision = revision;
            settings.method = method;
            settings.seed = 7;
        }
    return all;
}

QByteArray labelOf(const Settings& settings) {
    return QByteArray::fromStdString(cat(nameOf(settings.revision), " ", nameOf(settings.method),
                                         settings.message4 ? " message_4" : ""));
}

Trace run(const Settings& settings) {
    static const auto keys = std::make_shared<KeyMemo>();
    return runScenario({settings}, keys);
}

Outcome outcomeOf(const Trace& trace, Property property) {
    return trace.verdict(property)->outcome;
}

State stateOf(const Trace& trace, Role role) {
    const Session* session = trace.lastSession(role);
    return session != nullptr ? session->state : State::Idle;
}

} // namespace edhoc::test
