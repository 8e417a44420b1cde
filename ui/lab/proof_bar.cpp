#include "ui/lab/proof_bar.h"

#include "engine/protocol/definition/definition.h"
#include "ui/controls/widgets.h"
#include "ui/strings.h"
#include "ui/window/file_commands.h"
#include "ui/window/paths.h"

#include <QComboBox>
#include <QProgressBar>
#include <QPushButton>

namespace edhoc::ui {
namespace {

constexpr int ticksPerMethod = 100;

QString tallyOf(const std::vector<ProofResult>& results) {
    const auto count = [&](ProofVerdict verdict) {
        return std::ranges::count(results, verdict, &ProofResult::verdict);
    };
    return ProofBar::tr("ProVerif: %1 proved, %2 with an attack, %3 unknown.")
        .arg(count(ProofVerdict::Proved))
        .arg(count(ProofVerdict::Attack))
        .arg(count(ProofVerdict::Unknown));
}

} // namespace

ProofBar::ProofBar(FileCommands& files)
    : files_(files), button_(new QPushButton), limit_(new QComboBox), bar_(new QProgressBar),
      status_(plainLabel()) {
    button_->setObjectName("prove");
    button_->setAutoDefault(false);
    limit_->setObjectName("proofLimit");
    limit_->setAccessibleName(tr("ProVerif's time limit"));
    limit_->setToolTip(tooltip(tr("A query that ProVerif has not answered by then is unknown")));
    limit_->addItem(tr("10 s a query"), 10);
    for (const int minutes : {1, 5, 30})
        limit_->addItem(tr("%1 min a query").arg(minutes), minutes * 60);
    limit_->setCurrentIndex(2);
    bar_->setObjectName("proofProgress");
    bar_->setTextVisible(false);
    bar_->setFixedSize(120, 6);
    status_->setObjectName("proofStatus");
    status_->setWordWrap(true);
    status_->setTextInteractionFlags(Qt::TextSelectableByMouse);

    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(button_);
    row->addWidget(limit_);
    row->addWidget(bar_);
    row->addWidget(status_, 1);
    followScale(this, [this] { button_->setMinimumWidth(scaled(110)); });

    timer_.setInterval(100);
    connect(&timer_, &QTimer::timeout, this, &ProofBar::poll);
    connect(button_, &QPushButton::clicked, this, [this] { job_ ? cancel() : start(); });
    end({});
}

void ProofBar::setRequest(const ProofRequest& request) {
    request_ = request;
    results_.clear();
    end(findProVerif() ? tr("ProVerif decides for any number of sessions.")
                       : tr("ProVerif is not on the PATH, so this saves the model for it."));
}

void ProofBar::cancel() {
    if (job_)
        end(tr("The proof was cancelled.") + (results_.empty() ? "" : ' ' + tallyOf(results_)));
}

void ProofBar::start() {
    results_.clear();
    try {
        // A refusal comes before the user has waited or has chosen a file.
        for (const Method method : request_.methods)
            modelOf(request_, method);
    } catch (const InputError& refusal) {
        return end(tr("Refused: %1").arg(qs(refusal.what())));
    }
    if (!findProVerif())
        return saveModels();
    request_.timeLimit = std::chrono::seconds(limit_->currentData().toInt());
    methodsDone_ = 0;
    button_->setText(tr("Cancel proof"));
    limit_->setEnabled(false);
    bar_->setRange(0, ticksPerMethod * static_cast<int>(request_.methods.size()));
    bar_->show();
    timer_.start();
    startMethod();
}

void ProofBar::saveModels() {
    const QString advice = qs(howToGetProVerif());
    end(advice);
    // The request may change while the user chooses.
    const ProofRequest request = request_;
    std::vector<std::string> names;
    const auto firstModel = [&](const QString& file) {
        const std::vector<std::filesystem::path> paths = modelFilesFor(request, pathOf(file));
        std::error_code unseen;
        for (const std::filesystem::path& path : paths) {
            // Whoever has agreed to replace the first means the whole set.
            if (exists(path, unseen) && !exists(paths.front(), unseen))
                throw InputError(printable(path.string()) +
                                 " would be replaced too; choose another name");
            names.push_back(printable(path.filename().string()));
        }
        for (std::size_t i = 1; i < paths.size(); ++i)
            writeFile(paths[i], modelOf(request, request.methods.at(i)), FileAccess::Default);
        return modelOf(request, request.methods.front());
    };
    if (files_.chooseAndWrite(qs(request.settings.protocol().name()) + ".pv",
                              tr("ProVerif models (*.pv)"), firstModel, FileAccess::Default))
        status_->setText(tr("Saved %1. %2").arg(qs(listOf(names)), advice));
}

void ProofBar::startMethod() {
    ProofRequest request = request_;
    request.methods = {request_.methods.at(methodsDone_)};
    job_.emplace([request](ProofProgress& progress, const std::stop_token& stop) {
        return prove(request, progress, stop);
    });
    emit changed();
    poll();
}

void ProofBar::poll() {
    const std::size_t done = job_->progress().queriesDone;
    const std::size_t queries = job_->progress().queries;
    bar_->setValue(static_cast<int>(ticksPerMethod * methodsDone_ +
                                    ticksPerMethod * done / std::max<std::size_t>(queries, 1)));
    const int method = static_cast<int>(request_.methods.at(methodsDone_));
    status_->setText(queries == 0 ? tr("Proving method %1").arg(method)
                                  : tr("Proving method %1: %2 of %3 queries answered")
                                        .arg(method)
                                        .arg(done)
                                        .arg(queries));
    if (!job_->isDone())
        return;
    try {
        std::ranges::move(job_->take(), std::back_inserter(results_));
    } catch (const std::exception& error) {
        return end(qs(error.what()));
    }
    if (++methodsDone_ < request_.methods.size())
        startMethod();
    else
        end(tallyOf(results_));
}

void ProofBar::end(const QString& status) {
    timer_.stop();
    job_.reset();
    button_->setText(tr("Prove"));
    limit_->setEnabled(true);
    bar_->hide();
    status_->setText(status);
    emit changed();
}

} // namespace edhoc::ui
