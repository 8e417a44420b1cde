#pragma once

#include "engine/analysis/analysis.h"

#include <QAbstractTableModel>

namespace edhoc::ui {

class SessionsModel : public QAbstractTableModel {
    Q_OBJECT
public:
    enum Column { Number, Status, Time, Parties, ColumnCount };
    /// All that a filter may match: status, protocol, addresses and findings.
    static constexpr int searchRole = Qt::UserRole;
    static constexpr int sortRole = Qt::UserRole + 1;
    /// For two lines of text.
    static int rowHeight();

    using QAbstractTableModel::QAbstractTableModel;
    void setAnalysis(std::shared_ptr<const analysis::Analysis> analysis);

    [[nodiscard]] int rowCount(const QModelIndex& parent = {}) const override;
    [[nodiscard]] int columnCount(const QModelIndex& parent = {}) const override;
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation,
                                      int role) const override;

private:
    std::shared_ptr<const analysis::Analysis> analysis_;
};

} // namespace edhoc::ui
