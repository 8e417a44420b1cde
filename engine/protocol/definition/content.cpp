#include "engine/protocol/definition/content.h"

namespace edhoc::definition {

std::vector<Method> Content::methods() const {
    return hasPsk ? std::vector{Method::Psk} : allOf<Method>();
}

std::string Content::nameOf(Value value) const {
    return std::string(infos.at(static_cast<std::size_t>(value)).name);
}

const Line* Content::lineOf(Value value, Method method) const {
    const auto found = lines.find(value);
    return found != lines.end() ? found->second.at(static_cast<std::size_t>(method)) : nullptr;
}

Value Content::addValue(const std::string& ownName, const Place& place) {
    if (infos.size() == firstOwnValue + maxOwnValues)
        blame({place}, cat("a definition is limited to ", maxOwnValues, " values of its own"));
    const auto value = static_cast<Value>(infos.size());
    infos.push_back({value,
                     strings.emplace_back(ownName),
                     Category::Key,
                     Notation::Raw,
                     {},
                     "A value that this definition adds."});
    names.emplace(ownName, value);
    return value;
}

void Content::blame(const std::vector<Place>& places, const std::string& cause) const {
    const auto last = std::find_if(places.rbegin(), places.rend(), std::mem_fn(&Place::isUsers));
    if (last != places.rend())
        refuse(*last, cause);
    const Syntax& own = syntax.front();
    refuse(!own.lines.empty()        ? own.lines.front().place
           : !own.directives.empty() ? own.directives.back().place
                                     : Place{&sources.front()},
           cause);
}

std::vector<Value> inputsOf(Role role, Method method) {
    using enum Value;
    const RoleValues& own = valuesOf(role);
    std::vector values{own.ephemeralKey, own.connectionId};
    if (method != Method::Psk)
        values.insert(values.begin(), {own.privateKey, own.publicKey, own.cred, own.idCred});
    else if (role == Role::Initiator)
        values.insert(values.begin(), {PSK, CRED_I, CRED_R, ID_CRED_I});
    if (role == Role::Initiator)
        values.insert(values.end(), {METHOD, SUITES_I});
    return values;
}

bool isGiven(Value value, Method method) {
    return isEad(value) || contains(inputsOf(Role::Initiator, method), value) ||
           contains(inputsOf(Role::Responder, method), value);
}

bool isInput(Value value) {
    static const std::array inputs{inputsOf(Role::Initiator, Method::SigSig),
                                   inputsOf(Role::Responder, Method::SigSig)};
    return isEad(value) || value == Value::PSK || contains(inputs[0], value) ||
           contains(inputs[1], value);
}

std::vector<Value> valuesLookedUp(Role sender, Method method) {
    if (method != Method::Psk)
        return {valuesOf(sender).cred, valuesOf(sender).publicKey};
    return sender == Role::Initiator ? std::vector{Value::PSK, Value::CRED_I, Value::CRED_R}
                                     : std::vector<Value>();
}

} // namespace edhoc::definition
