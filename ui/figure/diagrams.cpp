#include "ui/figure/diagrams.h"

#include "engine/lab/prose/property_accounts.h"
#include "ui/strings.h"

namespace edhoc::ui {

QString titleOf(Diagram diagram) {
    return QStringList{QObject::tr("Message sequence"), QObject::tr("Key schedule"),
                       QObject::tr("Properties")}
        .at(static_cast<int>(diagram));
}

Figure figureOf(Diagram diagram, const Lens& lens, std::optional<qreal> width) {
    switch (diagram) {
    case Diagram::Sequence:
        return sequenceFigure(
            lens, width.value_or(260 + 120 * static_cast<qreal>(lens.trace->actors.size())));
    case Diagram::KeySchedule:
        return scheduleFigure(lens);
    default:
        return verdictFigure(lens);
    }
}

QString hintFor(Value value, const Lens& lens) {
    const ValueInfo& info = lens.trace->info(value);
    const QString alias =
        info.paperName.empty()
            ? ""
            : QObject::tr(" (%1 in Norrman, Sundararajan and Bruni)").arg(qs(info.paperName));
    return lens.name(value) + alias + '\n' + qs(info.explanation);
}

QString outcomeWord(const Verdict& verdict, const Lens& lens) {
    return applies(verdict.property, lens.trace->parameters.method) ? qs(nameOf(verdict.outcome))
                                                                    : QObject::tr("n/a");
}

QString methodLabel(Method method) {
    return QString("%1 · %2").arg(static_cast<int>(method)).arg(qs(nameOf(method)).toUpper());
}

} // namespace edhoc::ui
