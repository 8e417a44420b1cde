// Plays a handshake with names in place of bytes. That shows whether each party has what it needs
// when it needs it, and gives the order of a receiver's steps.

#include "engine/protocol/definition/compiled.h"

namespace edhoc::definition {
namespace {

using enum Value;
using Action = PlanStep::Kind;

/// What one party has, and what it could not check yet.
struct Mind {
    std::set<Value> has;
    std::vector<PlanStep> waiting;
};

class Planner {
public:
    Planner(const Workpiece& work, Compiled& result) : work_(work), result_(result) {
        for (const auto& [value, formula] : work.formulas)
            for (const Direction direction : {Direction::Composing, Direction::Reading})
                for (const Formula& way : work.waysTo(value, direction))
                    ways_[{value, direction}].push_back(way.inputs());
    }

    void run() {
        for (const MessageKind kind : handshakeMessages) {
            if (!work_.formulas.contains(valuesOf(kind).message))
                continue;
            kind_ = kind;
            compose();
            read();
            if (kind == MessageKind::Message3)
                requireSessionKeys();
        }
        for (const auto& [role, mind] : minds_)
            for (const PlanStep& step : mind.waiting)
                result_.unchecked.push_back(step.value);
        for (const Value value : work_.content.loose)
            if (work_.formulas.contains(value) &&
                !lack(Role::Initiator, value, Direction::Composing).empty())
                require(Role::Responder, value, Direction::Composing);
    }

private:
    [[nodiscard]] std::string nameOf(Value value) const { return work_.content.nameOf(value); }
    [[nodiscard]] Method method() const { return work_.parameters.method; }
    /// Whether the role says who it is. The Responder of method 4 does not.
    [[nodiscard]] bool isNamed(Role role) const { return !valuesLookedUp(role, method()).empty(); }
    [[nodiscard]] bool isLookedUp(Value value, Role role) const {
        return contains(valuesLookedUp(opposite(role), method()), value);
    }
    [[nodiscard]] Role sender() const { return valuesOf(kind_).sender; }
    [[nodiscard]] Role receiver() const { return opposite(sender()); }

    /// Empty when the party can derive the value; or else the way from it to one that it lacks.
    std::vector<Value> lack(Role role, Value value, Direction direction) {
        std::map<Value, std::vector<Value>> seen;
        return lack(minds_[role], value, direction, seen);
    }

    std::vector<Value> lack(const Mind& mind, Value value, Direction direction,
                            std::map<Value, std::vector<Value>>& seen) {
        if (mind.has.contains(value))
            return {};
        if (const auto [entry, isNew] = seen.try_emplace(value, std::vector{value}); !isNew)
            return entry->second;
        std::vector<Value> shortest;
        for (const std::vector<Value>& inputs : ways_[{value, direction}]) {
            std::vector<Value> missing;
            for (auto input = inputs.begin(); missing.empty() && input != inputs.end(); ++input)
                missing = lack(mind, *input, direction, seen);
            if (missing.empty())
                return seen[value] = {};
            // Of two ways to a Diffie-Hellman secret, the one with the party's own key says more.
            if (shortest.empty() || mind.has.contains(inputs.front()))
                shortest = std::move(missing);
        }
        shortest.insert(shortest.begin(), value);
        return seen[value] = shortest;
    }

    /// The message that brings the value to the party, if one does.
    [[nodiscard]] std::optional<MessageKind> carrierOf(Value value, Role role) const {
        const RoleValues& theirs = valuesOf(opposite(role));
        const Value sent = isLookedUp(value, role) ? theirs.idCred : value;
        for (const MessageKind kind : handshakeMessages)
            if (valuesOf(kind).sender != role && contains(valuesIn(valuesOf(kind).message), sent))
                return kind;
        return std::nullopt;
    }

    [[nodiscard]] std::vector<Value> valuesIn(Value whole) const {
        std::vector<Value> values;
        if (work_.layouts.contains(whole))
            work_.layouts.at(whole).collect(values);
        for (std::size_t i = 0, count = values.size(); i < count; ++i)
            if (const Opening* opening = work_.openingOf(values[i]);
                opening != nullptr && values[i] != whole)
                std::ranges::copy(valuesIn(opening->plaintext), std::back_inserter(values));
        if (const Opening* opening = work_.openingOf(whole))
            std::ranges::copy(valuesIn(opening->plaintext), std::back_inserter(values));
        return values;
    }

