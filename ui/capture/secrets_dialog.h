#pragma once

#include "engine/report/html_report.h"

#include <QString>

class QWidget;

namespace edhoc::ui {

/// Asks which secrets of real traffic go into a file, and says what each choice gives away.
/// `write` returns false when the dialog should stay.
QWidget* makeSecretsDialog(const QString& title, const analysis::Analysis& analysis,
                           report::Secrets preset,
                           const std::function<bool(report::Secrets)>& write, QWidget* parent);

} // namespace edhoc::ui
