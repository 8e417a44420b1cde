#include "engine/protocol/definition/compiled.h"

namespace edhoc {

DefinitionError::DefinitionError(Place place, std::string cause)
    : InputError(cat(printable(place.file), ", line ", place.line, ", column ", place.column, ": ",
                     cause)),
      detail_(std::make_shared<const std::pair<Place, std::string>>(std::move(place),
                                                                    std::move(cause))) {}

Definition::Definition(std::unique_ptr<definition::Content> content)
    : content_(std::move(content)) {}

Definition::~Definition() = default;

const std::string& Definition::name() const {
    return content_->name;
}

const std::string& Definition::title() const {
    return content_->title;
}

std::string Definition::about() const {
    const definition::Token first = definition::tokensOf(content_->sources.front()).front();
    return first.kind == definition::Token::Kind::Comment ? printable(first.text) : title();
}

bool Definition::isBundled() const {
    return content_->sources.front().isBundled;
}

const std::vector<DefinitionFile>& Definition::files() const {
    return content_->ownFiles;
}

const std::string& Definition::baseName() const {
    return content_->baseName;
}

const std::vector<std::string>& Definition::notes() const {
    return content_->notes;
}

Revision Definition::revision() const {
    return content_->conventions.framing;
}

const Conventions& Definition::conventions() const {
    return content_->conventions;
}

std::vector<Method> Definition::methods() const {
    return content_->methods();
}

bool Definition::hasPsk() const {
    return content_->hasPsk;
}

bool Definition::hasMessage4() const {
    return content_->lines.contains(Value::message_4);
}

Value Definition::sessionKey() const {
    return content_->sessionKey;
}

SuiteId Definition::usualSuite() const {
    return contains(content_->suites, Parameters().suiteId) ? Parameters().suiteId
                                                            : content_->workingSuite;
}

std::optional<std::string> Definition::whyUnusable(SuiteId suite) const {
    const std::vector<SuiteId>& suites = content_->suites;
    if (!contains(suites, suite) &&
        (findSuite(suite) != nullptr || suites.size() < allSuites().size()))
        return cat(title(), " has cipher suites ",
                   suites == std::vector<SuiteId>{0, 1, 2, 3} ? "0 to 3" : describe(suites),
                   " only, not ", suite);
    try {
        return whyUnavailable(suiteById(suite));
    } catch (const InputError& error) {
        return error.what();
    }
}

std::string Definition::cite(Section section) const {
    if (hasPsk())
        return section.psk.empty() ? edhoc::cite(section, Revision::Rfc9528)
                                   : cat(psk()->title(), ", ", section.psk);
    return baseName().empty() || baseName() == edhoc::nameOf(revision())
               ? edhoc::cite(section, revision())
               : "";
}

const std::vector<Value>& Definition::values() const {
    return content_->order;
}

const ValueInfo& Definition::infoOf(Value value) const {
    const auto number = static_cast<std::size_t>(value);
    return number < content_->infos.size() ? content_->infos[number] : edhoc::infoOf(value);
}

std::string Definition::nameOf(Value value) const {
    return std::string(infoOf(value).name);
}

bool Definition::isSecret(Value value) const {
    return edhoc::isSecret(infoOf(value).category);
}

std::optional<Value> Definition::find(std::string_view name) const {
    const auto found = content_->names.find(name);
    return found != content_->names.end() ? std::optional(found->second) : std::nullopt;
}

const Definition& definitionOf(const Profile& profile) {
    if (profile.definition)
        return *profile.definition;
    if (profile.variant.draft19Message2 && profile.revision == Revision::Rfc9528)
        return *Definition::bundled("draft-19");
    return Definition::of(profile.revision);
}

const Definition& definitionOf(const Parameters& parameters) {
    return definitionOf(parameters.profile);
}

std::shared_ptr<const Definition> unlessRevision(std::shared_ptr<const Definition> definition) {
    if (definition && definition.get() == &Definition::of(definition->revision()))
        definition.reset();
    return definition;
}

std::optional<std::string> whyNoStaticDh(const CipherSuite& suite, Method method) {
    if (!suite.usesKem() ||
        (!usesStaticDh(method, Role::Initiator) && !usesStaticDh(method, Role::Responder)))
        return std::nullopt;
    return cat("method ", static_cast<int>(method), " needs static Diffie-Hellman, which ",
               traitsOf(suite.dhCurve).name, " in suite ", suiteName(suite.id),
               " cannot do: a KEM cannot combine two keys that exist already; take method 0 or 4");
}

std::optional<std::string> whyUnusable(const Parameters& parameters) {
    const Definition& definition = definitionOf(parameters);
    if (!contains(definition.methods(), parameters.method))
        return cat(definition.title(),
                   definition.hasPsk() ? " has method 4 only" : " has no method 4");
    if (const CipherSuite* suite = findSuite(parameters.suiteId))
        if (auto reason = whyNoStaticDh(*suite, parameters.method))
            return reason;
    if (auto reason = definition.whyUnusable(parameters.suiteId))
        return reason;
    if (parameters.profile.message4 && !definition.hasMessage4())
        return definition.title() + " has no message_4";
    if (const auto compiled = definition::compiledFor(parameters); compiled->error)
        return compiled->error->what();
    return std::nullopt;
}

} // namespace edhoc
