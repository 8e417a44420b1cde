#include "ui/capture/sessions_model.h"

#include "ui/capture/diagnosis_view.h"
#include "ui/strings.h"

namespace edhoc::ui {
namespace {

/// A log has lines in place of times, and no addresses.
QVariant cellText(const analysis::SessionReport& session, const QModelIndex& index) {
    const capture::Exchange& exchange = session.exchange;
    const capture::Place& start = exchange.messages.front().place;
    switch (index.column()) {
    case SessionsModel::Number:
        return index.row() + 1;
    case SessionsModel::Status:
        // The column is narrow, and a row has two lines.
        return qs(session.standing()).replace("not ", "not\n");
    case SessionsModel::Time:
        if (start.time)
            return QObject::tr("%1 s").arg(*start.time, 0, 'f', *start.time < 100 ? 3 : 1);
        return start.number > 0 ? QObject::tr("line %1").arg(start.number) : QString();
    default:
        if (exchange.initiator && exchange.responder)
            return qs(cat(exchange.initiator->describe(), "\n→ ", exchange.responder->describe()));
        return qs(session.protocol()).replace(", method", "\nmethod");
    }
}

} // namespace

int SessionsModel::rowHeight() {
    return scaled(32);
}

void SessionsModel::setAnalysis(std::shared_ptr<const analysis::Analysis> analysis) {
    beginResetModel();
    analysis_ = std::move(analysis);
    endResetModel();
}

int SessionsModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() || !analysis_ ? 0 : static_cast<int>(analysis_->sessions.size());
}

int SessionsModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : ColumnCount;
}

QVariant SessionsModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid())
        return {};
    const analysis::SessionReport& session =
        analysis_->sessions.at(static_cast<std::size_t>(index.row()));
    if (role == sortRole && index.column() == Time)
        return session.exchange.messages.front().place.time.value_or(index.row());
    if (role == Qt::DisplayRole || role == sortRole)
        return cellText(session, index);
    if (role == Qt::SizeHintRole)
        return QSize(0, rowHeight());
    if (role == Qt::ForegroundRole && index.column() == Status)
        return theme().*inkOf(toneOf(session));
    if (role != searchRole && role != Qt::ToolTipRole)
        return {};
    const capture::Exchange& exchange = session.exchange;
    QStringList facts{qs(session.summary()), qs(session.protocol()),
                      qs(analysis_->describe(exchange.messages.front().place))};
    if (exchange.initiator)
        facts << qs(exchange.initiator->describe() + " to " + exchange.responder->describe());
    if (role == Qt::ToolTipRole)
        return tooltip(facts.join('\n'));
    facts << qs(session.standing()) << qs(nameOf(session.status));
    for (const capture::Finding& finding : session.findings)
        facts << qs(finding.id);
    return facts.join('\n');
}

QVariant SessionsModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation != Qt::Horizontal || role != Qt::DisplayRole)
        return {};
    const bool isLog = analysis_ && analysis_->isText;
    return QStringList{"#", tr("Status"), isLog ? tr("Start") : tr("Time"),
                       isLog ? tr("Protocol") : tr("Initiator → Responder")}
        .value(section);
}

} // namespace edhoc::ui
