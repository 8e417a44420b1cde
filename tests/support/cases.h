#pragma once

#include "engine/lab/files/scenario_file.h"
#include "tests/support/support.h"

namespace edhoc::test {

inline QJsonObject valuesOfSession(const Trace& trace, Role role) {
    QJsonObject values;
    for (const auto& [value, known] : trace.lastSession(role)->values)
        values[text(trace.name(value))] = hex(known.bytes);
    return values;
}

/// Runs a case file, and holds its messages and expected values against both parties'.
inline void compareWithCase(const QString& path, qsizetype leastValues = 16,
                            const std::shared_ptr<const Definition>& protocol = {}) {
    const QJsonObject file = readJson(path);
    const Trace trace = runScenario(loadScenario(path.toStdString(), protocol));
    const QJsonArray messages = file["messages"].toArray();
    QCOMPARE(std::ssize(trace.messages), messages.size());
    for (int i = 0; i < messages.size(); ++i)
        QCOMPARE(hex(trace.messages[static_cast<std::size_t>(i)].bytes), messages[i].toString());
    const QJsonObject expected = file["expect"].toObject();
    QVERIFY(expected.size() >= leastValues);
    for (const Role role : allOf<Role>()) {
        QCOMPARE(stateOf(trace, role), State::Completed);
        const QJsonObject values = valuesOfSession(trace, role);
        for (const QString& name : expected.keys())
            QCOMPARE(name + ' ' + values[name].toString(), name + ' ' + expected[name].toString());
    }
}

} // namespace edhoc::test
