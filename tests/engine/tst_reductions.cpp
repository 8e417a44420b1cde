// The search against one that has none of its reductions, and against the adversary on real bytes.

#include "engine/lab/search/repertoire.h"
#include "engine/lab/search/search.h"
#include "tests/support/edits.h"
#include "tests/support/support.h"

#include <random>

using namespace edhoc;
using namespace edhoc::search;
using namespace edhoc::test;

namespace {

/// Any device starts or answers at any time, any key leaks at any time, every state is kept, and
/// each is judged as it stands, with its sessions pooled.
class PlainSearch {
public:
    PlainSearch(const Settings& settings, const Bounds& bounds)
        : catalogue_(std::make_shared<const Household>(settings, std::make_shared<KeyMemo>())),
          repertoire_(catalogue_, bounds), bound_(bounds.sessions) {}

    std::set<Property> run() && {
        add({}, {});
        while (!open_.empty()) {
            auto entry = open_.extract(open_.begin());
            Stage stage(entry.key().second, catalogue_, repertoire_.sheets(), Pooling::Always);
            const std::set<Spent> states =
                withEveryLeak(entry.mapped(), repertoire_.permissions().now(stage.sessions()));
            for (const Spent& spent :
                 withEveryLeak(states, repertoire_.permissions().atEnd(stage.sessions())))
                judgeAll(stage, spent);
            expand(stage, states);
        }
        return violated_;
    }

private:
    static std::set<Spent> withEveryLeak(std::set<Spent> states, Leaks possible) {
        for (Leaks key = 1; key <= possible; key <<= 1U)
            for (Spent spent : (key & possible) != 0 ? states : std::set<Spent>()) {
                spent.leaks |= key;
                states.insert(spent);
            }
        return states;
    }

    void add(const Lineup& lineup, const Spent& spent) {
        std::size_t progress = 0;
        for (std::size_t i = 0; i < lineup.count; ++i)
            progress += catalogue_[lineup.nodes.at(i)].party->knowledge()->order().size();
        open_[{progress, lineup}].insert(spent);
    }

    void judgeAll(const Stage& stage, const Spent& spent) {
        const auto runs = stage.runs(spent);
        for (const Property property : properties_)
            if (!violated_.contains(property) &&
                judge(property, std::span(runs).first(stage.lineup().count), catalogue_.settings())
                        .outcome == Outcome::Violated)
                violated_.insert(property);
    }

    void expand(Stage& stage, const std::set<Spent>& states) {
        const Lineup& lineup = stage.lineup();
        std::size_t initiators = 0;
        for (std::size_t i = 0; i < lineup.count; ++i) {
            initiators += stage.sessions()[i]->party->role() == Role::Initiator ? 1U : 0U;
            if (stage.sessions()[i]->party->state() == State::Waiting)
                address(lineup.nodes.at(i), i, stage, states);
        }
        for (const Device device :
             lineup.count < bound_ ? allOf<Device>() : std::vector<Device>()) {
            address(repertoire_.newResponder(stage, device), lineup.count, stage, states);
            for (const Device intended : allOf<Device>()) {
                if (device == intended)
                    continue;
                Lineup longer = lineup;
                longer.nodes.at(longer.count++) =
                    catalogue_.initiator(device, intended, initiators);
                for (const Spent& spent : states)
                    add(longer, spent);
            }
        }
    }

    void address(NodeId receiver, std::size_t index, Stage& stage, const std::set<Spent>& states) {
        repertoire_.offerTo(
            receiver, stage, [&](const Offer& offer, const Ways& ways, const Ways& /*unless*/) {
                for (Spent spent : states) {
                    if (!ways.isMetBy(spent.leaks) ||
                        (offer.usesTheEdit() && std::exchange(spent.edit, true)))
                        continue;
                    const std::optional<NodeId> after = catalogue_.deliver(receiver, offer.text);
                    if (!after)
                        return;
                    Lineup next = stage.lineup();
                    next.nodes.at(index) = *after;
                    next.count += index == next.count ? 1U : 0U;
                    spent.note(index, catalogue_[*after]);
                    add(next, spent);
                }
            });
    }

    Catalogue catalogue_;
    Repertoire repertoire_;
    std::size_t bound_;
    std::vector<Property> properties_ = searchedProperties();
    /// A move only ever adds to what the sessions know, so the least advanced come first.
    std::map<std::pair<std::size_t, Lineup>, std::set<Spent>> open_;
    std::set<Property> violated_;
};

std::string listed(const std::set<Property>& properties) {
    std::string names;
    for (const Property property : properties)
        names += " " + nameOf(property);
    return names;
}

Allowance allowanceFor(unsigned seed) {
    constexpr std::array lists{"X,Y,SK_I@early,SK_R@early", "X@early,SK_R@early,session-key",
                               "SK_I,SK_R,session-key", "Y@early,SK_I@early,SK_R"};
    Allowance allowance;
    addReveals(allowance, lists.at(seed / 4 % lists.size()));
    return allowance;
}

} // namespace

class ReductionTest : public QObject {
    Q_OBJECT

    static void compare(const std::string& lines, Method method, const Allowance& allowance) {
        compare(lines, settingsWith(lines, method), allowance);
    }