    [[nodiscard]] std::string whyLacking(Value value, Role role) const {
        const RoleValues& theirs = valuesOf(opposite(role));
        if (const std::optional<MessageKind> carrier = carrierOf(value, role))
            return *carrier == kind_
                       ? cat("it is in ", edhoc::nameOf(kind_), " where it cannot be read yet")
                       : "learns it from " + edhoc::nameOf(*carrier);
        if (value == theirs.privateKey || value == theirs.ephemeralKey)
            return cat("only the ", edhoc::nameOf(opposite(role)), " has it");
        if (contains(inputsOf(role, method()), value) || isEad(value))
            return "it does not have it yet";
        return isLookedUp(value, role) ? cat("no message brings it ", nameOf(theirs.idCred))
                                       : "no message brings it";
    }

    /// `way` goes from what is wanted to what is missing.
    [[noreturn]] void fail(Role role, const std::vector<Value>& way,
                           const std::string& purpose) const {
        std::vector<Place> places;
        places.reserve(work_.layouts.size());
        for (const auto& [whole, layout] : work_.layouts)
            places.push_back(work_.placeOf(whole));
        std::size_t user = way.size() > 1 ? way.size() - 2 : 0;
        for (std::size_t i = 0; i + 1 < way.size(); ++i) {
            places.push_back(work_.placeOf(way[i]));
            addUses(work_.formulas.at(way[i]), way[i + 1], places);
        }
        // context_2 and the like only gather what goes into the value that is meant.
        while (user > 0 && work_.formulas.at(way[user]).isStructure() &&
               !work_.layouts.contains(way[user]))
            --user;
        work_.content.blame(places, cat("the ", edhoc::nameOf(role), " needs ", nameOf(way.back()),
                                        " ", way.size() > 1 ? "for " + nameOf(way[user]) : purpose,
                                        ", but ", whyLacking(way.back(), role)));
    }

    static void addUses(const Formula& formula, Value value, std::vector<Place>& places) {
        if (formula.op == Op::Operand && formula.value == value)
            places.push_back(formula.place);
        for (const Formula& part : formula.parts)
            addUses(part, value, places);
    }

    void require(Role role, Value value, Direction direction, const std::string& purpose = "") {
        if (const std::vector<Value> way = lack(role, value, direction); !way.empty())
            fail(role, way, purpose);
    }

    void compose() {
        const Value message = valuesOf(kind_).message;
        std::set<Value>& has = minds_[sender()].has;
        for (const Value value : inputsOf(sender(), method()))
            has.insert(value);
        has.insert(valuesOf(kind_).ead);
        require(sender(), message, Direction::Composing);
        keep(has, message);
    }

    /// A value stays known, with all that went into it.
    void keep(std::set<Value>& has, Value value) {
        if (!has.insert(value).second)
            return;
        if (const auto& ways = ways_[{value, Direction::Composing}]; ways.size() == 1)
            for (const Value input : ways.front())
                keep(has, input);
    }

    void await(PlanStep step) {
        std::vector<PlanStep>& waiting = minds_[receiver()].waiting;
        if (std::ranges::none_of(waiting, [&](const PlanStep& other) {
                return other.kind == step.kind && other.value == step.value;
            }))
            waiting.push_back(std::move(step));
    }

    void meet(Value value) {
        const RoleValues& theirs = valuesOf(sender());
        const Formula* own = work_.formulaOf(value);
        const Opening* opening = work_.openingOf(value);
        const bool proves = work_.proofs.contains(value);
        if ((proves || value == theirs.idCred) && isNamed(sender()))
            await({Action::LookUp, theirs.idCred});
        if (!minds_[receiver()].has.insert(value).second)
            await({Action::Match, value});
        else if (value == theirs.ephemeralPublicKey)
            await({Action::Validate, value});
        else if (value == C_R)
            await({Action::Distinguish, value});
        else if (isEad(value))
            await({Action::Ead, value});
        else if (opening != nullptr)
            await({.kind = Action::Decrypt,
                   .value = value,
                   .other = opening->plaintext,
                   .proves = opening->tagLength > 0,
                   .leastSize =
                       opening->tagLength + work_.layouts.at(opening->plaintext).leastSize()});
        else if (own != nullptr && own->op == Op::Sign && own->parts[0].value == theirs.privateKey)
            await({Action::Verify, value, own->parts[1].value, true});
        else if (own != nullptr)
            await({Action::Compare, value,
                   own->op == Op::Operand ? std::optional(own->value) : std::nullopt, proves});
    }

