#pragma once

#include "engine/lab/search/search.h"

#include <QObject>
#include <QTimer>

#include <future>

namespace edhoc::ui {

/// Searches an edited protocol and its base on other threads, and tells where the two differ.
class AttackWatch : public QObject {
    Q_OBJECT

public:
    static constexpr std::size_t sessions = 2;

    /// A property that one of the two protocols keeps in these methods, and the other does not.
    struct Shift {
        Property property;
        /// On the protocol that does not keep it.
        std::map<Method, Scenario> attacks;
    };

    struct Result {
        std::vector<Shift> lost = {}, gained = {};
        /// Why the search could not be made, if it could not.
        QString failure = {};
    };

    AttackWatch();
    ~AttackWatch() override;

    /// Searches once the typing pauses, unless just this has been searched. Never blocks.
    void watch(const Settings& edited);
    void rest();
    /// Empty until the search for the settings that are watched has ended.
    [[nodiscard]] const std::optional<Result>& result() const { return result_; }

signals:
    void finished();

private:
    using Results = std::vector<SearchResult>;

    struct Job {
        Settings settings;
        std::stop_source stop = {};
        std::future<Results> results = {};
    };

    void proceed();
    void launch(const Settings& settings);
    void collect();

    std::optional<Settings> edited_, base_;
    /// Of base_. It outlasts the edits, and so does its search.
    std::optional<Results> baseResults_;
    std::optional<Job> job_;
    std::optional<Result> result_;
    QTimer timer_;
};

} // namespace edhoc::ui
