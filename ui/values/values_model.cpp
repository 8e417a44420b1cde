#include "ui/values/values_model.h"

#include "ui/figure/diagrams.h"
#include "ui/strings.h"

namespace edhoc::ui {
namespace {

/// Key material first, since that is what people come for; each group in the order of the run.
std::vector<Value> rowsFor(const Lens& lens) {
    const std::shared_ptr<const Schedule> schedule = lens.schedule();
    std::vector<Value> rows = lens.trace->values();
    std::erase_if(rows, [&](Value value) {
        const auto lists = [&](const Session& session) {
            return session.values.contains(value) && isListed(value, session.values.at(value));
        };
        const bool optional = isEad(value) || value == Value::data_3;
        const std::vector<Value>& only = lens.scope.nodes;
        return !schedule->has(value) || (!only.empty() && !contains(only, value)) ||
               (optional && std::ranges::none_of(lens.trace->sessions, lists));
    });
    std::ranges::stable_sort(
        rows, {}, [&](Value value) { return std::min(lens.category(value), Category::Identity); });
    return rows;
}

QVariant erasedData(int role) {
    switch (role) {
    case Qt::DisplayRole:
        return QObject::tr("erased");
    case Qt::ToolTipRole:
        return tooltip(QObject::tr("Erased when the session ended. Select it to see what it was."));
    case Qt::ForegroundRole:
        return theme().muted;
    default:
        return {};
    }
}

} // namespace

void ValuesModel::setLens(const Lens& lens) {
    std::vector<Value> rows = rowsFor(lens);
    if (rows == rows_) {
        lens_ = lens;
        announceChange();
        return;
    }
    beginResetModel();
    lens_ = lens;
    rows_ = std::move(rows);
    endResetModel();
}

void ValuesModel::setPreviewLength(std::size_t bytes) {
    previewLength_ = bytes;
    announceChange();
}

QFont ValuesModel::hexFont() const {
    QFont font = fontOf(TextStyle::Mono);
    if (isExcerpt())
        font.setPixelSize(fontOf(TextStyle::Reading).pixelSize());
    return font;
}

void ValuesModel::announceChange() {
    if (rows_.empty())
        return;
    emit dataChanged(index(0, 0), index(rowCount() - 1, columnCount() - 1));
    emit headerDataChanged(Qt::Horizontal, 0, columnCount() - 1);
}

std::optional<int> ValuesModel::rowOf(Value value) const {
    const auto found = std::ranges::find(rows_, value);
    return found != rows_.end() ? std::optional(static_cast<int>(found - rows_.begin()))
                                : std::nullopt;
}

std::optional<Holder> ValuesModel::holderAt(int column) {
    return column > 0 ? std::optional(static_cast<Holder>(column - 1)) : std::nullopt;
}

int ValuesModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(rows_.size());
}

int ValuesModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : 1 + static_cast<int>(allHolders.size());
}

bool ValuesModel::partiesDiffer(Value value) const {
    const TracedValue* initiators = lens_.find(Holder::Initiator, value);
    const TracedValue* responders = lens_.find(Holder::Responder, value);
    return initiators != nullptr && responders != nullptr && initiators->bytes != responders->bytes;
}

QVariant ValuesModel::cellData(Value value, Holder holder, int role) const {
    const TracedValue* known = lens_.find(holder, value);
    if (known != nullptr && lens_.isErased(value))
        return erasedData(role);
    const bool differs = holder == Holder::Responder && partiesDiffer(value);
    const bool alarming =
        known != nullptr && (differs || (holder == Holder::Adversary && lens_.isSecret(value)));
    switch (role) {
    case Qt::DisplayRole:
        if (known == nullptr)
            return lens_.seenBy && lens_.seenBy != holder ? "" : "–";
        // The mark takes the place of the ellipsis.
        return differs ? u'≠' + lens_.preview(value, known->bytes, previewLength_).remove(u'…')
                       : lens_.preview(value, known->bytes, previewLength_);
    case Qt::ToolTipRole:
        return tooltip(known != nullptr
                           ? lens_.preview(value, known->bytes, 64)
                           : tr("%1 does not know it at this step.").arg(lens_.name(holder)));
    case Qt::FontRole:
        return hexFont();
    case Qt::ForegroundRole:
        return known == nullptr ? theme().faint : alarming ? theme().danger : theme().text;
    case Qt::BackgroundRole:
        return alarming ? theme().dangerSoft : QVariant();
    default:
        return {};
    }
}

QVariant ValuesModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid())
        return {};
    const Value value = valueAt(index.row());
    if (const std::optional<Holder> holder = holderAt(index.column()))
        return cellData(value, *holder, role);
    if (role == Qt::DisplayRole)
        return lens_.withOwner(value, lens_.name(value));
    if (role == Qt::BackgroundRole && lens_.isLit(value))
        return theme().accentSoft;
    return role == Qt::ToolTipRole ? tooltip(hintFor(value, lens_)) : QVariant();
}

QVariant ValuesModel::headerData(int section, Qt::Orientation orientation, int role) const {
    const std::optional<Holder> holder = holderAt(section);
    if (orientation != Qt::Horizontal || !holder || !lens_.trace)
        return {};
    const Role played = holder == Holder::Initiator ? Role::Initiator : Role::Responder;
    const bool isVacant = holder != Holder::Adversary && !lens_.sessionOf(played);
    if (role == Qt::DisplayRole)
        return isVacant ? tr("nobody") : lens_.name(*holder);
    if (role == Qt::ToolTipRole && isVacant)
        return tooltip(tr("No device is the %1 of this session.").arg(lens_.name(*holder)));
    return role == Qt::ForegroundRole ? theme().muted : QVariant();
}

} // namespace edhoc::ui