    void split(Value whole, std::optional<Value> ciphertext, Plan& plan) {
        const Value ead = valuesOf(kind_).ead;
        std::vector<Value> values;
        work_.layouts.at(whole).collect(values);
        const bool settlesEad =
            contains(values, ead) || (!ciphertext && !contains(valuesIn(whole), ead));
        plan.steps.push_back(
            {Action::Split, whole, ciphertext, false, work_.layouts.at(whole), settlesEad});
        for (const Value value : values)
            meet(value);
        minds_[receiver()].has.insert(whole);
        if (settlesEad)
            minds_[receiver()].has.insert(ead);
    }

    /// The first way to something that the step needs and the receiver lacks.
    std::vector<Value> obstacleTo(const PlanStep& step) {
        std::vector<Value> needed;
        if (step.kind == Action::Decrypt)
            needed = work_.openingOf(step.value)->formula.inputs();
        else if (step.kind == Action::Verify)
            needed = {valuesOf(sender()).publicKey, *step.other};
        else if (step.kind == Action::Compare)
            needed = work_.formulas.at(step.value).inputs();
        else if (step.kind == Action::LookUp)
            return lack(receiver(), step.value, Direction::Reading);
        for (const Value value : needed)
            if (std::vector<Value> way = lack(receiver(), value, Direction::Reading);
                !way.empty()) {
                way.insert(way.begin(), step.value);
                return way;
            }
        return {};
    }

    void read() {
        Mind& mind = minds_[receiver()];
        const RoleValues& theirs = valuesOf(sender());
        Plan& plan = result_.plans[kind_];
        split(valuesOf(kind_).message, std::nullopt, plan);
        for (;;) {
            std::ranges::stable_sort(mind.waiting, {}, &PlanStep::kind);
            const auto next = std::ranges::find_if(
                mind.waiting, [this](const PlanStep& step) { return obstacleTo(step).empty(); });
            if (next == mind.waiting.end())
                break;
            const PlanStep step = plan.steps.emplace_back(*next);
            mind.waiting.erase(next);
            if (step.kind == Action::Decrypt)
                split(*step.other, step.value, plan);
            if (step.kind == Action::LookUp)
                for (const Value value : valuesLookedUp(sender(), method()))
                    mind.has.insert(value);
        }
        // Any other comparison may wait for a later message.
        for (const PlanStep& step : mind.waiting)
            if (step.kind != Action::Compare || step.proves)
                fail(receiver(), obstacleTo(step), "to tell whose proof it is");
        if (kind_ == MessageKind::Message1 || kind_ == MessageKind::Message2)
            for (const Value value : {theirs.ephemeralPublicKey, theirs.connectionId})
                require(receiver(), value, Direction::Reading, "from " + edhoc::nameOf(kind_));
        if (kind_ == proofMessageOf(sender()) && isNamed(sender()))
            require(receiver(), theirs.idCred, Direction::Reading, "to tell who its peer is");
    }

    void requireSessionKeys() {
        for (const Role role : allOf<Role>())
            for (const Value value :
                 {G_XY, work_.content.sessionKey, OSCORE_Master_Secret, OSCORE_Master_Salt})
                require(role, value, Direction::Reading, "once message_3 is through");
    }

    const Workpiece& work_;
    Compiled& result_;
    std::map<std::pair<Value, Direction>, std::vector<std::vector<Value>>> ways_;
    std::map<Role, Mind> minds_;
    MessageKind kind_ = MessageKind::Message1;
};

} // namespace

void plan(const Workpiece& work, Compiled& result) {
    Planner(work, result).run();
}

} // namespace edhoc::definition
