#include "engine/protocol/definition/content.h"

namespace edhoc::definition {

std::string Content::nameOf(Value value) const {
    return std::string(infos.at(static_cast<std::size_t>(value)).name);
}

const Line* Content::lineOf(Value value, Method method) const {
    const auto found = lines.find(value);
    return found != lines.end() ? found->second.at(static_cast<std::size_t>(method)) : nullptr;
}

Value Content::addValue(const std::string& ownName, const Place& place) {
    if (infos.size() == valueCount + maxOwnValues)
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

std::vector<Value> inputsOf(Role role) {
    const RoleValues& own = valuesOf(role);
    std::vector values{own.privateKey, own.publicKey,    own.cred,
                       own.idCred,     own.ephemeralKey, own.connectionId};
    if (role == Role::Initiator) {
        values.push_back(Value::METHOD);
        values.push_back(Value::SUITES_I);
    }
    return values;
}

bool isInput(Value value) {
    static const std::array inputs{inputsOf(Role::Initiator), inputsOf(Role::Responder)};
    return isEad(value) || contains(inputs[0], value) || contains(inputs[1], value);
}

} // namespace edhoc::definition
