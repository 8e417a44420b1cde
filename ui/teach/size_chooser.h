#pragma once

#include "ui/controls/binding.h"

#include <QWidget>

class QFormLayout;
class QListWidget;
class QPushButton;

namespace edhoc::ui {

/// Lists what the size chart compares, with a form for the chosen entry and for the overheads.
class SizeChooser : public QWidget {
    Q_OBJECT

public:
    explicit SizeChooser(Document& document);

protected:
    void showEvent(QShowEvent* event) override;

private:
    using Rows = std::vector<SizeChoice::Row>;

    QWidget* makeButtons();
    QPushButton* makePresets();
    void addProtocolBox(QFormLayout& form);
    void addBox(QFormLayout& form, const char* name, const QString& title,
                const std::vector<Option>& options);
    void addMessage4Box(QFormLayout& form);
    void addOverhead(QFormLayout& form, std::size_t link);

    [[nodiscard]] Rows rows() const;
    void setRows(Rows rows, int current);
    [[nodiscard]] Settings chosen() const;
    [[nodiscard]] Settings edited(const Document::Edit& edit) const;
    [[nodiscard]] std::optional<QString> whyImpossible(const Document::Edit& edit) const;
    void change(const Document::Edit& edit);
    void refresh();

    Document& document_;
    QListWidget* list_;
    /// Each brings one control up to date.
    std::vector<std::function<void()>> updates_;
};

} // namespace edhoc::ui
