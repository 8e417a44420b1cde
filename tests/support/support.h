#pragma once

#include "engine/lab/play/lab.h"

#include <QJsonArray>
#include <QJsonObject>
#include <QTest>

// Lets QCOMPARE print the project's enums.
#define PRINT_BY_NAME(Enum)                                                                        \
    template <>                                                                                    \
    inline char* QTest::toString(const edhoc::Enum& value) {                                       \
        return qstrdup(nameOf(value).c_str());                                                     \
    }
PRINT_BY_NAME(FaultId)
PRINT_BY_NAME(Outcome)
PRINT_BY_NAME(State)

namespace edhoc::test {

QString hex(ByteView bytes);
QString text(std::string_view utf8);
QString sourcePath(const QString& relative);
QString referencePath(const QString& relative);
QStringList jsonFilesIn(const QString& folder);
QByteArray readAll(const QString& path);
QJsonObject readJson(const QString& path);
void writeAll(const QString& path, const QByteArray& content);

/// The text of the InputError that `action` throws; empty if it throws none.
QString errorOf(const std::function<void()>& action);

/// Each revision with each method, under a fixed seed.
std::vector<Settings> allProtocols();
QByteArray labelOf(const Settings& settings);

/// With one memo for the whole test.
Trace run(const Settings& settings);
Outcome outcomeOf(const Trace& trace, Property property);
State stateOf(const Trace& trace, Role role);

} // namespace edhoc::test

Q_DECLARE_METATYPE(edhoc::Settings)

#define REQUIRE_REFERENCE_DATA()                                                                   \
    if (!QFile::exists(edhoc::test::referencePath("published")))                                   \
    QSKIP("the reference data is absent; see docs/development.md")

#define VERIFY_CONTAINS(haystack, needle)                                                          \
    QVERIFY2(QString(haystack).contains(needle), qPrintable(QString(haystack).left(600)))
