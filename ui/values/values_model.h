#pragma once

#include "ui/document/lens.h"

#include <QAbstractTableModel>
#include <QFont>

namespace edhoc::ui {

/// A row for each value of the key schedule, and a column for each who might know it.
class ValuesModel : public QAbstractTableModel {
    Q_OBJECT
public:
    using QAbstractTableModel::QAbstractTableModel;

    void setLens(const Lens& lens);
    /// Whether it has only a lesson's few values, which stand in larger type.
    [[nodiscard]] bool isExcerpt() const { return !lens_.scope.nodes.empty(); }
    [[nodiscard]] QFont hexFont() const;
    /// How many bytes a cell has room for.
    void setPreviewLength(std::size_t bytes);

    [[nodiscard]] Value valueAt(int row) const { return rows_.at(static_cast<std::size_t>(row)); }
    [[nodiscard]] std::optional<int> rowOf(Value value) const;
    static std::optional<Holder> holderAt(int column);

    [[nodiscard]] int rowCount(const QModelIndex& parent = {}) const override;
    [[nodiscard]] int columnCount(const QModelIndex& parent = {}) const override;
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation,
                                      int role) const override;

private:
    [[nodiscard]] QVariant cellData(Value value, Holder holder, int role) const;
    [[nodiscard]] bool partiesDiffer(Value value) const;
    void announceChange();

    Lens lens_;
    std::vector<Value> rows_;
    std::size_t previewLength_ = 3;
};

} // namespace edhoc::ui