    static void compare(const std::string& lines, const Settings& settings,
                        const Allowance& allowance) {
        const Method method = settings.method;
        const Bounds bounds{.sessions = 2, .mayReveal = allowance};
        SearchProgress progress;
        std::set<Property> found;
        // Each violation is replayed on real bytes, and the search throws if that fails.
        const std::string which =
            cat(lines, "method ", nameOf(method), ", ", describe(allowance), ":");
        try {
            for (const SearchResult& result :
                 searchForAttacks({settings, {method}, bounds}, progress))
                if (result.violation)
                    found.insert(result.property);
        } catch (const std::exception& error) {
            QFAIL((which + error.what()).c_str());
        }
        QCOMPARE(which + listed(found), which + listed(PlainSearch(settings, bounds).run()));
    }

private slots:
    void nothingIsLost() {
        for (unsigned seed = 0; seed < seedCount(4); ++seed)
            compare(randomEdit(1000 + seed), allOf<Method>()[seed % 4], allowanceFor(5 * seed));
    }

    void nothingIsLostWithPsks() {
        for (const char* lines : {"", "drop message_4\n", "PRK_4e3m = PRK_3e2m\n"}) {
            Settings settings;
            settings.use(Definition::parse({"edit.edhoc", cat("extends psk\n", lines)}));
            Allowance allowance;
            addReveals(allowance, *lines == 0 ? "PSK@early" : "PSK,X");
            compare(lines, settings, allowance);
        }
    }

    // No key of the second session has any part in the first, and yet its session key opens both.
    void aKeyMattersWhereItHasNoPart() {
        const std::string lines = "PRK_out = ECDH(SK_I, PK_R) when I static and R static\n";
        Allowance allowance;
        addReveals(allowance, "session-key");
        SearchProgress progress;
        const auto pfsWith = [&](std::size_t sessions) {
            return searchForAttacks(
                       {settingsWith(lines),
                        {Method::StatStat},
                        {.sessions = sessions, .mayReveal = allowance, .moves = Moves::Basic}},
                       progress)
                .front();
        };
        QCOMPARE(pfsWith(2).property, Property::Pfs);
        QVERIFY(!pfsWith(2).violation);
        QVERIFY(pfsWith(4).violation);
    }

    // A violation that is found gets replayed; this is for what might be overlooked.
    void theSheetsHaveWhatTheAdversaryComputes() {
        for (unsigned seed = 0; seed < seedCount(40); ++seed) {
            std::mt19937 dice(seed);
            const std::string lines = randomEdit(2000 + seed);
            Scenario scenario{settingsWith(lines, allOf<Method>()[seed % 4]),
                              std::vector<Move>{Start{}, Deliver{0, Device::Lock},
                                                Deliver{1, SessionId{0}}, Deliver{2, SessionId{1}},
                                                Deliver{0, Device::Lock}}};
            const auto keys = std::make_shared<KeyMemo>();
            const Network honest = playScenario(scenario, keys);
            Catalogue catalogue(std::make_shared<const Household>(scenario.settings, keys));
            Allowance all = usualAllowance(true);
            all[RevealedKey::SessionKey] = Timing::Late;
            Repertoire repertoire(catalogue, {.mayReveal = all});
            const auto after = [&](NodeId node, MessageId message) {
                return catalogue
                    .deliver(node, catalogue.intern(honest.trace().messages.at(message).bytes))
                    .value();
            };
            const Lineup lineup{{after(catalogue.initiator(Device::Phone, Device::Lock, 0), 1),
                                 after(after(catalogue.responder(Device::Lock, 0, 0), 0), 2),
                                 after(catalogue.responder(Device::Lock, 1, 0), 0)},
                                3};
            const Stage stage(lineup, catalogue, repertoire.sheets());
            // About a quarter of the keys.
            const auto half = dice();
            const auto leaks =
                static_cast<Leaks>(half & dice() & repertoire.permissions().now(stage.sessions()));
            for (const Action& action : repertoire.permissions().revealsOf(leaks, stage.sessions()))
                scenario.moves->emplace_back(
                    action.kind == Action::Kind::RevealDevice
                        ? Reveal{static_cast<Device>(action.detail)}
                        : Reveal{SessionId{action.session},
                                 action.kind == Action::Kind::RevealSessionKey
                                     ? Secret::SessionKey
                                     : Secret::PrivateKeys});
            const Trace trace = runScenario(scenario, keys);
            for (SessionId id = 0; id < 2; ++id)
                QVERIFY2(stage.runs({leaks}).at(id).exposure.sessionKey ==
                             trace.sessions[id].adversary.contains(Value::PRK_out),
                         cat("seed ", seed, "\n", lines).c_str());
            for (const Property property :
                 {Property::IdentityProtectionI, Property::IdentityProtectionR}) {
                const auto runs = stage.runs({leaks});
                QVERIFY2((judge(property, std::span(runs).first(3), scenario.settings).outcome ==
                          Outcome::Holds) == (outcomeOf(trace, property) == Outcome::Holds),
                         cat("seed ", seed, "\n", lines).c_str());
            }
        }
    }
};

QTEST_GUILESS_MAIN(ReductionTest)
#include "tst_reductions.moc"
