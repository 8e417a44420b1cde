#include "ui/capture/sessions_model.h"

#include "ui/strings.h"
#include "ui/theme/theme.h"

namespace edhoc::ui {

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
    const auto number = [](const std::optional<std::int64_t>& known) {
        return known ? QString::number(*known) : "?";
    };
    if (role == Qt::DisplayRole) {
        if (index.column() == Number)
            return index.row() + 1;
        return index.column() == Status ? qs(nameOf(session.status))
                                        : number(session.method) + ", " + number(session.suite);
    }
    if (role == Qt::ForegroundRole && index.column() == Status)
        return std::array{theme().success, theme().warning, theme().danger}.at(
            static_cast<std::size_t>(session.status));
    if (role != searchRole && role != Qt::ToolTipRole)
        return {};
    const capture::Exchange& exchange = session.exchange;
    QStringList facts{qs(nameOf(session.status)), qs(session.protocol()),
                      qs(analysis_->describe(exchange.messages.front().place))};
    if (exchange.initiator)
        facts << qs(exchange.initiator->describe() + " to " + exchange.responder->describe());
    for (const capture::Finding& finding : session.findings)
        facts << qs(finding.id);
    return role == searchRole ? facts.join('\n') : tooltip(facts.join('\n'));
}

QVariant SessionsModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation != Qt::Horizontal || role != Qt::DisplayRole)
        return {};
    return QStringList{"#", tr("Status"), tr("Method, suite")}.value(section);
}

} // namespace edhoc::ui
