#include "ui/editor/attack_watch.h"

#include "engine/lab/play/resumed.h"
#include "ui/editor/lines.h"
#include "ui/strings.h"

namespace edhoc::ui {
namespace {

constexpr std::chrono::milliseconds pauseInTyping(350), pollInterval(30);

/// Without all that a search does not look at, so that playing an attack starts no new one.
Settings searchedPartOf(const Settings& settings) {
    // An edit is of the first handshake's protocol.
    return modelSettings(firstSettings(settings), settings.methods().back());
}

/// Where `results` have an attack and `others` have none.
std::vector<AttackWatch::Shift> attacksOnlyIn(const std::vector<SearchResult>& results,
                                              const std::vector<SearchResult>& others) {
    std::vector<AttackWatch::Shift> shifts;
    for (const Property property : allOf<Property>()) {
        AttackWatch::Shift shift{property, {}};
        for (const SearchResult& result : results)
            if (result.property == property && result.violation &&
                std::ranges::any_of(others, [&](const SearchResult& other) {
                    return other.property == property && other.method == result.method &&
                           !other.violation;
                }))
                shift.attacks.emplace(result.method, *result.violation);
        if (!shift.attacks.empty())
            shifts.push_back(std::move(shift));
    }
    return shifts;
}

} // namespace

AttackWatch::AttackWatch() {
    timer_.setSingleShot(true);
    connect(&timer_, &QTimer::timeout, this, &AttackWatch::proceed);
}

AttackWatch::~AttackWatch() {
    if (job_)
        job_->stop.request_stop();
}

void AttackWatch::watch(const Settings& edited) {
    const Settings wanted = searchedPartOf(edited);
    if (wanted == edited_)
        return;
    Settings base = wanted;
    base.use(baseOf(wanted.protocol()));
    base = reconciled(base, wanted);
    if (base != base_)
        baseResults_.reset();
    base_ = base;
    edited_ = wanted;
    result_.reset();
    if (job_ && job_->settings != base)
        job_->stop.request_stop();
    timer_.start(pauseInTyping);
}

void AttackWatch::rest() {
    if (!result_)
        edited_.reset();
    if (job_)
        job_->stop.request_stop();
}

void AttackWatch::proceed() {
    if (job_ && job_->results.wait_for(std::chrono::seconds(0)) == std::future_status::ready)
        collect();
    if (!job_ && edited_ && !result_)
        launch(baseResults_ ? *edited_ : *base_);
    if (job_)
        timer_.start(pollInterval);
}

void AttackWatch::launch(const Settings& settings) {
    job_ = Job{settings};
    job_->results = std::async(std::launch::async, [settings, stop = job_->stop.get_token()] {
        SearchProgress unwatched;
        return searchForAttacks(
            {.settings = settings, .methods = settings.methods(), .bounds = {sessions}}, unwatched,
            stop);
    });
}

void AttackWatch::collect() {
    Job job = std::exchange(job_, std::nullopt).value();
    if (job.stop.stop_requested())
        return;
    try {
        Results results = job.results.get();
        if (job.settings == base_) {
            baseResults_ = std::move(results);
            return;
        }
        result_ = Result{attacksOnlyIn(results, baseResults_.value()),
                         attacksOnlyIn(*baseResults_, results)};
    } catch (const std::exception& error) {
        result_ = Result{.failure = qs(error.what())};
    }
    emit finished();
}

} // namespace edhoc::ui
