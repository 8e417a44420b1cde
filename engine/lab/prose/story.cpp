#include "engine/lab/prose/story.h"

#include "engine/lab/play/attacks.h"
#include "engine/lab/play/resumed.h"
#include "engine/lab/prose/property_accounts.h"

namespace edhoc {
namespace {

bool failsIn(const Trace& trace, Property property) {
    return trace.verdict(property)->outcome != Outcome::Holds;
}

/// A search or a player names no attack, so the name comes from what was done.
std::string nameOfMoves(const Trace& trace) {
    const auto titled = [](Attack attack) { return std::string(accountOf(attack).title); };
    // An earlier forgery only prepares the last.
    const auto pose =
        std::find_if(trace.messages.rbegin(), trace.messages.rend(), [&](const Message& message) {
            return message.provenance == Provenance::Forged && message.claimedSender &&
                   (message.kind == MessageKind::Message2 ||
                    message.kind == MessageKind::Message3 ||
                    (message.kind == MessageKind::Message4 &&
                     trace.parameters.method == Method::Psk));
        });
    if (pose != trace.messages.rend())
        return pose->kind == MessageKind::Message2 && failsIn(trace, Property::IntendedPeer)
                   ? titled(Attack::SubstitutePeer)
                   : "Impersonate " + *pose->claimedSender;
    for (const Message& message : trace.messages)
        if (message.provenance == Provenance::Forged && message.kind == MessageKind::Message2)
            return "Answer in the Responder's place";
    for (const Message& message : trace.messages)
        if (message.provenance == Provenance::Edited)
            return "Edit " + nameOf(message.kind);
    if (failsIn(trace, Property::NoReflection))
        return titled(Attack::Reflect);
    if (failsIn(trace, Property::IntendedPeer))
        return "Divert message_1";
    for (const Event& event : trace.events)
        if (event.kind == EventKind::Transit && event.passage == Passage::Dropped)
            return "Drop " + nameOf(trace.messages[event.message.value()].kind);
    return "Moves by hand";
}

std::string accountOfMoves(const Trace& trace) {
    std::vector<std::string> deeds;
    for (const Event& event : trace.events) {
        if (event.kind != EventKind::Transit || event.title.empty() ||
            event.passage == Passage::InFlight)
            continue;
        std::string deed =
            cat(nameOf(trace.messages[event.message.value()].kind), " is ", event.title);
        if (!contains(deeds, deed))
            deeds.push_back(std::move(deed));
    }
    return deeds.empty() ? "The adversary interferes with no message."
                         : cat("On the adversary's network, ", listOf(deeds), ".");
}

bool losesItsKey(const Scenario& scenario, Device device) {
    const Settings& settings = scenario.settings;
    const auto leaksIt = [device](const Move& move) {
        const auto* reveal = std::get_if<Reveal>(&move);
        return reveal != nullptr && reveal->whose == Target(device) && reveal->what != Secret::Psk;
    };
    if (scenario.moves ? std::ranges::any_of(*scenario.moves, leaksIt)
                       : device == Device::Camera && settings.attack == Attack::SubstitutePeer)
        return true;
    return device != Device::Camera &&
           settings.reveals.contains(device == Device::Phone ? RevealedKey::SK_I
                                                             : RevealedKey::SK_R);
}

std::string partOf(const std::string& device, const Trace& trace) {
    std::vector<std::string> sentences;
    const auto add = [&](const std::string& sentence) {
        if (!contains(sentences, sentence))
            sentences.push_back(sentence);
    };
    for (const Session& session : trace.sessions) {
        const std::string& actor = trace.actors[session.actor];
        if (session.intendedPeer && actor == device)
            add(cat("An Initiator that means to reach ", *session.intendedPeer, "."));
        else if (session.intendedPeer == device)
            add(cat("The Responder that ", actor, " means to reach."));
    }
    for (const Session& session : trace.sessions)
        if (session.role == Role::Responder && trace.actors[session.actor] == device &&
            std::ranges::count(trace.sessions, device, &Session::intendedPeer) == 0)
            add("It answers as Responder when it is called.");
    return sentences.empty() ? "A device that the others trust." : join(sentences, " ");
}

std::vector<Story::Character> castOf(const Scenario& scenario, const Trace& trace) {
    std::vector<Story::Character> cast;
    for (const Device device : allOf<Device>()) {
        const std::string name = nameOf(device);
        const bool lost = losesItsKey(scenario, device);
        const bool named = !scenario.moves && scenario.settings.attack == Attack::SwapIdentity;
        if (lost || named || contains(trace.actors, name) ||
            std::ranges::count(trace.messages, name, &Message::claimedSender) > 0)
            cast.push_back(
                {name, partOf(name, trace) + (lost ? " The adversary gets its key." : ""), lost});
    }
    cast.push_back({"Adversary", "It is the network, and knows every public credential.", true});
    return cast;
}

std::vector<std::string> leaksOf(const Scenario& scenario, const Trace& trace) {
    const std::map<RevealedKey, std::string_view> keys{
        {RevealedKey::X, "X, the Initiator's ephemeral key,"},
        {RevealedKey::Y, "Y, the Responder's ephemeral key,"},
        {RevealedKey::SK_I, "SK_I, Phone's long-term key,"},
        {RevealedKey::SK_R, "SK_R, Lock's long-term key,"},
        {RevealedKey::SessionKey, "Each session key"},
        {RevealedKey::Psk, "The PSK with which Phone calls Lock"}};
    std::vector<std::string> leaks;
    leaks.reserve(scenario.settings.reveals.size());
    for (const auto& [key, timing] : scenario.settings.reveals)
        leaks.push_back(cat(keys.at(key), timing == Timing::Early ? " leaks as soon as it exists."
                                                                  : " leaks after its session."));
    for (const Move& move : scenario.moves.value_or(std::vector<Move>()))
        if (const auto* reveal = std::get_if<Reveal>(&move);
            reveal != nullptr && std::holds_alternative<SessionId>(reveal->whose))
            if (const char* leak = reveal->what == Secret::SessionKey ? "A session key leaks."
                                                                      : "An ephemeral key leaks.";
                !contains(leaks, leak))
                leaks.emplace_back(leak);
    for (const Move& move : scenario.moves.value_or(std::vector<Move>()))
        if (const auto* reveal = std::get_if<Reveal>(&move);
            reveal != nullptr && reveal->what == Secret::Psk)
            leaks.push_back(cat("The PSK with which ", nameOf(std::get<Device>(reveal->whose)),
                                " calls ", nameOf(reveal->called), " leaks."));
    const bool any = std::ranges::count(trace.events, EventKind::Reveal, &Event::kind) > 0;
    leaks.push_back(cat("No ", any ? "other " : "", "key leaks, and no algorithm is broken."));
    return leaks;
}

/// Of equally grave verdicts, the one that says most plainly what went wrong.
const Verdict& gravestIn(const Trace& trace) {
    using enum Property;
    const Verdict* gravest = trace.verdict(NoReflection);
    for (const Property property : {IntendedPeer, InjectiveAgreementI, InjectiveAgreementR,
                                    NoDowngrade, Pfs, ImplicitAgreementI, ImplicitAgreementR,
                                    FullAgreementI, IdentityProtectionI, IdentityProtectionR})
        if (trace.verdict(property)->outcome > gravest->outcome)
            gravest = trace.verdict(property);
    return *gravest;
}

void tellFailure(Story& story, const Verdict& verdict) {
    const bool excused = verdict.outcome == Outcome::Excused;
    story.property = verdict.property;
    story.outcome = verdict.outcome;
    story.finding = cat(accountOf(verdict.property).title, ": ", nameOf(verdict.outcome));
    const std::size_t end = verdict.text.find(". ");
    story.moral = verdict.text.substr(0, end == std::string::npos ? end : end + 1);
    story.reason = trimmed(verdict.text.substr(story.moral.size()));
    if (story.reason.empty() && !excused)
        story.reason = "No leaked key excuses this.";
}

void tellSuccess(Story& story, const Scenario& scenario, const Trace& trace) {
    story.finding = "Every property holds in this run";
    const bool listens = !scenario.moves && scenario.settings.attack == Attack::Eavesdrop;
    // A forged error is no defence, and a refused suite is tried again.
    const auto stop = std::ranges::find_if(trace.events, [](const Event& event) {
        return event.fault && event.fault->id != FaultId::ErrorReceived;
    });
    const bool completed = trace.verdict(Property::Pfs)->session.has_value();
    if (stop != trace.events.end() && !(listens && completed)) {
        story.moral = cat(trace.label(stop->session.value()), " stops at ",
                          nameOf(stop->fault->message), ", and nobody is fooled.");
        story.reason = stop->caption;
    } else {
        story.moral = !completed ? "No session completes, so nobody is fooled."
                      : listens  ? "The adversary only listens, and gets no session key."
                                 : "Nobody is fooled, and the adversary gets no session key.";
        story.reason = completed ? trace.verdict(Property::Pfs)->text : "";
    }
}

void tellReprieve(Story& story, const Scenario& scenario, const std::vector<Threat>& threats) {
    story.outcome = Outcome::Excused;
    story.finding = "Holds in this run only";
    story.moral =
        scenario.settings.attack == Attack::Eavesdrop
            ? "Every property holds in this run, but only because the adversary just listens."
            : "Every property holds in this run, but another attack would succeed.";
    std::vector<std::string> keys;
    std::vector<std::string> attacks;
    for (const Threat& threat : threats) {
        if (threat.key && !contains(keys, nameOf(*threat.key)))
            keys.push_back(nameOf(*threat.key));
        attacks.emplace_back(threat.attack == Attack::ImpersonateResponder ? "Lock" : "Phone");
    }
    story.reason = cat(keys.empty() ? "Nobody checks a signature or MAC, so the adversary could"
                                    : cat("With ", listOf(keys), " it could"),
                       " pose as ", listOf(attacks), ".");
}

} // namespace

std::string plainAccountOf(const Trace& trace, Property property) {
    std::vector<std::string> sentences;
    for (SessionId id = 0; id < trace.sessions.size(); ++id)
        if (const std::optional<std::string>& intended = trace.sessions[id].intendedPeer)
            sentences.push_back(cat(trace.label(id), " calls ", *intended, "."));
    for (const Event& event : trace.events) {
        const bool misdirects = event.kind == EventKind::Transit && !event.title.empty() &&
                                event.passage != Passage::InFlight;
        if (event.kind == EventKind::Reveal || event.kind == EventKind::Tamper || misdirects)
            sentences.push_back(event.caption);
    }
    sentences.push_back(trace.verdict(property)->text);
    return join(sentences, " ");
}

std::vector<std::string> assumptionsOf(const Settings& given) {
    const Settings settings = given.resume ? resumingSettings(given) : given;
    const std::string completion =
        settings.sendsMessage4() ? "An Initiator completes only on message_4."
                                 : "An Initiator completes on sending message_3, unconfirmed.";
    if (settings.method == Method::Psk)
        return {cat("Any two of Phone, Lock and Camera share ",
                    settings.weakenings.contains(Weakening::PskPerDirection)
                        ? "one PSK, whichever of them calls."
                        : "a PSK for each direction."),
                given.resume ? "Phone calls Lock with the PSK that an undisturbed handshake gave."
                             : "An Initiator takes the PSK for the device that it means to reach.",
                completion};
    return {cat("Each device accepts the credentials of Phone, Lock and Camera, ",
                settings.remedies.contains(Remedy::OwnIdentity) ? "but refuses its own."
                                                                : "its own included."),
            cat("An Initiator ",
                settings.remedies.contains(Remedy::IntendedPeer) ? "checks" : "does not check",
                " that its peer is the one that it meant to reach."),
            completion};
}

Story storyOf(const Scenario& scenario, const Trace& trace, std::optional<Property> about,
              const std::vector<Threat>& threats) {
    const AttackAccount& attack = accountOf(scenario.settings.attack, trace.parameters.method);
    Story story{.title = scenario.moves ? nameOfMoves(trace) : std::string(attack.title),
                .account = scenario.moves ? accountOfMoves(trace) : std::string(attack.account),
                .cast = castOf(scenario, trace),
                .assumptions = assumptionsOf(scenario.settings)};
    std::ranges::move(leaksOf(scenario, trace), std::back_inserter(story.assumptions));
    const Verdict& verdict =
        about && failsIn(trace, *about) ? *trace.verdict(*about) : gravestIn(trace);
    if (verdict.outcome != Outcome::Holds)
        tellFailure(story, verdict);
    else if (threats.empty())
        tellSuccess(story, scenario, trace);
    else
        tellReprieve(story, scenario, threats);
    return story;
}

std::vector<Threat> threatsTo(const Scenario& scenario, const Trace& trace,
                              const std::shared_ptr<KeyOperations>& keys) {
    struct Candidate {
        Attack attack;
        Property aim;
        std::array<RevealedKey, 3> keys;
    };
    constexpr std::array candidates{
        Candidate{.attack = Attack::ImpersonateResponder,
                  .aim = Property::InjectiveAgreementI,
                  .keys = {RevealedKey::Psk, RevealedKey::SK_R, RevealedKey::X}},
        Candidate{.attack = Attack::ImpersonateInitiator,
                  .aim = Property::InjectiveAgreementR,
                  .keys = {RevealedKey::Psk, RevealedKey::SK_I, RevealedKey::Y}}};
    const Settings& settings = scenario.settings;
    const bool unchecked = settings.weakenings.contains(Weakening::PeerProof) &&
                           has(trace.parameters.method, Weakening::PeerProof);
    std::vector<Threat> threats;
    for (const Candidate& candidate : candidates) {
        const auto* const key = std::ranges::find_if(candidate.keys, [&](RevealedKey some) {
            return timingOf(settings.reveals, some) == Timing::Early;
        });
        const bool leaksEarly = key != candidate.keys.end();
        const bool hasExported = trace.resumes && leaksResumptionPsk(*trace.resumes);
        if (scenario.moves || settings.attack == candidate.attack ||
            failsIn(trace, candidate.aim) || (!leaksEarly && !unchecked && !hasExported))
            continue;
        Scenario attacked{settings};
        attacked.settings.attack = candidate.attack;
        if (whyImpossible(attacked.settings))
            continue;
        const Trace other = runScenario(attacked, keys);
        if (!failsIn(other, candidate.aim))
            continue;
        Threat& threat = threats.emplace_back(Threat{candidate.attack,
                                                     hasExported ? std::optional(RevealedKey::Psk)
                                                     : unchecked ? std::nullopt
                                                                 : std::optional(*key),
                                                     {}});
        for (const Property property : allOf<Property>())
            if (failsIn(other, property) && !failsIn(trace, property))
                threat.spared.push_back(property);
    }
    return threats;
}

} // namespace edhoc
