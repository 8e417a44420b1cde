#pragma once

#include "engine/lab/play/lab.h"

namespace edhoc {

/// An attack that would succeed with what the adversary has, and that the run does not show.
struct Threat {
    Attack attack = Attack::ImpersonateResponder;
    /// Empty where the protocol is so weak that it takes none.
    std::optional<RevealedKey> key;
    /// Those that hold in the run, but not under the attack.
    std::vector<Property> spared;
};

/// What an audience is told before and after a run. All of it is read from the run.
struct Story {
    struct Character {
        std::string name, part;
        /// The adversary, or a device whose long-term key it has.
        bool hostile = false;
    };

    /// The attack's name, and what the adversary does.
    std::string title, account;
    std::vector<Character> cast = {};
    std::vector<std::string> assumptions = {};

    /// The property that the run is about, if any fails, and how it fares.
    std::optional<Property> property = {};
    /// Excused also where all holds only because the adversary leaves a key unused.
    Outcome outcome = Outcome::Holds;
    /// "Intended peer: violated", who was fooled, and why that was possible.
    std::string finding = {}, moral = {}, reason = {};
};

/// `about` is taken if that property fails; otherwise the story is about the gravest failure.
/// Where all holds in spite of `threats`, the story says so.
Story storyOf(const Scenario& scenario, const Trace& trace, std::optional<Property> about = {},
              const std::vector<Threat>& threats = {});

/// What the adversary does, in order, and who is fooled by it.
std::string plainAccountOf(const Trace& trace, Property property);

/// Which checks the honest parties make, where RFC 9528 leaves that to the application.
std::vector<std::string> assumptionsOf(const Settings& settings);

/// Found by running the impersonations. Empty for moves by hand.
std::vector<Threat> threatsTo(const Scenario& scenario, const Trace& trace,
                              const std::shared_ptr<KeyOperations>& keys);

} // namespace edhoc
